import type { Random } from "../../../gsm/random";
import type { FrameClock } from "../../clock";
import type { Reporter } from "../../trace/trace";
import type { Page } from "../connection";
import type { NetworkPlan } from "../plan";

export interface CoreContext {
  readonly plan: NetworkPlan;
  readonly clock: FrameClock;
  readonly reporter: Reporter;
  readonly random: Random;
  readonly epochMs: number;
  readonly page: Page;
}
