// Finding the frequency correction burst: after the front end, an on-frequency one is a constant.

import { dot, get } from "../dsp/vector";
import { energy, extractSymbols, level, symbolsI, symbolsQ } from "./front-end";
import { BURST_BITS } from "./bursts";
import { SYMBOL_RATE } from "./pulse";
import { FREQUENCY, LEVEL, setReport } from "./report";

/** Random GMSK has forgotten its phase after this many symbols; a tone has not. */
const LAG = 3;
const TERMS = BURST_BITS - LAG;
/** The share of the energy that must keep its phase: a signal-to-noise ratio of about -2 dB. */
const COHERENCE: f32 = 0.4;
const MAX_OFFSET_HZ: f32 = 24000;
/** Symbols left out at each end when measuring, as the position is not exact. */
const EDGE = 8;

function productI(n: i32): f32 {
  return get(symbolsI, n + LAG) * get(symbolsI, n) + get(symbolsQ, n + LAG) * get(symbolsQ, n);
}

function productQ(n: i32): f32 {
  return get(symbolsQ, n + LAG) * get(symbolsI, n) - get(symbolsI, n + LAG) * get(symbolsQ, n);
}

/** Improve `turn`, in radians per symbol, from the phase gained over `lag` symbols. */
function refine(turn: f32, start: i32, lag: i32): f32 {
  const i = symbolsI + 4 * (start + EDGE);
  const q = symbolsQ + 4 * (start + EDGE);
  const count = BURST_BITS - 2 * EDGE - lag;
  const real = dot(i + 4 * lag, i, count) + dot(q + 4 * lag, q, count);
  const imaginary = dot(q + 4 * lag, i, count) - dot(i + 4 * lag, q, count);
  const error = Mathf.atan2(imaginary, real) - turn * <f32>lag;
  return turn + (error - 2.0 * Mathf.PI * nearest<f32>(error / (2.0 * Mathf.PI))) / <f32>lag;
}

/**
 * Look for a frequency correction burst that starts 0 to `latest` symbols after `iq`, up to
 * 24 kHz off. Reads 4 × (latest + 155) samples. Returns its start, good to about ten symbols, and
 * reports level and frequency; or returns -1.
 */
export function findFrequencyBurst(iq: usize, latest: i32): i32 {
  if (!extractSymbols(iq, 0, latest + BURST_BITS + 1)) return -1;

  let sumI = 0.0;
  let sumQ = 0.0;
  let power = <f64>energy(0, TERMS);
  for (let n = 0; n < TERMS; n++) {
    sumI += productI(n);
    sumQ += productQ(n);
  }
  let best = -1;
  // Not zero, or rounding errors would make a tone of silence.
  let bestScore = 1e-4;
  for (let start = 0; start <= latest; start++) {
    const score = Math.sqrt(sumI * sumI + sumQ * sumQ) - COHERENCE * power;
    if (score > bestScore) {
      best = start;
      bestScore = score;
    }
    sumI += productI(start + TERMS) - productI(start);
    sumQ += productQ(start + TERMS) - productQ(start);
    power += energy(start + TERMS, 1) - energy(start, 1);
  }
  if (best < 0) return -1;

  let turn: f32 = 0;
  for (let lag = 1; lag <= 64; lag *= 4) turn = refine(turn, best, lag);
  const offset = (turn * <f32>SYMBOL_RATE) / (2.0 * Mathf.PI);
  if (abs(offset) > MAX_OFFSET_HZ) return -1;
  setReport(FREQUENCY, offset);
  setReport(LEVEL, level(best, BURST_BITS));
  return best;
}
