// What the SCH says: BSIC and frame number in 25 bits (TS 44.018 §9.1.30).
// Here they are one number with octet 1 lowest, which is also the order of transmission.

import { fromCounters } from "./time";

export function packSync(bsic: number, fn: number): number {
  const t1 = Math.floor(fn / 1326);
  const t3Reduced = ((fn % 51) - 1) / 10;
  const first = (bsic << 2) | (t1 >> 9);
  const second = (t1 >> 1) & 0xff;
  const third = ((t1 & 1) << 7) | ((fn % 26) << 2) | (t3Reduced >> 1);
  return first | (second << 8) | (third << 16) | ((t3Reduced & 1) << 24);
}

export function syncBsic(information: number): number {
  return (information >> 2) & 0x3f;
}

/** Returns -1 for counters that no frame has, which catches some of what slips past the parity. */
export function syncFrameNumber(information: number): number {
  const t1 = ((information & 3) << 9) | (((information >> 8) & 0xff) << 1) | ((information >> 23) & 1);
  const t2 = (information >> 18) & 0x1f;
  const t3 = 10 * ((((information >> 16) & 3) << 1) | (information >> 24)) + 1;
  return t2 < 26 && t3 < 51 ? fromCounters({ t1, t2, t3 }) : -1;
}

/** Common channels use the base station colour code as their training sequence (TS 45.002 §5.2.3). */
export function colourCode(bsic: number): number {
  return bsic & 7;
}
