// The one road on which the masts stand and the simulated phones drive. Positions are metres from the first mast.

import { type Journey, positionAt } from "../worklets/interface/journey";
import type { Command } from "../worklets/interface/worker";
import type { FrameClock } from "./clock";

export const MAST_SPACING_METRES = 6000;
/** Far faster than any car, so that nobody has to wait for a handover. */
export const DEFAULT_METRES_PER_SECOND = 300;
export const LONGEST_ROAD_METRES = 500_000;

/** From 600 m to about 5 km, so that the phones' timing advances differ. */
export function defaultPosition(phone: number): number {
  return 600 + ((1700 * phone) % 4500);
}

export class Road {
  private readonly journeys: (Journey | undefined)[] = [];

  /** `starts` are the positions of the phones that the lab begins with. */
  constructor(
    private readonly starts: readonly number[],
    private readonly clock: FrameClock,
    private readonly submit: (command: Command) => void,
  ) {}

  positionOf(phone: number): number {
    const journey = this.journeys.at(phone);
    return journey ? positionAt(journey, this.clock.frame) : (this.starts.at(phone) ?? defaultPosition(phone));
  }

  drive(phone: number, to: number, metresPerSecond = DEFAULT_METRES_PER_SECOND): void {
    if (!(Math.abs(to) <= LONGEST_ROAD_METRES))
      throw new RangeError(`The road runs ${LONGEST_ROAD_METRES / 1000} km to each side of the first mast.`);
    if (!(metresPerSecond > 0)) throw new RangeError("The speed must be above zero.");
    const journey = { from: this.positionOf(phone), to, startFrame: this.clock.frame, metresPerSecond };
    this.journeys[phone] = journey;
    this.submit({ to: "road", index: phone, journey });
  }
}
