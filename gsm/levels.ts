// How measurements are reported (TS 45.008 §8.1.4, §8.2.4).

import { clamp } from "./numbers";

/** RXLEV, 0 to 63. */
export function rxLevel(dBm: number): number {
  return clamp(Math.floor(dBm + 111), 0, 63);
}

export function describeRxLevel(level: number): string {
  if (level === 0) return "0 (below -110 dBm)";
  return level === 63 ? "63 (above -48 dBm)" : `${level} (${level - 111} to ${level - 110} dBm)`;
}

/** RXQUAL, 0 to 7: each step doubles the bit error ratio, from 0.2 %. */
export function rxQuality(bitErrorRatio: number): number {
  return clamp(Math.floor(Math.log2(bitErrorRatio / 0.001)), 0, 7);
}

export function powerRatio(decibels: number): number {
  return 10 ** (decibels / 10);
}

export function amplitudeRatio(decibels: number): number {
  return 10 ** (decibels / 20);
}
