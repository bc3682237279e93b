// A phone's one call.

import { showNamed } from "../../gsm/codec/values";
import type { CallCause, SpeechCoding } from "../../gsm/layer3/call-control";
import { CallLeg } from "../services/call-leg";
import type { Line, Transaction } from "../services/transactions";
import type { Connections } from "./connections";
import type { PhoneContext } from "./context";
import type { Inbox } from "./inbox";

const BEARER = { isSpeech: true, codings: ["fr", "efr", "amrFullRate", "amrHalfRate", "hr"] as SpeechCoding[] };

export interface CallStatus {
  readonly state: "Calling" | "Ringing" | "Incoming" | "Answering" | "In a call";
  readonly number: string;
}

interface Call {
  state: CallStatus["state"];
  number: string;
  leg?: CallLeg;
}

export class Telephony {
  private call?: Call;
  private isAsking = false;

  constructor(
    private readonly phone: PhoneContext,
    private readonly connections: Connections,
    private readonly inbox: Inbox,
  ) {}

  get status(): CallStatus | undefined {
    return this.call && { state: this.call.state, number: this.call.number };
  }

  /** Throws a RangeError during another call. */
  dial(number: string): void {
    if (this.call) throw new RangeError("This phone is in a call already.");
    this.call = { state: "Calling", number };
    // After a hang-up, the last call's request may still be under way, and will do for this one.
    if (this.isAsking) return;
    this.isAsking = true;
    const waitingCall = (): Call | undefined => {
      this.isAsking = false;
      return this.call?.leg ? undefined : this.call;
    };
    this.connections.request({
      service: "call",
      failed: (reason) => this.end(waitingCall(), reason),
      granted: (transactions) => {
        const call = waitingCall();
        if (!call) return this.connections.abort();
        call.leg = transactions.start("callControl", (line) => this.createLeg(line, call));
        call.leg.machine.fire("dial", { type: "setup", bearer: BEARER, called: call.number });
      },
    });
  }

  answer(): void {
    if (this.call?.state !== "Incoming") return;
    this.call.state = "Answering";
    this.call.leg?.machine.fire("answer");
  }

  hangUp(): void {
    const { call } = this;
    if (call?.leg) call.leg.machine.fire("hangUp", call.state === "Incoming" ? "callRejected" : "normalClearing");
    else this.call = undefined;
  }

  /** There is no call waiting, so a second call finds it busy. */
  accept(line: Line): Transaction {
    const call: Call = { state: "Incoming", number: "" };
    call.leg = this.createLeg(line, call);
    return call.leg;
  }

  private createLeg(line: Line, call: Call): CallLeg {
    const leg: CallLeg = new CallLeg({ ...this.phone, side: "phone" }, line, {
      offered: ({ calling = "" }) => {
        if (this.call) return leg.machine.fire("hangUp", "userBusy");
        this.call = Object.assign(call, { number: calling });
        leg.machine.fire("confirm", { type: "callConfirmed", bearer: BEARER });
        leg.machine.fire("alert");
      },
      alerted: () => (call.state = "Ringing"),
      active: () => {
        call.state = "In a call";
        this.phone.command({ type: "talk", on: true });
      },
      ended: (cause: CallCause) => this.end(call, showNamed(cause)),
    });
    return leg;
  }

  private end(call: Call | undefined, reason: string): void {
    if (!call || call !== this.call) return;
    this.call = undefined;
    this.phone.command({ type: "talk", on: false });
    this.inbox.add("notice", `Call ended: ${reason}.`, call.number);
  }
}
