import { dot, get, get4, multiplyComplex, set, set4 } from "./vector";

export function meanPower(iq: usize, count: i32): f32 {
  return dot(iq, iq, 2 * count) / <f32>count;
}

/** Shift `count` samples in frequency, in place. `count` is even; the first sample keeps its phase. */
export function rotate(iq: usize, count: i32, radiansPerSample: f64): void {
  assert((count & 1) == 0);
  const cos2 = <f32>Math.cos(2.0 * radiansPerSample);
  const sin2 = <f32>Math.sin(2.0 * radiansPerSample);
  const step = f32x4(cos2, sin2, cos2, sin2);
  let phasors = f32x4(1, 0, <f32>Math.cos(radiansPerSample), <f32>Math.sin(radiansPerSample));
  for (let at = iq; at < iq + 8 * count; at += 16) {
    v128.store(at, multiplyComplex(v128.load(at), phasors));
    phasors = multiplyComplex(phasors, step);
  }
}

const OFFSET_MEMORY_SAMPLES: f32 = 50000;

/**
 * Take a radio's DC offset out of `count` samples, an even number, in place.
 * state: in and out, three f32, zero at first: the offset so far and how many samples it rests on.
 */
export function removeOffset(iq: usize, count: i32, state: usize): void {
  assert((count & 1) == 0);
  let sums = f32x4.splat(0);
  for (let i = 0; i < 2 * count; i += 4) sums = f32x4.add(sums, get4(iq, i));
  const sumI = f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 2);
  const sumQ = f32x4.extract_lane(sums, 1) + f32x4.extract_lane(sums, 3);
  if (isFinite(sumI + sumQ)) {
    const weight = get(state, 2);
    set(state, 0, (get(state, 0) * weight + sumI) / (weight + <f32>count));
    set(state, 1, (get(state, 1) * weight + sumQ) / (weight + <f32>count));
    set(state, 2, min(weight + <f32>count, OFFSET_MEMORY_SAMPLES));
  }
  const offset = v128.load64_splat(state);
  for (let i = 0; i < 2 * count; i += 4) set4(iq, i, f32x4.sub(get4(iq, i), offset));
}

/**
 * A converter's integers to samples. iq: out, `count` samples, a multiple of 4. integers: in, as many pairs of i16.
 * Returns the largest magnitude among the integers.
 */
export function fromIntegers(iq: usize, integers: usize, count: i32, scale: f32): i32 {
  assert((count & 3) == 0);
  const factor = f32x4.splat(scale);
  let peaks = i16x8.splat(0);
  for (let i = 0; i < 2 * count; i += 8) {
    const values = v128.load(integers + 2 * i);
    peaks = i16x8.max_u(peaks, i16x8.abs(values));
    set4(iq, i, f32x4.mul(factor, f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(values))));
    set4(iq, i + 4, f32x4.mul(factor, f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_s(values))));
  }
  peaks = i16x8.max_u(peaks, v128.shuffle<u32>(peaks, peaks, 2, 3, 0, 1));
  peaks = i16x8.max_u(peaks, v128.shuffle<u32>(peaks, peaks, 1, 0, 3, 2));
  return max<i32>(i16x8.extract_lane_u(peaks, 0), i16x8.extract_lane_u(peaks, 1));
}

/** Adding 1.5 × 2²³ rounds a float to a whole number, which is then the low bits of the sum. */
function rounded(values: v128): v128 {
  const shift = f32x4.splat(12582912);
  return i32x4.sub(f32x4.add(values, shift), shift);
}

/** The way back, to the nearest integer within 16 bits. `count` is a multiple of 4. */
export function toIntegers(integers: usize, iq: usize, count: i32, scale: f32): void {
  assert((count & 3) == 0);
  const factor = f32x4.splat(scale);
  for (let i = 0; i < 2 * count; i += 8) {
    const first = rounded(f32x4.mul(factor, get4(iq, i)));
    v128.store(integers + 2 * i, i16x8.narrow_i32x4_s(first, rounded(f32x4.mul(factor, get4(iq, i + 4)))));
  }
}
