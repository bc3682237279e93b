// The six-tap settings of TS 45.005 §C.3, each in its first variant.

import { powerRatio } from "../../gsm/levels";
import type { FadingProfile } from "../interface/air";
import { SAMPLE_RATE } from "../phy/sampling";

export interface Tap {
  /** In samples. */
  readonly delay: number;
  /** The powers of a profile's taps add up to 1. */
  readonly amplitude: number;
  /** The share of the tap's power that does not fade. */
  readonly directShare: number;
}

/** §C.2: the Rice spectrum is a line of weight 0.91 over a classical spectrum of weight 0.41 / 2. */
const RICE = 0.91 / (0.91 + 0.41 / 2);

function taps(microseconds: number[], decibels: number[], firstDirectShare = 0): Tap[] {
  const total = decibels.reduce((sum, dB) => sum + powerRatio(dB), 0);
  return microseconds.map((delay, index) => ({
    delay: delay * 1e-6 * SAMPLE_RATE,
    amplitude: Math.sqrt(powerRatio(decibels[index]) / total),
    directShare: index === 0 ? firstDirectShare : 0,
  }));
}

export const PROFILES: Record<FadingProfile, readonly Tap[]> = {
  static: taps([0], [0], 1),
  RA: taps([0, 0.1, 0.2, 0.3, 0.4, 0.5], [0, -4, -8, -12, -16, -20], RICE),
  TU: taps([0, 0.2, 0.5, 1.6, 2.3, 5], [-3, 0, -2, -6, -8, -10]),
  HT: taps([0, 0.1, 0.3, 0.5, 15, 17.2], [0, -1.5, -4.5, -7.5, -8, -17.7]),
  EQ: taps([0, 3.2, 6.4, 9.6, 12.8, 16], [0, 0, 0, 0, 0, 0]),
};
