// What drives the vocal tract, 5 ms at a time: an echo of its own past, one pitch period back, plus
// 13 evenly spaced pulses (TS 46.010 §5.2.11 to §5.2.18, §5.3.1, §5.3.2).

import { add, at, correlate, headroom, largestMagnitude, multiply, multiplyRounded, put, saturate } from "./arithmetic";

export const SUBFRAME_SAMPLES = 40;
export const SHORTEST_LAG = 40;
export const LONGEST_LAG = 120;
const PULSES = 13;

// A subframe's codes, in the order in which they are sent.
export const LAG = 0;
const GAIN = 1;
const GRID = 2;
const PEAK = 3;
const FIRST_PULSE = 4;
export const SUBFRAME_CODES = FIRST_PULSE + PULSES;
const HEAD_BITS: StaticArray<i32> = [7, 2, 2, 6];

export function codeBits(index: i32): i32 {
  return index < FIRST_PULSE ? HEAD_BITS[index] : 3;
}

/** Tables 5.3 to 5.6. */
const GAIN_LIMITS: StaticArray<i32> = [6554, 16384, 26214];
const GAINS: StaticArray<i32> = [3277, 11469, 21299, 32767];
const WEIGHTING = memory.data<i16>([-134, -374, 0, 2054, 5741, 8192, 5741, 2054, 0, -374, -134]);
const INVERSE_MANTISSAS: StaticArray<i32> = [29128, 26215, 23832, 21846, 20165, 18725, 17476, 16384];
const MANTISSAS: StaticArray<i32> = [18431, 20479, 22527, 24575, 26623, 28671, 30719, 32767];

const WEIGHTING_REACH = 5;
const scaled = memory.data(2 * SUBFRAME_SAMPLES, 16);
/** With zeros on both sides. */
const unpredicted = memory.data(2 * (SUBFRAME_SAMPLES + 2 * WEIGHTING_REACH), 2) + 2 * WEIGHTING_REACH;
const weighted = memory.data(2 * SUBFRAME_SAMPLES, 2);

/** §5.2.11 */
function findPitch(codes: usize, residual: usize, history: usize): void {
  const peak = largestMagnitude(residual, SUBFRAME_SAMPLES);
  const scale = peak == 0 ? 0 : max(0, 6 - headroom(peak << 16));
  for (let k = 0; k < SUBFRAME_SAMPLES; k++) put(scaled, k, at(residual, k) >> scale);
  let best = 0;
  let lag = SHORTEST_LAG;
  for (let candidate = SHORTEST_LAG; candidate <= LONGEST_LAG; candidate++) {
    const match = correlate(scaled, history - 2 * candidate, SUBFRAME_SAMPLES);
    if (match > best) {
      best = match;
      lag = candidate;
    }
  }
  for (let k = 0; k < SUBFRAME_SAMPLES; k++) put(scaled, k, at(history, k - lag) >> 3);
  const match = (best << 1) >> (6 - scale);
  const power = correlate(scaled, scaled, SUBFRAME_SAMPLES) << 1;
  const shift = headroom(power);
  let gain = match > 0 && match >= power ? 3 : 0;
  while (match > 0 && gain < 3 && (match << shift) >> 16 > multiply((power << shift) >> 16, GAIN_LIMITS[gain])) gain++;
  put(codes, LAG, lag);
  put(codes, GAIN, gain);
}

function predicted(codes: usize, history: usize, k: i32): i32 {
  return multiplyRounded(GAINS[at(codes, GAIN)], at(history, k - at(codes, LAG)));
}

/** §5.2.14: of the four ways to take every third sample, the one with the most energy. */
function findGrid(): i32 {
  let best = 0;
  let most = 0;
  for (let grid = 0; grid < 4; grid++) {
    let energy = 0;
    for (let i = 0; i < PULSES; i++) energy += (at(weighted, grid + 3 * i) >> 2) * (at(weighted, grid + 3 * i) >> 2);
    if (energy > most) {
      most = energy;
      best = grid;
    }
  }
  return best;
}

/** §5.2.15: the peak's code is a small float. This is its exponent × 8, plus its mantissa without the leading one. */
function normalised(peakCode: i32): i32 {
  if (peakCode > 15) return peakCode - 8;
  if (peakCode == 0) return -4 * 8 + 7;
  const shift = clz(peakCode) - 28;
  return -8 * shift + ((((peakCode + 1) << shift) - 1) & 7);
}

/** codes: out, 17 i16. residual: in, a subframe. history: in, with the 120 samples before it. */
export function encodeSubframe(codes: usize, residual: usize, history: usize): void {
  findPitch(codes, residual, history);
  for (let k = 0; k < SUBFRAME_SAMPLES; k++) put(unpredicted, k, add(at(residual, k), -predicted(codes, history, k)));
  for (let k = 0; k < SUBFRAME_SAMPLES; k++) {
    put(
      weighted,
      k,
      saturate((4096 + correlate(unpredicted + 2 * (k - WEIGHTING_REACH), WEIGHTING, 2 * WEIGHTING_REACH + 1)) >> 13),
    );
  }
  const grid = findGrid();
  const peak = largestMagnitude(weighted + 2 * grid, PULSES, 3);
  const exponent = 32 - clz(peak >> 9);
  put(codes, GRID, grid);
  put(codes, PEAK, (peak >> (exponent + 5)) + 8 * exponent);
  const size = normalised(at(codes, PEAK));
  for (let i = 0; i < PULSES; i++) {
    const pulse = <i32>(<i16>(at(weighted, grid + 3 * i) << (6 - (size >> 3))));
    put(codes, FIRST_PULSE + i, (multiply(pulse, INVERSE_MANTISSAS[size & 7]) >> 12) + 4);
  }
}

/** history: in and out; the subframe is written after the 120 samples before it. */
export function decodeSubframe(history: usize, codes: usize): void {
  for (let k = 0; k < SUBFRAME_SAMPLES; k++) put(history, k, predicted(codes, history, k));
  const size = normalised(at(codes, PEAK));
  const shift = 6 - (size >> 3);
  for (let i = 0; i < PULSES; i++) {
    const k = at(codes, GRID) + 3 * i;
    const pulse = multiplyRounded(MANTISSAS[size & 7], (2 * at(codes, FIRST_PULSE + i) - 7) << 12);
    put(history, k, add(at(history, k), add(pulse, (1 << shift) >> 1) >> shift));
  }
}
