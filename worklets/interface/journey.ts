import { clamp } from "../../gsm/numbers";
import { FRAME_MS } from "../../gsm/tdma/time";

/** Where a phone is going. Both threads work out its position from this. */
export interface Journey {
  /** Metres along the road. */
  readonly from: number;
  readonly to: number;
  readonly startFrame: number;
  readonly metresPerSecond: number;
}

export function positionAt({ from, to, startFrame, metresPerSecond }: Journey, frame: number): number {
  const reach = (metresPerSecond * Math.max(0, frame - startFrame) * FRAME_MS) / 1000;
  return from + clamp(to - from, -reach, reach);
}
