// One SAPI's acknowledged link (TS 44.006 §5.4, §5.5). The window is one frame.
//
// The scheduler asks for a frame when a block is due. So T200 runs from the moment a frame really
// goes out, and is looked at only when a repeat could be sent.

import { concat, sameBytes } from "../bytes";
import { Machine, type StateChange } from "../machine";
import type { LinkError } from "./errors";
import type { Control, LapdmFrame } from "./frame";
import { DATA_LINK, type LinkEvents, type LinkState } from "./states";

/** §5.8.5 */
const MAX_MESSAGE_OCTETS = 251;
/** Over seven seconds of an SDCCH, and room for the longest message twice on a SACCH. */
const MAX_QUEUED_SEGMENTS = 32;
/** N200 for establishment and release (§5.8.2.1). */
const COMMAND_RETRIES = 5;
const MODULUS = 8;
const NOTHING = new Uint8Array(0);

/** The names are RSL's, which passes these on one for one. */
export type LinkIndication =
  | { readonly type: "establishIndication"; readonly message?: Uint8Array }
  | { readonly type: "dataIndication" | "unitDataIndication"; readonly message: Uint8Array }
  | { readonly type: "establishConfirm" | "releaseIndication" | "releaseConfirm" }
  | { readonly type: "errorIndication"; readonly cause: LinkError }
  /** A message was not accepted: it is too long, the queue is full, or the link is down. */
  | { readonly type: "messageRefused"; readonly message: Uint8Array };

export interface LinkParameters {
  readonly sapi: number;
  /** The most octets of information in a frame. */
  readonly n201: number;
  /** The most repeats of an I frame. */
  readonly n200: number;
  /** In TDMA frames. */
  readonly t200: number;
}

interface Segment {
  /** The whole that it is part of. */
  readonly message: Uint8Array;
  readonly information: Uint8Array;
  readonly more: boolean;
}

export class DataLink {
  onChange?: (change: StateChange) => void;
  readonly machine: Machine<LinkState, LinkEvents, DataLink> = new Machine(DATA_LINK, this, (change) =>
    this.onChange?.(change),
  );

  /** V(A): the number of `segments[0]`, whether it has been sent or not. */
  private oldest = 0;
  /** V(R) */
  private expected = 0;
  private segments: Segment[] = [];
  private sent = false;
  private sendAgain = false;
  private peerBusy = false;
  private reassembled: Uint8Array = NOTHING;
  private rejecting = false;
  /** The first message, while the channel may still be contested (§5.4.1.4). */
  private contention?: Uint8Array;

  private response?: LapdmFrame;
  private command?: LapdmFrame;
  private commandDue = false;
  private ackDue?: { kind: "RR" | "REJ"; final: boolean };
  private pollDue = false;
  private deadline = Infinity;
  private retries = 0;

  constructor(
    private readonly parameters: LinkParameters,
    private readonly indicate: (indication: LinkIndication) => void,
  ) {}

  /** The messages that the peer has not acknowledged to their end. */
  get undelivered(): Uint8Array[] {
    return this.segments.filter(({ more }) => !more).map(({ message }) => message);
  }

  send(message: Uint8Array): void {
    if (this.machine.expects("send")) this.machine.fire("send", message);
    else this.indicate({ type: "messageRefused", message });
  }

  receive(frame: LapdmFrame): void {
    const { control, information } = frame;
    if (
      "nr" in control &&
      this.machine.expects("impossibleAck") &&
      control.nr !== this.oldest &&
      !this.acknowledges(frame)
    ) {
      this.machine.fire("impossibleAck");
      return;
    }
    switch (control.kind) {
      case "SABM":
        this.machine.fire(information.length > 0 ? "contendingSabm" : "sabm", frame);
        break;
      case "UA":
        // §5.4.1.2: a UA without the F bit is no answer.
        if (control.poll) this.machine.fire(this.isAnothersUa(frame) ? "foreignUa" : "ua", frame);
        break;
      case "DM":
        // A DM with the F bit answers a command of ours. One without it says that the peer has lost the link.
        if (control.poll === (this.machine.state !== "established") || this.machine.state === "recovering")
          this.machine.fire("dm", frame);
        break;
      case "DISC":
        this.machine.fire("disc", frame);
        break;
      case "I":
        this.machine.fire("information", frame);
        break;
      default:
        this.machine.fire(control.poll && !frame.command ? "pollAnswer" : "supervisory", frame);
    }
  }

  /** The frame to send in the block that starts at `now`, if there is one. */
  nextFrame(now: number): LapdmFrame | undefined {
    if (now >= this.deadline) this.expire();
    const { response, ackDue } = this;
    if (response) {
      this.response = undefined;
      return response;
    }
    if (this.commandDue) {
      this.commandDue = false;
      return this.timed(this.command, now);
    }
    // An I frame acknowledges as well, but cannot answer a poll or reject.
    const numbered = ackDue?.final || ackDue?.kind === "REJ" ? undefined : this.nextNumberedCommand();
    this.ackDue = undefined;
    if (numbered) return this.timed(numbered, now);
    return ackDue && this.frame(false, { kind: ackDue.kind, poll: ackDue.final, nr: this.expected });
  }

  private nextNumberedCommand(): LapdmFrame | undefined {
    const { state } = this.machine;
    const poll = this.pollDue;
    const segment = this.peerBusy ? undefined : this.segments.at(0);
    this.pollDue = false;
    if (segment && (poll ? this.sent : state === "established" && (!this.sent || this.sendAgain))) {
      this.sent = true;
      this.sendAgain = false;
      return {
        ...this.frame(true, { kind: "I", poll, ns: this.oldest, nr: this.expected }, segment.information),
        more: segment.more,
      };
    }
    return poll ? this.frame(true, { kind: "RR", poll, nr: this.expected }) : undefined;
  }

  private timed(frame: LapdmFrame | undefined, now: number): LapdmFrame | undefined {
    this.deadline = now + this.parameters.t200;
    return frame;
  }

  private expire(): void {
    this.deadline = Infinity;
    const limit = this.command ? COMMAND_RETRIES : this.parameters.n200;
    this.machine.fire(this.retries++ < limit ? "timeout" : "retriesUsedUp");
  }

  private frame(command: boolean, control: Control, information: Uint8Array = NOTHING): LapdmFrame {
    return { sapi: this.parameters.sapi, command, control, more: false, information };
  }

  private acknowledges({ control }: LapdmFrame): boolean {
    return this.sent && "nr" in control && control.nr === (this.oldest + 1) % MODULUS;
  }

  private isAnothersUa({ information }: LapdmFrame): boolean {
    return this.command?.control.kind === "SABM" && !sameBytes(information, this.command.information);
  }

  private report(cause: LinkError): void {
    this.indicate({ type: "errorIndication", cause });
  }

  // The effects that the table in `states.ts` names.

  reset(): void {
    this.oldest = this.expected = 0;
    this.segments = [];
    this.reassembled = NOTHING;
    this.sent = this.sendAgain = this.peerBusy = this.rejecting = this.pollDue = false;
    this.contention = this.ackDue = undefined;
    this.stopRetrying();
  }

  stopRetrying(): void {
    this.command = undefined;
    this.commandDue = false;
    this.deadline = Infinity;
    this.retries = 0;
  }

  sendSabm(firstMessage: Uint8Array | undefined): void {
    this.command = this.frame(true, { kind: "SABM", poll: true }, firstMessage);
    this.commandDue = true;
  }

  sendDisc(): void {
    this.command = this.frame(true, { kind: "DISC", poll: true });
    this.commandDue = true;
  }

  repeatCommand(): void {
    this.commandDue = true;
  }

  sendUa({ control, information }: LapdmFrame): void {
    this.response = this.frame(false, { kind: "UA", poll: control.poll }, information);
  }

  sendDm({ control }: LapdmFrame): void {
    this.response = this.frame(false, { kind: "DM", poll: control.poll });
  }

  refusePoll(frame: LapdmFrame): void {
    if (frame.command && frame.control.poll) this.sendDm(frame);
  }

  /** The winner repeats its SABM if our UA was lost. The loser gets no answer. */
  repeatUaToWinner(frame: LapdmFrame): void {
    if (!this.contention) this.report("sabmWithInformation");
    else if (sameBytes(this.contention, frame.information)) this.sendUa(frame);
  }

  /** Either our UA was lost, or the peer starts afresh (§5.6.3). */
  answerSabmAgain(frame: LapdmFrame): void {
    const wasInUse = this.oldest !== 0 || this.expected !== 0;
    const unsent = wasInUse ? [] : this.segments;
    this.reset();
    this.segments = unsent;
    this.sendUa(frame);
    if (wasInUse) this.indicate({ type: "establishIndication" });
  }

  enqueue(message: Uint8Array): void {
    const { n201 } = this.parameters;
    const count = Math.ceil(message.length / n201);
    if (count === 0 || message.length > MAX_MESSAGE_OCTETS || this.segments.length + count > MAX_QUEUED_SEGMENTS) {
      this.indicate({ type: "messageRefused", message });
      return;
    }
    for (let i = 0; i < count; i++)
      this.segments.push({ message, information: message.slice(i * n201, (i + 1) * n201), more: i < count - 1 });
  }

  takeAck(frame: LapdmFrame): void {
    this.contention = undefined;
    if (!this.acknowledges(frame)) return;
    this.segments.shift();
    this.oldest = (this.oldest + 1) % MODULUS;
    this.sent = this.sendAgain = false;
    // In recovery only the answer to our poll stops the timer.
    if (this.machine.state === "established") this.stopRetrying();
  }

  takeInformation({ control, information, more }: LapdmFrame): void {
    const inSequence = control.kind === "I" && control.ns === this.expected;
    const final = control.poll || (this.ackDue?.final ?? false);
    if (!inSequence) {
      // §5.7.1: reject once, then only answer polls until the missing frame comes.
      if (!this.rejecting || final) this.ackDue = { kind: this.rejecting ? "RR" : "REJ", final };
      this.rejecting = true;
      return;
    }
    this.rejecting = false;
    this.expected = (this.expected + 1) % MODULUS;
    this.ackDue = { kind: "RR", final };

    // One octet too many is kept, to remember that the message must be dropped.
    const message = concat(this.reassembled, information).slice(0, MAX_MESSAGE_OCTETS + 1);
    this.reassembled = more ? message : NOTHING;
    if (more) return;
    if (message.length > MAX_MESSAGE_OCTETS) this.report("badInformationLength");
    else this.indicate({ type: "dataIndication", message });
  }

  takeSupervisory({ command, control }: LapdmFrame): void {
    this.peerBusy = control.kind === "RNR";
    if (command && control.poll) this.ackDue = { kind: "RR", final: true };
    if (this.machine.state !== "established") return;
    // §5.5.5: a busy peer is polled until it is ready.
    if (this.peerBusy) this.deadline = 0;
    else if (control.kind === "REJ") this.resume();
  }

  poll(): void {
    this.pollDue = true;
  }

  resume(): void {
    this.stopRetrying();
    this.pollDue = false;
    this.sendAgain = this.sent;
    if (this.peerBusy) this.deadline = 0;
  }

  indicateEstablishment({ information }: LapdmFrame): void {
    this.contention = information.length > 0 ? information : undefined;
    this.indicate({ type: "establishIndication", message: this.contention });
  }

  confirmEstablishment(): void {
    this.indicate({ type: "establishConfirm" });
  }

  indicateRelease(): void {
    this.indicate({ type: "releaseIndication" });
  }

  confirmRelease(): void {
    this.indicate({ type: "releaseConfirm" });
  }

  reportTimeout(): void {
    this.report("t200Expired");
  }

  reportSequenceError(): void {
    this.report("sequenceError");
  }

  reportUnsolicitedUa(): void {
    this.report("unsolicitedUa");
  }

  reportUnsolicitedDm(): void {
    this.report("unsolicitedDmWhenEstablished");
  }

  reportUnsolicitedResponse(): void {
    this.report("unsolicitedSupervisoryResponse");
  }
}
