// Joins a caller's leg to the callee's, or to the echo (TS 24.008 §5.2).

import type { CallCause, SpeechCoding } from "../../../gsm/layer3/call-control";
import type { Layer3Of } from "../../../gsm/layer3/layer3";
import { CallLeg, type CallSurroundings } from "../../services/call-leg";
import type { Line } from "../../services/transactions";
import { ECHO_NUMBER } from "../plan";
import type { Core } from "./core";
import type { Entry } from "./register";
import type { Visit } from "./visit";

/** A phone that names no coding has only the first one there was. */
function codingsOf({ bearer }: Pick<Layer3Of<"setup">, "bearer">): readonly SpeechCoding[] {
  return bearer?.codings.length ? bearer.codings : ["fr"];
}

export class Call {
  readonly calling: CallLeg;
  private called?: CallLeg;
  private readonly surroundings: CallSurroundings;
  /** Those whom this call keeps busy. */
  private parties: Entry[] = [];

  constructor(
    private readonly core: Core,
    private readonly caller: Entry,
    private readonly callerVisit: Visit,
    line: Line,
  ) {
    this.surroundings = { ...core.context, side: "network" };
    this.calling = new CallLeg(this.surroundings, line, {
      offered: (setup) => this.route(setup),
      ended: (cause) => this.clear(cause),
    });
  }

  private route(setup: Layer3Of<"setup">): void {
    const callee = this.core.register.findNumber(setup.called ?? "");
    if (setup.bearer?.isSpeech === false) return this.clear("bearerNotImplemented");
    if (!callee && setup.called !== ECHO_NUMBER) return this.clear("unassignedNumber");
    if (!this.engage(this.caller) || (callee && !this.engage(callee))) return this.clear("userBusy");
    this.calling.machine.fire("confirm", { type: "callProceeding" });

    if (callee) return this.core.pager.reach(callee, (visit) => this.offer(visit, codingsOf(setup)));
    this.startSpeech(codingsOf(setup), this.callerVisit);
    this.calling.machine.fire("answer");
  }

  private offer(visit: Visit | undefined, offered: readonly SpeechCoding[]): void {
    if (this.parties.length === 0) return;
    if (!visit) return this.clear("noUserResponding");
    const user = {
      confirmed: (confirmation: Layer3Of<"callProceeding" | "callConfirmed">): void =>
        this.startSpeech(
          codingsOf(confirmation).filter((coding) => offered.includes(coding)),
          visit,
        ),
      alerted: (): void => this.calling.machine.fire("alert"),
      active: (): void => this.calling.machine.fire("answer"),
      ended: (cause: CallCause): void => this.clear(cause),
    };
    this.called = visit.transactions.start("callControl", (line) => new CallLeg(this.surroundings, line, user));
    this.called.machine.fire("dial", {
      type: "setup",
      bearer: { isSpeech: true, codings: [] },
      calling: this.caller.subscriber.msisdn,
    });
  }

  /** The gateway cannot transcode, so both ends get the same coding. */
  private startSpeech(shared: readonly SpeechCoding[], far: Visit): void {
    const coding = this.core.context.plan.codings.find((candidate) => shared.includes(candidate));
    const [near, other] = [this.callerVisit.connection, far.connection];
    if (!coding) return this.clear("incompatibleDestination");
    near.startSpeech(coding, other.speechPort, () => this.clear("noChannelAvailable"));
    if (other !== near && this.parties.length > 0)
      other.startSpeech(coding, near.speechPort, () => this.clear("noChannelAvailable"));
  }

  private engage(entry: Entry): boolean {
    if (entry.inCall) return false;
    entry.inCall = true;
    this.parties.push(entry);
    return true;
  }

  private clear(cause: CallCause): void {
    for (const entry of this.parties.splice(0)) entry.inCall = false;
    for (const leg of [this.calling, this.called]) leg?.machine.fire("hangUp", cause);
  }
}
