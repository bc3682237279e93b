// A traffic channel's RTP port, as ip.access's CRCX, MDCX and DLCX control it.

import type { Channel } from "../../gsm/channel";
import { Machine, type StateTable, stay, to } from "../../gsm/machine";
import type { RslCause } from "../../gsm/rsl/causes";
import type { RslMessage, RslOf } from "../../gsm/rsl/rsl";
import type { Endpoint, MediaSettings, MediaStatistics } from "../../worklets/interface/media";
import type { BtsContext } from "./context";
import { RslRefusal } from "./rsl-refusal";

type State = "closed" | "opening" | "open" | "deleting" | "discarding";

export interface MediaRequest {
  readonly settings: MediaSettings;
  /** Repeated in the answer if it was given, and never otherwise. */
  readonly payloadType2?: number;
}

interface Events {
  create: MediaRequest;
  modify: MediaRequest;
  /** Whether it named the connection. */
  delete: boolean;
  opened: Endpoint;
  accepted: undefined;
  refused: undefined;
  portClosed: { readonly statistics: MediaStatistics; readonly cause: RslCause };
}

const MEDIA_CONNECTION: StateTable<State, Events, MediaConnection> = {
  name: "RTP connection",
  spec: "ip.access",
  initial: "closed",
  states: {
    closed: { create: to("opening", "openPort"), delete: stay("ackDeleteOfNothing") },
    opening: {
      opened: stay("applyFirstSettings"),
      accepted: to("open", "ackCreate"),
      refused: to("discarding", "nackCreateAsUnavailable", "closePort"),
      portClosed: to("closed", "nackCreateAsUnavailable"),
    },
    open: {
      modify: stay("applySettings"),
      accepted: stay("ackModify"),
      refused: stay("nackModifyAsUnavailable"),
      delete: to("deleting", "noteDelete", "closePort"),
      portClosed: to("closed", "indicateDelete"),
    },
    deleting: { portClosed: to("closed", "ackDelete") },
    discarding: { portClosed: to("closed") },
  },
  otherwise: { create: stay("nackSecondCreate"), modify: stay("nackModifyOfNothing"), delete: stay("nackDelete") },
};

const HIGHEST_PAYLOAD_TYPE = 127;
const ANY_ADDRESS = "0.0.0.0";

export function mediaRequestOf(message: RslOf<"crcx" | "mdcx">): MediaRequest {
  const { remoteIp, remotePort, speechMode, payloadType2 } = message;
  const payloadType = payloadType2 ?? message.payloadType;
  if (message.csdFormat !== undefined || message.osmux)
    throw new RslRefusal("serviceNotImplemented", "this BTS sends only speech, as RTP");
  if ((payloadType ?? 0) > HIGHEST_PAYLOAD_TYPE)
    throw new RslRefusal("invalidElementContents", "a payload type has seven bits");
  const settings = {
    ...(remotePort && { peer: { ip: remoteIp === ANY_ADDRESS ? undefined : remoteIp, port: remotePort } }),
    ...(payloadType !== undefined && { payloadType }),
    ...(speechMode && { sends: speechMode.direction !== "receiveOnly", receives: speechMode.direction !== "sendOnly" }),
  };
  return { settings, payloadType2 };
}

export class MediaConnection {
  readonly machine: Machine<State, Events, MediaConnection>;
  private local: Endpoint = { ip: ANY_ADDRESS, port: 0 };
  private request?: MediaRequest;
  private deleteNamedIt = false;

  constructor(
    private readonly channel: Channel,
    private readonly bts: BtsContext,
    private readonly send: (message: RslMessage) => void,
    name: string,
  ) {
    this.machine = new Machine(MEDIA_CONNECTION, this, bts.trace.reporter(name).stateChanged);
  }

  /** The channel number is what tells connections apart. The port makes an id that a reader can use. */
  private get identity(): { channel: Channel; connection: number } {
    return { channel: this.channel, connection: this.local.port };
  }

  openPort(request: MediaRequest): void {
    this.request = request;
    this.bts.command({ type: "openMedia", channel: this.channel, source: this.bts.random.uint32() });
  }

  applyFirstSettings(local: Endpoint): void {
    this.local = local;
    this.applySettings(this.request ?? { settings: {} });
  }

  applySettings(request: MediaRequest): void {
    this.request = request;
    this.bts.command({ type: "changeMedia", channel: this.channel, settings: request.settings });
  }

  closePort(): void {
    this.bts.command({ type: "closeMedia", channel: this.channel });
  }

  ackCreate(): void {
    this.ack("crcxAck");
  }

  ackModify(): void {
    this.ack("mdcxAck");
  }

  nackCreateAsUnavailable(): void {
    this.noteUnavailable();
    this.send({ type: "crcxNack", channel: this.channel, cause: "resourceNotAvailable" });
  }

  nackModifyAsUnavailable(): void {
    this.noteUnavailable();
    this.send({ type: "mdcxNack", channel: this.channel, cause: "resourceNotAvailable" });
  }

  nackSecondCreate(): void {
    this.send({ type: "crcxNack", channel: this.channel, cause: "messageSequenceError" });
  }

  nackModifyOfNothing(): void {
    this.send({ type: "mdcxNack", channel: this.channel, cause: "messageSequenceError" });
  }

  nackDelete(): void {
    this.send({ type: "dlcxNack", channel: this.channel, cause: "messageSequenceError" });
  }

  noteDelete(namedIt: boolean): void {
    this.deleteNamedIt = namedIt;
  }

  ackDeleteOfNothing(): void {
    this.send({ type: "dlcxAck", channel: this.channel });
  }

  ackDelete({ statistics }: Events["portClosed"]): void {
    if (this.deleteNamedIt) this.send({ type: "dlcxAck", ...this.identity, statistics: withoutDelay(statistics) });
    else this.ackDeleteOfNothing();
  }

  indicateDelete({ statistics, cause }: Events["portClosed"]): void {
    this.send({ type: "dlcxIndication", ...this.identity, statistics: withoutDelay(statistics), cause });
  }

  private ack(type: "crcxAck" | "mdcxAck"): void {
    this.send({
      type,
      ...this.identity,
      localIp: this.local.ip,
      localPort: this.local.port,
      payloadType2: this.request?.payloadType2,
    });
  }

  private noteUnavailable(): void {
    const ip = this.request?.settings.peer?.ip;
    const text = ip
      ? `RTP may not go to ${ip}. If that is your media gateway, start with --gateway ${ip}.`
      : "No UDP port could be had for RTP.";
    this.bts.trace.reporter(this.bts.name).note("error", text);
  }
}

/** Without RTCP there is no measure of the delay. */
function withoutDelay(statistics: MediaStatistics): MediaStatistics & { meanDelay: number } {
  return { ...statistics, meanDelay: 0 };
}
