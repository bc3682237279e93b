import { dot, get, multiplyComplex, set } from "./vector";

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
 * Take a radio's DC offset out of `count` samples, in place.
 * state: in and out, three f32, zero at first: the offset so far and how many samples it rests on.
 */
export function removeOffset(iq: usize, count: i32, state: usize): void {
  let sumI: f32 = 0;
  let sumQ: f32 = 0;
  for (let i = 0; i < count; i++) {
    sumI += get(iq, 2 * i);
    sumQ += get(iq, 2 * i + 1);
  }
  if (isFinite(sumI + sumQ)) {
    const weight = get(state, 2);
    set(state, 0, (get(state, 0) * weight + sumI) / (weight + <f32>count));
    set(state, 1, (get(state, 1) * weight + sumQ) / (weight + <f32>count));
    set(state, 2, min(weight + <f32>count, OFFSET_MEMORY_SAMPLES));
  }
  for (let i = 0; i < 2 * count; i++) set(iq, i, get(iq, i) - get(state, i & 1));
}
