// Call control between one phone and the network (TS 24.008 §5). The two ends mirror each other.

import type { Side } from "../../gsm/lapdm/frame";
import type { CallCause } from "../../gsm/layer3/call-control";
import type { Layer3Message, Layer3Of } from "../../gsm/layer3/layer3";
import { Machine, type StateTable, stay, to } from "../../gsm/machine";
import { type Clock, Timer } from "../clock";
import type { Reporter } from "../trace/trace";
import type { Line, Transaction } from "./transactions";

export type CallState =
  | "null"
  | "calling"
  | "proceeding"
  | "delivered"
  | "present"
  | "ringing"
  | "answering"
  | "active"
  | "disconnecting"
  | "releasing"
  | "releasingAgain"
  | "ended";

/** What takes up a SETUP: CALL PROCEEDING from the network, CALL CONFIRMED from a phone. */
type Confirmation = Layer3Of<"callProceeding" | "callConfirmed">;

interface Events {
  // From this end's user
  dial: Layer3Of<"setup">;
  confirm: Confirmation;
  alert: undefined;
  answer: undefined;
  hangUp: CallCause;
  // From the peer
  setup: Layer3Of<"setup">;
  confirmed: Confirmation;
  alerting: undefined;
  connect: undefined;
  connectAcknowledge: undefined;
  disconnect: CallCause;
  release: CallCause;
  releaseComplete: CallCause;
  // From below
  timeout: undefined;
  aborted: CallCause;
}

const clearing = {
  hangUp: to("disconnecting", "sendDisconnect", "indicateEnd"),
  disconnect: to("releasing", "sendRelease", "indicateEnd"),
  timeout: stay("giveUp"),
} as const;
const answered = to("active", "acknowledgeConnect", "indicateActive");

const CALL_LEG: StateTable<CallState, Events, CallLeg> = {
  name: "Call control",
  spec: "TS 24.008 §5.1.2",
  initial: "null",
  states: {
    null: { dial: to("calling", "send"), setup: to("present", "indicateSetup") },
    calling: {
      ...clearing,
      confirmed: to("proceeding", "indicateConfirmed"),
      alerting: to("delivered", "indicateAlerting"),
      connect: answered,
    },
    proceeding: { ...clearing, alerting: to("delivered", "indicateAlerting"), connect: answered },
    delivered: { ...clearing, connect: answered },
    present: {
      ...clearing,
      confirm: stay("send"),
      alert: to("ringing", "sendAlerting"),
      answer: to("answering", "sendConnect"),
    },
    ringing: { ...clearing, answer: to("answering", "sendConnect") },
    answering: { ...clearing, connectAcknowledge: to("active", "indicateActive") },
    active: clearing,
    disconnecting: { disconnect: to("releasing", "sendRelease"), timeout: to("releasing", "insistOnRelease") },
    // §5.4.5: when two RELEASEs cross, neither is answered.
    releasing: { release: to("ended", "finish"), timeout: to("releasingAgain", "sendRelease") },
    releasingAgain: { release: to("ended", "finish"), timeout: to("ended", "finish") },
    ended: { release: stay(), releaseComplete: stay(), aborted: stay() },
  },
  otherwise: {
    release: to("ended", "sendReleaseComplete", "indicateEnd", "finish"),
    releaseComplete: to("ended", "indicateEnd", "finish"),
    aborted: to("ended", "indicateEnd", "finish"),
  },
};

/** T303, T305, T308, T310 and T313 are all this long. A phone may ring for longer (T301). */
const ANSWER_MS = 30_000;
const RINGING_MS = 90_000;

/** §10.5.4.6: a phone and the network number their states alike, but for the direction of the call. */
const STATE_NUMBERS: Readonly<Partial<Record<CallState, [phone: number, network: number]>>> = {
  calling: [1, 6],
  proceeding: [3, 9],
  delivered: [4, 7],
  present: [9, 3],
  ringing: [7, 4],
  answering: [8, 28],
  active: [10, 10],
  disconnecting: [11, 12],
  releasing: [19, 19],
  releasingAgain: [19, 19],
};

export interface CallUser {
  offered?(setup: Layer3Of<"setup">): void;
  confirmed?(confirmation: Confirmation): void;
  alerted?(): void;
  active?(): void;
  /** Once, as soon as either end starts to clear. */
  ended(cause: CallCause): void;
}

export interface CallSurroundings {
  readonly side: Side;
  readonly clock: Clock;
  readonly reporter: Reporter;
}

export class CallLeg implements Transaction {
  readonly machine: Machine<CallState, Events, CallLeg>;
  private readonly side: Side;
  private hasEnded = false;
  private disconnect?: Layer3Of<"disconnect">;
  private release: Layer3Of<"release"> = { type: "release" };

  constructor(
    { side, clock, reporter }: CallSurroundings,
    private readonly line: Line,
    private readonly user: CallUser,
  ) {
    const timer = new Timer(clock, () => this.machine.fire("timeout"));
    this.side = side;
    this.machine = new Machine(CALL_LEG, this, (change) => {
      reporter.stateChanged(change);
      if (change.to === "active" || change.to === "ended") timer.stop();
      else timer.start(change.to === "ringing" || change.to === "delivered" ? RINGING_MS : ANSWER_MS);
    });
  }

  receive(message: Layer3Message): void {
    switch (message.type) {
      case "setup":
        return this.machine.fire("setup", message);
      case "callProceeding":
      case "callConfirmed":
        return this.machine.fire("confirmed", message);
      case "alerting":
      case "connect":
      case "connectAcknowledge":
        return this.machine.fire(message.type);
      case "disconnect":
      case "release":
      case "releaseComplete":
        return this.machine.fire(message.type, message.cause?.value ?? "normalUnspecified");
      case "statusEnquiry": {
        const callState = STATE_NUMBERS[this.machine.state]?.[Number(this.side === "network")] ?? 0;
        return this.send({ type: "status", cause: this.cause("responseToStatusEnquiry"), callState });
      }
      case "hold":
        return this.send({ type: "holdReject", cause: this.cause("facilityRejected") });
      case "startDtmf":
        return this.send({ type: "startDtmfReject", cause: this.cause("serviceNotAvailable") });
      default:
    }
  }

  abort(): void {
    this.machine.fire("aborted", "temporaryFailure");
  }

  // The effects that the table names.

  send(message: Layer3Message): void {
    this.line.send(message);
  }

  sendAlerting(): void {
    this.send({ type: "alerting" });
  }

  sendConnect(): void {
    this.send({ type: "connect" });
  }

  acknowledgeConnect(): void {
    this.send({ type: "connectAcknowledge" });
  }

  sendDisconnect(value: CallCause): void {
    this.disconnect = { type: "disconnect", cause: this.cause(value) };
    this.send(this.disconnect);
  }

  sendRelease(): void {
    this.send(this.release);
  }

  /** §5.4.3, §5.4.4: the peer has missed the DISCONNECT, so its cause is given again. */
  insistOnRelease(): void {
    this.release = { type: "release", cause: this.disconnect?.cause };
    this.sendRelease();
  }

  sendReleaseComplete(): void {
    this.send({ type: "releaseComplete" });
  }

  giveUp(): void {
    this.machine.fire(
      "hangUp",
      this.machine.state === "delivered" || this.machine.state === "ringing" ? "noAnswer" : "timerExpired",
    );
  }

  indicateSetup(setup: Layer3Of<"setup">): void {
    this.user.offered?.(setup);
  }

  indicateConfirmed(confirmation: Confirmation): void {
    this.user.confirmed?.(confirmation);
  }

  indicateAlerting(): void {
    this.user.alerted?.();
  }

  indicateActive(): void {
    this.user.active?.();
  }

  indicateEnd(cause: CallCause): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.user.ended(cause);
  }

  finish(): void {
    this.line.end();
  }

  private cause(value: CallCause): { location: "user" | "privateNetwork"; value: CallCause } {
    return { location: this.side === "phone" ? "user" : "privateNetwork", value };
  }
}
