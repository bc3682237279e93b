// Resampling by any ratio, with a bank of windowed-sinc filters, one per fraction of a sample.

import { blackman, filterOnce, setFilterTap, sinc } from "./vector";

const TAPS = 32;
const PHASES = 256;

/**
 * bank: out, 256 × 32 × 2 f32.
 * bandwidth: the width of the band to keep, as a fraction of the input rate, at most 1.
 */
export function designResampler(bank: usize, bandwidth: f64): void {
  for (let phase = 0; phase < PHASES; phase++) {
    for (let tap = 0; tap < TAPS; tap++) {
      const t = <f64>(tap + 1 - TAPS / 2) - (phase + 0.5) / PHASES;
      setFilterTap(bank, phase * TAPS + tap, bandwidth * sinc(bandwidth * t) * blackman((2.0 * t) / TAPS));
    }
  }
}

/**
 * output: out, `count` samples: the input at positions `start`, `start + step` and so on.
 * The input must reach 16 samples beyond those positions on both sides.
 */
export function resample(output: usize, count: i32, input: usize, start: f64, step: f64, bank: usize): void {
  for (let i = 0; i < count; i++) {
    const position = <i32>((start + step * i) * PHASES);
    const first = position / PHASES + 1 - TAPS / 2;
    assert(first >= 0);
    const sample = filterOnce(input + 8 * first, bank + 8 * TAPS * (position & (PHASES - 1)), TAPS);
    v128.store_lane<u64>(output + 8 * i, sample, 0);
  }
}
