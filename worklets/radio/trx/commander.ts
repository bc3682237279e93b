// Brings osmo-trx to the wanted state over TRXC, one command at a time.

import { framesIn } from "../../../gsm/tdma/time";
import { type TrxCommand, type TrxResponse, verdictOn } from "../../../gsm/trx";
import type { RadioProblem } from "../../interface/radio-fault";
import { noAnswer, refused } from "./problems";

/** By what they set. A later command with the same key replaces the earlier. */
export type TrxSettings = ReadonlyMap<string, TrxCommand>;

const REPEAT_TICKS = framesIn(500);
const REPEATS_UNTIL_PROBLEM = 4;
/** Some devices calibrate for seconds when they are tuned or switched on. */
const SET_UP_TICKS = framesIn(8000);
const AFTER_REFUSAL_TICKS = framesIn(5000);

interface Pending {
  readonly key: string;
  readonly command: TrxCommand;
  ticks: number;
}

export class Commander {
  /** Whatever is unknown is first switched off. */
  phase: "unknown" | "off" | "settingUp" | "on" = "unknown";
  /** From POWERON until POWEROFF is answered. */
  mayBeOn = false;
  problem?: RadioProblem;

  private wanted?: TrxSettings;
  private readonly confirmed = new Map<string, string>();
  private pending?: Pending;
  private pauseTicks = 0;

  constructor(
    private readonly peer: string,
    private readonly send: (command: TrxCommand) => void,
  ) {}

  /** Without settings, off: that waits for no other command. */
  want(settings: TrxSettings | undefined): void {
    const changesPower = !settings !== !this.wanted;
    this.wanted = settings;
    // It may have been restarted or used by others since it was last heard, so switching on starts from POWEROFF too.
    if (changesPower) this.startOver();
    else this.proceed();
  }

  startOver(problem = this.problem): void {
    this.problem = problem;
    this.phase = "unknown";
    this.pending = undefined;
    this.confirmed.clear();
    this.proceed();
  }

  /** Once per frame of real time. */
  tick(): void {
    const { pending } = this;
    if (this.pauseTicks > 0 && --this.pauseTicks === 0) return this.startOver();
    if (!pending) return;
    pending.ticks++;
    if (this.phase === "settingUp") {
      // A repeat might reach a restarted osmo-trx, which would then come on without having been tuned.
      if (pending.ticks >= SET_UP_TICKS) this.startOver(noAnswer(this.peer, this.mayBeOn));
    } else if (pending.ticks % REPEAT_TICKS === 0) {
      if (pending.ticks === REPEATS_UNTIL_PROBLEM * REPEAT_TICKS) this.startOver(noAnswer(this.peer, this.mayBeOn));
      else this.send(pending.command);
    }
  }

  receive(response: TrxResponse): void {
    const { pending } = this;
    const verdict = pending && verdictOn(pending.command, response);
    if (!verdict) return;
    const [verb] = pending.command;
    if (verdict === "refused") {
      this.problem = refused(this.peer, pending.command);
      this.pauseTicks = AFTER_REFUSAL_TICKS;
      // POWEROFF is repeated in its time.
      if (verb !== "POWEROFF") this.startOver();
      return;
    }
    this.pending = undefined;
    if (verb === "POWEROFF") {
      this.phase = "off";
      this.mayBeOn = false;
      if (!this.wanted) this.problem = undefined;
    } else if (verb === "POWERON") {
      this.phase = "on";
      // It forgets where to look for access bursts.
      for (const [key, text] of this.confirmed) if (text.startsWith("HANDOVER")) this.confirmed.delete(key);
    } else this.confirmed.set(pending.key, pending.command.join(" "));
    this.proceed();
  }

  private proceed(): void {
    if (this.pending) return;
    if (this.phase === "unknown") return this.ask("power", ["POWEROFF"]);
    if (!this.wanted || this.pauseTicks > 0) return;
    if (this.phase === "off") this.phase = "settingUp";
    for (const [key, command] of this.wanted)
      if (this.confirmed.get(key) !== command.join(" ")) return this.ask(key, command);
    if (this.phase === "on") return;
    this.mayBeOn = true;
    this.ask("power", ["POWERON"]);
  }

  private ask(key: string, command: TrxCommand): void {
    this.pending = { key, command, ticks: 0 };
    this.send(command);
  }
}
