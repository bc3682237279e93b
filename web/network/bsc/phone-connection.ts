// One phone's radio connection, from its access through assignment and handover to its release (TS 44.018 §3.3, §3.4).

import { DecodeError } from "../../../gsm/codec/codec";
import type { SpeechCoding } from "../../../gsm/layer3/call-control";
import { Layer3, type Layer3Message } from "../../../gsm/layer3/layer3";
import { Machine, type StateTable, stay, to } from "../../../gsm/machine";
import type { Encryption } from "../../../gsm/rsl/elements";
import type { RslMessage, RslOf } from "../../../gsm/rsl/rsl";
import { SPEECH_VERSIONS } from "../../../gsm/speech/codecs";
import { LONGEST_TIMING_ADVANCE } from "../../../worklets/interface/channel";
import { Timer } from "../../clock";
import type { Connection, ConnectionUser } from "../connection";
import type { Bsc } from "./bsc";
import { HandoverDecision } from "./handover-decision";
import { type ChannelOwner, type RadioChannel, type Seizure, SIGNALLING_LINK } from "./radio-channel";
import { SPEECH, type Speech } from "./speech";

type State = "activating" | "assigned" | "connected" | "preparing" | "moving" | "ended";

interface Events {
  ready: undefined;
  established: undefined;
  /** To another channel, in this cell or another. */
  move: RadioChannel;
  targetReady: undefined;
  arrived: undefined;
  /** The move failed, and the phone is where it was. */
  stayed: undefined;
  release: undefined;
  lost: undefined;
  targetLost: undefined;
  timeout: undefined;
}

const PHONE_CONNECTION: StateTable<State, Events, PhoneConnection> = {
  name: "Radio connection",
  spec: "TS 44.018 §3.3.1, §3.4.3, §3.4.4",
  initial: "activating",
  states: {
    activating: { ready: to("assigned", "sendImmediateAssignment"), lost: to("ended", "dropChannels") },
    assigned: {
      established: to("connected", "connect"),
      lost: to("ended", "dropChannels"),
      timeout: to("ended", "dropChannels"),
    },
    connected: { move: to("preparing", "activateTarget") },
    preparing: { targetReady: to("moving", "sendMoveCommand"), targetLost: to("connected", "abandonMove") },
    moving: {
      arrived: to("connected", "completeMove"),
      stayed: to("connected", "abandonMove"),
      // The old channel fails as the phone leaves it, and from the new one it may still come back.
      lost: stay(),
      timeout: to("ended", "dropChannels"),
      release: stay("releaseAfterMove"),
    },
    ended: { release: stay(), lost: stay() },
  },
  otherwise: {
    release: to("ended", "releasePhone", "dropChannels"),
    lost: to("ended", "releasePhone", "dropChannels"),
  },
};

/** For the phone to arrive on its first channel. */
const T3101_MS = 3000;
/** T3107 and T3103: for it to arrive on a later one. */
const MOVE_MS = 5000;
const MOST_HELD = 16;

export class PhoneConnection implements Connection, ChannelOwner {
  readonly speechPort: number;
  private readonly machine: Machine<State, Events, PhoneConnection>;
  private readonly timer: Timer;
  private readonly decision = new HandoverDecision();
  private target?: RadioChannel;
  private request?: RslOf<"channelRequired">;
  private user?: ConnectionUser;
  private hasA53 = false;
  private encryption?: Encryption;
  private timingAdvance = 0;
  private call?: Speech & { readonly partner: number; onFailure?: () => void };
  private handovers = 0;
  /** What waits until a move is over. */
  private held: (() => void)[] = [];

  constructor(
    private readonly bsc: Bsc,
    private current: RadioChannel,
  ) {
    this.speechPort = bsc.nextSpeechPort();
    this.machine = new Machine(PHONE_CONNECTION, this, bsc.context.reporter.stateChanged);
    this.timer = new Timer(bsc.context.clock, () => this.machine.fire("timeout"));
  }

  assignImmediately(request: RslOf<"channelRequired">): void {
    this.request = request;
    this.timingAdvance = request.accessDelay;
    const activation = {
      activation: { reactivation: false, purpose: "immediateAssignment" },
      timingAdvance: request.accessDelay,
    } as const;
    this.current.machine.fire("seize", { owner: this, activation });
  }

  // For the core.

  send(message: Layer3Message): void {
    if (this.machine.state === "moving") this.hold(() => this.send(message));
    else if (this.machine.state !== "ended") this.current.send(message);
  }

  startCiphering(key: Uint8Array): void {
    const { cipher } = this.bsc.context.plan;
    const algorithm = cipher === "A5/3" && !this.hasA53 ? "A5/1" : cipher;
    const message = Layer3.encode({ type: "cipheringModeCommand", includeImeisv: false, algorithm });
    this.encryption = { algorithm, key: algorithm === "A5/0" ? new Uint8Array() : key };
    this.current.sendRsl({
      type: "encryptionCommand",
      channel: this.current.channel,
      encryption: this.encryption,
      link: SIGNALLING_LINK,
      message,
    });
  }

  startSpeech(coding: SpeechCoding, partner: number, onFailure: () => void): void {
    const target = this.current.cell.freeChannel(SPEECH[coding].kind);
    if (!target || !this.machine.expects("move")) return onFailure();
    this.call = { ...SPEECH[coding], partner, onFailure };
    this.machine.fire("move", target);
  }

  release(): void {
    this.machine.fire("release");
  }

  // For its channels.

  ready(channel: RadioChannel): void {
    this.machine.fire(channel === this.target ? "targetReady" : "ready");
  }

  failed(channel: RadioChannel): void {
    this.machine.fire(channel === this.target ? "targetLost" : "lost");
  }

  receive(channel: RadioChannel, message: RslMessage): void {
    if (message.type === "handoverDetection") this.routeSpeech(channel);
    else if (message.type === "measurementResult" && channel === this.current) this.onMeasurement(message);
    else if ((message.type === "establishIndication" || message.type === "dataIndication") && message.message) {
      this.machine.fire("established");
      this.onMessage(channel, message.message);
    }
  }

  private onMeasurement({ phone, report }: RslOf<"measurementResult">): void {
    this.timingAdvance = Math.min(LONGEST_TIMING_ADVANCE, phone?.timingAdvance ?? this.timingAdvance);
    if (!report || !this.call || !this.machine.expects("move")) return;
    const target = this.decision.consider(this.current.cell, report)?.freeChannel(this.call.kind);
    if (target) this.machine.fire("move", target);
  }

  private onMessage(channel: RadioChannel, bytes: Uint8Array): void {
    const message = Layer3.decode(bytes);
    if (message instanceof DecodeError)
      return this.bsc.context.reporter.note("warning", `Unreadable message from a phone: ${message.message}.`);
    if ("classmark" in message && "a53" in message.classmark) this.hasA53 = message.classmark.a53;
    // Only classmark 2 says whether the phone has A5/3, and a location update does not carry it.
    if (message.type === "locationUpdatingRequest") this.send({ type: "classmarkEnquiry" });
    if (message.type === "assignmentComplete" || message.type === "handoverComplete") {
      if (channel === this.target) this.machine.fire("arrived");
    } else if (message.type === "assignmentFailure" || message.type === "handoverFailure") this.machine.fire("stayed");
    else if (message.type !== "classmarkChange") this.user?.receive(message);
  }

  private get isHandover(): boolean {
    return this.target?.cell !== this.current.cell;
  }

  private hold(action: () => void): void {
    if (this.held.length < MOST_HELD) this.held.push(action);
  }

  private routeSpeech({ endpoint }: RadioChannel): void {
    this.bsc.context.gateway({ type: "route", port: this.speechPort, peer: endpoint, partner: this.call?.partner });
  }

  private endMove(leaving: RadioChannel | undefined): void {
    this.timer.stop();
    this.target = undefined;
    leaving?.machine.fire("release");
    this.routeSpeech(this.current);
    for (const action of this.held.splice(0)) action();
  }

  // The effects that the table names.

  sendImmediateAssignment(): void {
    if (!this.request) return;
    this.timer.start(T3101_MS);
    this.current.cell.sendOnAgch({
      type: "immediateAssignment",
      packetMode: 0,
      pageMode: "normal",
      description: this.current.description,
      reference: this.request.reference,
      timingAdvance: this.timingAdvance,
      mobileAllocation: new Uint8Array(0),
    });
  }

  connect(): void {
    this.timer.stop();
    this.user = this.bsc.context.serve(this);
  }

  activateTarget(target: RadioChannel): void {
    this.target = target;
    const purpose = this.bsc.context.plan.synchronisedHandover ? "synchronousHandover" : "asynchronousHandover";
    const how: Seizure["activation"] = this.isHandover
      ? { activation: { reactivation: false, purpose }, handoverReference: ++this.handovers % 256 }
      : { activation: { reactivation: false, purpose: "assignment" }, timingAdvance: this.timingAdvance };
    const speech = this.call && { mode: this.call.mode, gatewayPort: this.speechPort };
    target.machine.fire("seize", { owner: this, activation: { ...how, encryption: this.encryption }, speech });
  }

  sendMoveCommand(): void {
    const { target, call } = this;
    if (!target || !call) return;
    const common = {
      description: target.description,
      ...target.allocation,
      powerLevel: target.fullPowerLevel,
      mode: SPEECH_VERSIONS[call.mode.codec],
      multiRate: call.mode.codec === "amr" ? call.mode.multiRate : undefined,
    };
    const synchronisation = this.bsc.context.plan.synchronisedHandover
      ? ({ kind: "synchronised" } as const)
      : undefined;
    this.timer.start(MOVE_MS);
    this.current.send(
      this.isHandover
        ? {
            type: "handoverCommand",
            ...common,
            cell: target.cell.plan,
            reference: this.handovers % 256,
            synchronisation,
          }
        : { type: "assignmentCommand", ...common },
    );
  }

  completeMove(): void {
    const leaving = this.current;
    if (this.isHandover)
      this.bsc.context.reporter.note(
        "info",
        `A call went from cell ${leaving.cell.plan.identity} to cell ${this.target?.cell.plan.identity ?? 0}.`,
      );
    this.current = this.target ?? leaving;
    if (this.call) this.call.onFailure = undefined;
    this.endMove(leaving);
  }

  abandonMove(): void {
    const onFailure = this.call?.onFailure;
    if (onFailure) this.call = undefined;
    this.endMove(this.target);
    onFailure?.();
  }

  releaseAfterMove(): void {
    this.held.push(() => this.release());
  }

  releasePhone(): void {
    this.current.machine.fire("releasePhone");
  }

  dropChannels(): void {
    this.timer.stop();
    for (const channel of [this.current, this.target]) channel?.machine.fire("release");
    this.bsc.context.gateway({ type: "close", port: this.speechPort });
    this.user?.ended();
  }
}
