// From samples to one complex value per symbol, with GMSK's quarter turn per symbol taken out.
// After that, y[n] = Σ h[k] a[n - k] + white noise, where a is +1 for bit 0 and -1 for bit 1.

import { dot, filterOnce, get, set, setFilterTap } from "../dsp/vector";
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

const PATH_REACH = 32;
const pathResponses = memory.data(4 * (2 * PATH_REACH + 1), 4) + 4 * PATH_REACH;
for (let lag = -PATH_REACH; lag <= PATH_REACH; lag++) {
  let sum = 0.0;
  for (let tap = 0; tap < FILTER_TAPS; tap++) {
    sum += get(filter, 2 * tap) * laurentPulse(<f64>(lag + tap - FILTER_CENTRE) / SAMPLES_PER_SYMBOL);
  }
  set(pathResponses, lag, <f32>sum);
}

/** The magnitude of a single path's impulse response, `lag` samples from its peak. */
export function pathResponse(lag: i32): f32 {
  return abs(lag) <= PATH_REACH ? get(pathResponses, lag) : 0;
}

let scale: f32 = 1;

/**
 * Fill symbols `from` to `to` (exclusive), scaled so that the largest component is 1.
 * Symbol n is made of samples 4n to 4n + 23. Returns false for silence or non-finite input.
 */
export function extractSymbols(iq: usize, from: i32, to: i32): bool {
  assert(from >= -LEAD && to <= CAPACITY);
  let peak: f32 = 0;
  for (let n = from; n < to; n++) {
    const filtered = filterOnce(iq + 8 * SAMPLES_PER_SYMBOL * n, filter, FILTER_TAPS);
    const i = f32x4.extract_lane(filtered, 0);
    const q = f32x4.extract_lane(filtered, 1);
    const sign: f32 = n & 2 ? -1 : 1;
    set(symbolsI, n, sign * (n & 1 ? q : i));
    set(symbolsQ, n, sign * (n & 1 ? -i : q));
    peak = max(peak, max(abs(i), abs(q)));
  }
  if (!(peak > 1e-35 && peak < 1e35)) return false;
  scale = 1.0 / peak;
  for (let n = from; n < to; n++) {
    set(symbolsI, n, get(symbolsI, n) * scale);
    set(symbolsQ, n, get(symbolsQ, n) * scale);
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
