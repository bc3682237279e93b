// GSM time (TS 45.002 §3.3.2.2, §4.3). A `frame` is a count that never wraps;
// an `fn` is the frame number on the air, which wraps every hyperframe.

import { modulo } from "../numbers";

export const TIMESLOTS = 8;
export const SYMBOL_RATE = 13e6 / 48;
export const FRAME_MS = 120 / 26;
export const HYPERFRAME = 26 * 51 * 2048;
/** The uplink's timeslots run this many behind the downlink's (TS 45.010 §1). */
export const UPLINK_LAG_SLOTS = 3;

/** Rounded up. Dividing by FRAME_MS would round whole multiframes up too. */
export function framesIn(milliseconds: number): number {
  return Math.ceil((milliseconds * 26) / 120);
}

export function frameNumber(frame: number): number {
  return modulo(frame, HYPERFRAME);
}

/** A frame number modulo 42432, as RSL and layer 3 send it (TS 44.018 §10.5.2.38). */
export interface ReducedTime {
  readonly t1: number;
  readonly t3: number;
  readonly t2: number;
}

export function reducedTime(fn: number): ReducedTime {
  return { t1: Math.floor(fn / 1326) % 32, t3: fn % 51, t2: fn % 26 };
}

export function fromCounters({ t1, t2, t3 }: ReducedTime): number {
  return 1326 * t1 + 51 * modulo(t3 - t2, 26) + t3;
}

/** The ciphers' 22-bit input COUNT (TS 43.020 annex C.1.2). */
export function cipherCount(fn: number): number {
  return (Math.floor(fn / 1326) << 11) | ((fn % 51) << 5) | (fn % 26);
}
