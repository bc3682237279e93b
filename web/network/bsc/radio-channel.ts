// A dedicated channel as the BSC sees it, from a phone's access to its release (TS 44.018 §3.3, §3.4.13).

import { fullPowerLevel } from "../../../gsm/bands";
import type { Channel } from "../../../gsm/channel";
import { DecodeError } from "../../../gsm/codec/codec";
import type { Classmark2 } from "../../../gsm/layer3/identities";
import { Layer3, type Layer3Message } from "../../../gsm/layer3/layer3";
import { Machine, type StateTable, stay, to } from "../../../gsm/machine";
import type { LinkIdentifier } from "../../../gsm/rsl/elements";
import type { RslMessage, RslOf } from "../../../gsm/rsl/rsl";
import { colourCode } from "../../../gsm/tdma/sync";
import { Timer } from "../../clock";
import type { Connection, ConnectionUser } from "../connection";
import type { Cell } from "./cell";
import { bandOf } from "./system-information";

type State = "free" | "activating" | "assigned" | "connected" | "releasing" | "guarding" | "deactivating";

interface Events {
  seize: RslOf<"channelRequired">;
  activated: undefined;
  refused: undefined;
  established: Uint8Array;
  message: Uint8Array;
  /** The core is done with it. */
  release: undefined;
  linkReleased: undefined;
  linkFailed: undefined;
  deactivated: undefined;
  timeout: undefined;
  cellLost: undefined;
}

export const RADIO_CHANNEL: StateTable<State, Events, RadioChannel> = {
  name: "Radio channel",
  spec: "TS 44.018 §3.3.1, §3.4.13",
  initial: "free",
  states: {
    free: { seize: to("activating", "activate") },
    activating: {
      activated: to("assigned", "assign"),
      refused: to("free", "stopTimer"),
      timeout: to("deactivating", "deactivate"),
    },
    assigned: {
      established: to("connected", "stopTimer", "connect", "passUp"),
      linkFailed: to("deactivating", "deactivate"),
      timeout: to("deactivating", "deactivate"),
    },
    connected: {
      message: stay("passUp"),
      release: to("releasing", "disconnect", "sendChannelRelease"),
      linkReleased: to("guarding", "disconnect", "startGuard"),
      linkFailed: to("releasing", "disconnect", "sendChannelRelease"),
    },
    releasing: { linkReleased: to("guarding", "startGuard"), timeout: to("deactivating", "deactivate") },
    guarding: { timeout: to("deactivating", "deactivate") },
    deactivating: { deactivated: to("free", "stopTimer"), timeout: stay("deactivate") },
  },
  otherwise: { cellLost: to("free", "stopTimer", "disconnect") },
};

const ANSWER_MS = 5000;
/** For the phone to arrive on the channel. */
const T3101_MS = 3000;
/** For it to leave: longer than its radio link timeout, in case it missed the release. */
const T3109_MS = 12_000;
/** For a repeated DISC to be answered. */
const T3111_MS = 500;

const SIGNALLING_LINK: LinkIdentifier = { channel: "main", notApplicable: false, priority: 0, sapi: 0 };

export class RadioChannel implements Connection {
  readonly machine: Machine<State, Events, RadioChannel> = new Machine(RADIO_CHANNEL, this);
  private readonly timer: Timer;
  private request?: RslOf<"channelRequired">;
  private user?: ConnectionUser;
  private classmark?: Classmark2;

  constructor(
    private readonly cell: Cell,
    readonly channel: Channel,
  ) {
    this.timer = new Timer(cell.context.clock, () => this.machine.fire("timeout"));
  }

  receive(message: RslMessage): void {
    if ("link" in message && message.link?.sapi !== SIGNALLING_LINK.sapi) return;
    switch (message.type) {
      case "channelActivationAck":
        return this.machine.fire("activated");
      case "channelActivationNack":
        return this.machine.fire("refused");
      case "establishIndication":
        if (message.message) this.machine.fire("established", message.message);
        return;
      case "dataIndication":
        return this.machine.fire("message", message.message);
      case "releaseIndication":
        return this.machine.fire("linkReleased");
      case "errorIndication":
        if (message.cause === "t200Expired" || message.cause === "sequenceError") this.machine.fire("linkFailed");
        return;
      case "connectionFailureIndication":
        return this.machine.fire("linkFailed");
      case "rfChannelReleaseAck":
        return this.machine.fire("deactivated");
      default:
    }
  }

  send(message: Layer3Message): void {
    this.cell.send({
      type: "dataRequest",
      channel: this.channel,
      link: SIGNALLING_LINK,
      message: Layer3.encode(message),
    });
  }

  startCiphering(key: Uint8Array): void {
    const algorithm = this.classmark?.a53 ? "A5/3" : "A5/1";
    const message = Layer3.encode({ type: "cipheringModeCommand", includeImeisv: false, algorithm });
    this.cell.send({
      type: "encryptionCommand",
      channel: this.channel,
      encryption: { algorithm, key },
      link: SIGNALLING_LINK,
      message,
    });
  }

  release(): void {
    this.machine.fire("release");
  }

  activate(request: RslOf<"channelRequired">): void {
    this.request = request;
    this.classmark = undefined;
    this.timer.start(ANSWER_MS);
    this.cell.send({
      type: "channelActivation",
      channel: this.channel,
      activation: { reactivation: false, purpose: "immediateAssignment" },
      mode: { downlinkDtx: false, uplinkDtx: false, use: "signalling", rate: "sdcch", coding: "none" },
      bsPower: { enhanced: false, fast: false, reduction: 0 },
      msPower: { fast: false, level: fullPowerLevel(bandOf(this.cell.plan)) },
      timingAdvance: request.accessDelay,
    });
  }

  assign(): void {
    if (!this.request) return;
    const { arfcn, bsic } = this.cell.plan;
    this.timer.start(T3101_MS);
    this.cell.sendOnAgch({
      type: "immediateAssignment",
      packetMode: 0,
      pageMode: "normal",
      description: { channel: this.channel, tsc: colourCode(bsic), frequency: { arfcn } },
      reference: this.request.reference,
      timingAdvance: this.request.accessDelay,
      mobileAllocation: new Uint8Array(0),
    });
  }

  connect(): void {
    this.user = this.cell.context.serve(this);
    // Only classmark 2 says whether the phone has A5/3, and a location update does not carry it.
    this.send({ type: "classmarkEnquiry" });
  }

  passUp(bytes: Uint8Array): void {
    const message = Layer3.decode(bytes);
    if (message instanceof DecodeError)
      this.cell.context.reporter.note("warning", `Unreadable message from a phone: ${message.message}.`);
    else if (message.type === "classmarkChange") this.classmark = message.classmark;
    else this.user?.receive(message);
  }

  disconnect(): void {
    this.user?.ended();
    this.user = undefined;
  }

  sendChannelRelease(): void {
    this.timer.start(T3109_MS);
    this.send({ type: "channelRelease", cause: "normal" });
    this.cell.send({ type: "deactivateSacch", channel: this.channel });
  }

  startGuard(): void {
    this.timer.start(T3111_MS);
  }

  deactivate(): void {
    this.timer.start(ANSWER_MS);
    this.cell.send({ type: "rfChannelRelease", channel: this.channel });
  }

  stopTimer(): void {
    this.timer.stop();
  }
}
