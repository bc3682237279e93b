// A BTS keeps a session with its BSC, and starts a new one whenever that is lost.

import { BANDS } from "../../gsm/bands";
import { Machine, type StateTable, to } from "../../gsm/machine";
import type { CellEvent } from "../../worklets/interface/cell";
import { Timer } from "../clock";
import type { Reporter } from "../trace/trace";
import type { BtsContext } from "./context";
import { diagnose, type Loss, type Problem } from "./diagnosis";
import { describePcuNews } from "./pcu-news";
import { Session } from "./session";

export type BtsState = "stopped" | "connecting" | "configuring" | "inService" | "waiting";

interface Events {
  start: undefined;
  stop: undefined;
  accepted: undefined;
  onAir: undefined;
  offAir: undefined;
  lost: Loss;
  retry: undefined;
}

export const BTS: StateTable<BtsState, Events, Bts> = {
  name: "BTS",
  spec: "TS 52.021 §6",
  initial: "stopped",
  states: {
    stopped: { start: to("connecting", "openSession") },
    connecting: { accepted: to("configuring") },
    configuring: { onAir: to("inService", "noteOnAir") },
    inService: { offAir: to("configuring") },
    waiting: { retry: to("connecting", "openSession") },
  },
  otherwise: { lost: to("waiting", "closeSession", "scheduleRetry"), stop: to("stopped", "closeSession") },
};

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 4000;

export class Bts {
  readonly machine: Machine<BtsState, Events, Bts>;
  session?: Session;
  /** Why the last session ended. It stands until the cell is on the air again. */
  problem?: Problem;
  failedAttempts = 0;

  private readonly reporter: Reporter;
  private readonly retry: Timer;
  private wasInService = false;
  /** Until the worker has confirmed each, its events are those of a session that is gone. */
  private unconfirmedResets = 0;

  constructor(readonly context: BtsContext) {
    this.reporter = context.trace.reporter(context.name);
    this.machine = new Machine(BTS, this, this.reporter.stateChanged);
    this.retry = new Timer(context.abis.clock, () => this.machine.fire("retry"));
  }

  onEvent(event: CellEvent, trx = 0): void {
    if (event.type === "wasReset") this.unconfirmedResets--;
    else if (event.type === "pcu") this.reporter.note(...describePcuNews(event.news));
    else if (this.unconfirmedResets === 0) this.session?.onEvent(event, trx);
  }

  openSession(): void {
    this.wasInService = false;
    this.session = new Session(this.context, this.reporter, {
      changed: () => this.followSession(),
      lost: (loss) => this.machine.fire("lost", { ...loss, wasInService: this.wasInService }),
    });
  }

  /** A cell without a BSC must not stay on the air. */
  closeSession(): void {
    this.retry.stop();
    this.session?.close();
    this.session = undefined;
    this.unconfirmedResets++;
    this.context.command({ type: "reset" });
  }

  scheduleRetry(loss: Loss): void {
    const problem = diagnose(this.context.abis.peer, this.context.unitId, loss);
    if (problem.cause !== this.problem?.cause)
      this.reporter.note("error", `${problem.cause} ${problem.fix} The BTS keeps retrying.`);
    this.problem = problem;
    this.retry.start(Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** this.failedAttempts++));
  }

  noteOnAir(): void {
    this.wasInService = true;
    this.problem = undefined;
    this.failedAttempts = 0;
    const carrier = this.session?.equipment.carrier;
    if (carrier)
      this.reporter.note(
        "info",
        `${this.context.isVirtual ? "On the virtual air" : "In service"}: ${BANDS[carrier.band].name}, ARFCN ${carrier.arfcn}, ${carrier.downlinkHz / 1e6} MHz.`,
      );
  }

  private followSession(): void {
    if (!this.session) return;
    if (this.session.oml.progress === "accepted") this.machine.fire("accepted");
    this.machine.fire(this.session.equipment.runningTimeslot(0) ? "onAir" : "offAir");
  }
}
