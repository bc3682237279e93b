// The sample grid that every radio presents.

import { SYMBOL_RATE, TIMESLOTS } from "../../gsm/tdma/time";

export const SAMPLES_PER_SYMBOL = 4;
export const SAMPLE_RATE = SAMPLES_PER_SYMBOL * SYMBOL_RATE;
/** 156.25 symbols. */
export const SLOT_SAMPLES = 625;
export const FRAME_SAMPLES = TIMESLOTS * SLOT_SAMPLES;
/** A window holds one timeslot, from `SLOT_START` on, and room on each side for the receiver's search. */
export const WINDOW_SAMPLES = 920;
export const SLOT_START = 160;

/** -3 dBFS, which leaves room for a radio's own filters to overshoot. */
export const FULL_POWER_AMPLITUDE = Math.SQRT1_2;

export function radiansPerSample(hz: number): number {
  return (2 * Math.PI * hz) / SAMPLE_RATE;
}
