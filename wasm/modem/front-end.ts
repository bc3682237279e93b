// From samples to one complex value per symbol, with GMSK's quarter turn per symbol taken out.
// After that, y[n] = Σ h[k] a[n - k] + white noise, where a is +1 for bit 0 and -1 for bit 1.

import { addProduct, dot, get, set4, setFilterTap, sumLanes } from "../dsp/vector";
import { FIRST_BIT_SAMPLE, laurentPulse, SAMPLES_PER_SYMBOL } from "./pulse";
import { decibels } from "./report";

/** Symbols before the timeslot's start that can be held. */
const LEAD = 40;
const CAPACITY = 1500;

/** I and Q of symbol n are at index n of these arrays; n may be negative. */
export const symbolsI = memory.data(4 * (LEAD + CAPACITY), 16) + 4 * LEAD;
export const symbolsQ = memory.data(4 * (LEAD + CAPACITY), 16) + 4 * LEAD;

const FILTER_TAPS = 24;
/** A bit's Laurent pulse peaks half a symbol after its frequency pulse. */
const FILTER_CENTRE = FIRST_BIT_SAMPLE + SAMPLES_PER_SYMBOL / 2;
const ROLL_OFF = 0.3;

/** Root raised cosine, so that noise stays white at one sample per symbol. */
function receivePulse(t: f64): f64 {
  if (t == 0) return 1.0 + ROLL_OFF * (4.0 / Math.PI - 1.0);
  const x = 4.0 * ROLL_OFF * t;
  return (
    (Math.sin(Math.PI * t * (1.0 - ROLL_OFF)) + x * Math.cos(Math.PI * t * (1.0 + ROLL_OFF))) /
    (Math.PI * t * (1.0 - x * x))
  );
}

const filter = memory.data(FILTER_TAPS * 8, 16);
for (let tap = 0; tap <= 2 * FILTER_CENTRE; tap++) {
  setFilterTap(filter, tap, receivePulse(<f64>(tap - FILTER_CENTRE) / SAMPLES_PER_SYMBOL) / SAMPLES_PER_SYMBOL);
}

/** The magnitude of a single path's impulse response, `lag` samples from its peak. It is slow: for tables. */
export function pathResponse(lag: i32): f32 {
  let sum = 0.0;
  for (let tap = 0; tap < FILTER_TAPS; tap++) {
    sum += get(filter, 2 * tap) * laurentPulse(<f64>(lag + tap - FILTER_CENTRE) / SAMPLES_PER_SYMBOL);
  }
  return <f32>sum;
}

/** The filter's outputs, I and Q in turn. */
const filtered = memory.data(8 * (LEAD + CAPACITY), 16);
let scale: f32 = 1;

/** Four taps of the filter, from tap `first` on. The lanes are I, Q, I and Q. */
function fourTaps(samples: usize, first: i32): v128 {
  const early = f32x4.mul(v128.load(samples + 8 * first), v128.load(filter + 8 * first));
  return addProduct(early, v128.load(samples + 8 * first, 16), v128.load(filter + 8 * first, 16));
}

/** Returns the largest component, or NaN if any is not finite. */
function filterSymbols(samples: usize, count: i32): f32 {
  let peak = f32x4.splat(0);
  let poison = f32x4.splat(0);
  for (let n = 0; n < count; n++, samples += 8 * SAMPLES_PER_SYMBOL) {
    const early = f32x4.add(f32x4.add(fourTaps(samples, 0), fourTaps(samples, 4)), fourTaps(samples, 8));
    const late = f32x4.add(f32x4.add(fourTaps(samples, 12), fourTaps(samples, 16)), fourTaps(samples, 20));
    const halves = f32x4.add(early, late);
    const symbol = f32x4.add(halves, v128.shuffle<f32>(halves, halves, 2, 3, 0, 1));
    v128.store_lane<u64>(filtered + 8 * n, symbol, 0);
    peak = f32x4.pmax(peak, f32x4.abs(symbol));
    poison = f32x4.add(poison, f32x4.sub(symbol, symbol));
  }
  memory.fill(filtered + 8 * count, 0, 3 * 8);
  return max(f32x4.extract_lane(peak, 0), f32x4.extract_lane(peak, 1)) + sumLanes(poison);
}

/**
 * Fill symbols `from` to `to` (exclusive), scaled so that the largest component is 1.
 * Symbol n is made of samples 4n to 4n + 23. Returns false for silence or non-finite input.
 */
export function extractSymbols(iq: usize, from: i32, to: i32): bool {
  assert(from >= -LEAD && to + 3 <= CAPACITY);
  const peak = filterSymbols(iq + 8 * SAMPLES_PER_SYMBOL * from, to - from);
  if (!(peak > 1e-35 && peak < 1e35)) return false;
  scale = 1.0 / peak;
  // Four symbols in a row are multiplied by 1, -j, -1 and j.
  const signsI = f32x4(scale, scale, -scale, -scale);
  const signsQ = f32x4(scale, -scale, -scale, scale);
  for (let n = from, at = filtered; n < to; n += 4, at += 32) {
    const first = v128.load(at);
    const second = v128.load(at, 16);
    set4(symbolsI, n, f32x4.mul(signsI, v128.shuffle<f32>(first, second, 0, 3, 4, 7)));
    set4(symbolsQ, n, f32x4.mul(signsQ, v128.shuffle<f32>(first, second, 1, 2, 5, 6)));
  }
  return true;
}

export function energy(from: i32, count: i32): f32 {
  return dot(symbolsI + 4 * from, symbolsI + 4 * from, count) + dot(symbolsQ + 4 * from, symbolsQ + 4 * from, count);
}

/** The mean power of `count` symbols as they were received, dBFS. */
export function level(from: i32, count: i32): f32 {
  return decibels(energy(from, count) / <f32>count) - 2.0 * decibels(scale);
}
