// A dedicated channel as the BSC sees it: activated, lent to a phone's connection, and given back
// (TS 48.058 §4.1, §4.7; TS 44.018 §3.4.13).

import { fullPowerLevel } from "../../../gsm/bands";
import { type Channel, isTraffic } from "../../../gsm/channel";
import { SIGNALLING_SAPI, SMS_SAPI } from "../../../gsm/lapdm/lapdm";
import { encodeFrequencyList } from "../../../gsm/layer3/frequency-list";
import { Layer3, type Layer3Message, protocolOf } from "../../../gsm/layer3/layer3";
import { encodeMobileAllocation } from "../../../gsm/layer3/mobile-allocation";
import type { ChannelDescription } from "../../../gsm/layer3/radio-elements";
import { Machine, type StateTable, stay, to } from "../../../gsm/machine";
import type { LinkIdentifier } from "../../../gsm/rsl/elements";
import type { RslMessage, RslOf } from "../../../gsm/rsl/rsl";
import { PAYLOAD_TYPES, SPEECH_VERSIONS, type SpeechMode } from "../../../gsm/speech/codecs";
import type { Hopping } from "../../../gsm/tdma/hopping";
import { colourCode } from "../../../gsm/tdma/sync";
import { type Endpoint, IN_PAGE_IP } from "../../../worklets/interface/media";
import { Timer } from "../../clock";
import { SmsLink } from "../../services/sms-link";
import type { Cell } from "./cell";
import { bandOf } from "./system-information";
import { arfcnsOf, hoppingOf } from "./trx-plan";

type State = "free" | "activating" | "connectingSpeech" | "inUse" | "releasing" | "guarding" | "deactivating";

export interface ChannelOwner {
  ready(channel: RadioChannel): void;
  /** It could not be activated, or its phone or its cell is gone. It is still to be released. */
  failed(channel: RadioChannel): void;
  receive(channel: RadioChannel, message: RslMessage): void;
}

export interface Seizure {
  readonly owner: ChannelOwner;
  readonly activation: Pick<
    RslOf<"channelActivation">,
    "activation" | "encryption" | "handoverReference" | "timingAdvance"
  >;
  readonly speech?: { readonly mode: SpeechMode; readonly gatewayPort: number };
}

interface Events {
  seize: Seizure;
  activated: undefined;
  needsSpeech: undefined;
  portOpen: Endpoint;
  failed: undefined;
  /** With a phone on it, or without. */
  releasePhone: undefined;
  release: undefined;
  linkReleased: undefined;
  deactivated: undefined;
  timeout: undefined;
  cellLost: undefined;
}

const starting = {
  failed: stay("indicateFailure"),
  timeout: stay("indicateFailure"),
  release: to("deactivating", "deactivate"),
} as const;

const RADIO_CHANNEL: StateTable<State, Events, RadioChannel> = {
  name: "Radio channel",
  spec: "TS 44.018 §3.4.13",
  initial: "free",
  states: {
    free: { seize: to("activating", "activate") },
    activating: {
      ...starting,
      activated: to("inUse", "indicateReady"),
      needsSpeech: to("connectingSpeech", "openPort"),
    },
    connectingSpeech: { ...starting, portOpen: to("inUse", "keepEndpoint", "indicateReady") },
    inUse: {
      failed: stay("indicateFailure"),
      linkReleased: to("guarding", "indicateFailure", "startGuard"),
      releasePhone: to("releasing", "sendChannelRelease"),
      release: to("deactivating", "deactivate"),
    },
    releasing: { linkReleased: to("guarding", "startGuard"), timeout: to("deactivating", "deactivate") },
    guarding: { timeout: to("deactivating", "deactivate") },
    deactivating: { deactivated: to("free", "stopTimer"), timeout: stay("deactivate") },
  },
  otherwise: { cellLost: to("free", "stopTimer", "indicateFailure") },
};

const ANSWER_MS = 5000;
/** For the phone to leave: longer than its radio link timeout, in case it missed the release. */
const T3109_MS = 12_000;
/** For a repeated DISC to be answered. */
const T3111_MS = 500;

export const SIGNALLING_LINK: LinkIdentifier = {
  channel: "main",
  notApplicable: false,
  priority: 0,
  sapi: SIGNALLING_SAPI,
};

export class RadioChannel {
  readonly machine: Machine<State, Events, RadioChannel> = new Machine(RADIO_CHANNEL, this);
  /** The BTS's RTP port. */
  endpoint?: Endpoint;
  readonly hopping?: Hopping;
  private readonly timer: Timer;
  private seizure?: Seizure;
  private smsLink?: SmsLink;

  constructor(
    readonly cell: Cell,
    readonly channel: Channel,
    readonly trx: number,
  ) {
    this.hopping = hoppingOf(cell.plan, trx, channel.tn);
    this.timer = new Timer(cell.bsc.context.clock, () => this.machine.fire("timeout"));
  }

  get description(): ChannelDescription {
    const { channel, hopping, cell, trx } = this;
    const frequency = hopping ? { maio: hopping.maio, hsn: hopping.hsn } : { arfcn: arfcnsOf(cell.plan)[trx] };
    return { channel, tsc: colourCode(cell.plan.bsic), frequency };
  }

  /** What a phone needs beside the description, if the channel hops. */
  get allocation(): { readonly cellChannels: Uint8Array; readonly mobileAllocation: Uint8Array } | undefined {
    const arfcns = arfcnsOf(this.cell.plan);
    return (
      this.hopping && {
        cellChannels: encodeFrequencyList(arfcns),
        mobileAllocation: encodeMobileAllocation(arfcns, this.hopping.arfcns),
      }
    );
  }

  get fullPowerLevel(): number {
    return fullPowerLevel(bandOf(this.cell.plan));
  }

  send(message: Layer3Message): void {
    const bytes = Layer3.encode(message);
    if (protocolOf(message.type) === "shortMessages") this.smsLink?.send(bytes);
    else this.sendRsl({ type: "dataRequest", channel: this.channel, link: SIGNALLING_LINK, message: bytes });
  }

  sendRsl(message: RslMessage): void {
    this.cell.send(message, this.trx);
  }

  receive(message: RslMessage): void {
    const isSms = "link" in message && message.link?.sapi === SMS_SAPI;
    if (isSms) this.smsLink?.follow(message.type);
    if (isSms && message.type !== "dataIndication") return;
    switch (message.type) {
      case "channelActivationAck":
        return this.machine.fire(this.seizure?.speech ? "needsSpeech" : "activated");
      case "crcxAck":
        return this.machine.fire("portOpen", { ip: message.localIp, port: message.localPort });
      case "channelActivationNack":
      case "crcxNack":
      case "connectionFailureIndication":
        return this.machine.fire("failed");
      case "errorIndication":
        if (message.cause === "t200Expired" || message.cause === "sequenceError") this.machine.fire("failed");
        return;
      case "releaseIndication":
        return this.machine.fire("linkReleased");
      case "rfChannelReleaseAck":
        return this.machine.fire("deactivated");
      default:
        if (this.machine.state === "inUse") this.seizure?.owner.receive(this, message);
    }
  }

  // The effects that the table names.

  activate(seizure: Seizure): void {
    const { channel, cell } = this;
    const mode = seizure.speech?.mode;
    const link = { ...SIGNALLING_LINK, sapi: SMS_SAPI, channel: isTraffic(channel) ? "sacch" : "main" } as const;
    this.seizure = seizure;
    this.smsLink = new SmsLink((request) => this.sendRsl({ ...request, channel, link }));
    this.timer.start(ANSWER_MS);
    cell.activate(
      {
        type: "channelActivation",
        channel,
        ...seizure.activation,
        identification: cell.plan.otherArfcns && { description: this.description },
        mode: {
          downlinkDtx: false,
          uplinkDtx: cell.bsc.context.plan.dtx,
          use: mode ? "speech" : "signalling",
          rate: channel.kind === "tchF" ? "fullRate" : channel.kind === "tchH" ? "halfRate" : "sdcch",
          coding: mode ? SPEECH_VERSIONS[mode.codec] : "none",
        },
        bsPower: { enhanced: false, fast: false, reduction: 0 },
        msPower: { fast: false, level: this.fullPowerLevel },
        // Their presence leaves the phone's power to the BTS's own loop.
        msPowerParameters: new Uint8Array(0),
        multiRate: mode?.codec === "amr" ? mode.multiRate : undefined,
      },
      this.trx,
    );
  }

  openPort(): void {
    const speech = this.seizure?.speech;
    if (!speech) return;
    this.sendRsl({
      type: "crcx",
      channel: this.channel,
      remoteIp: IN_PAGE_IP,
      remotePort: speech.gatewayPort,
      payloadType: PAYLOAD_TYPES[speech.mode.codec],
    });
  }

  keepEndpoint(endpoint: Endpoint): void {
    this.endpoint = endpoint;
  }

  indicateReady(): void {
    this.stopTimer();
    this.seizure?.owner.ready(this);
  }

  indicateFailure(): void {
    this.seizure?.owner.failed(this);
  }

  sendChannelRelease(): void {
    this.timer.start(T3109_MS);
    this.send({ type: "channelRelease", cause: "normal" });
    this.sendRsl({ type: "deactivateSacch", channel: this.channel });
  }

  startGuard(): void {
    this.timer.start(T3111_MS);
  }

  deactivate(): void {
    this.seizure = this.endpoint = undefined;
    this.timer.start(ANSWER_MS);
    this.sendRsl({ type: "rfChannelRelease", channel: this.channel });
  }

  stopTimer(): void {
    this.timer.stop();
  }
}
