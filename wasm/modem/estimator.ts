// The least-squares channel estimate: which taps turn the given symbols into what was received?
//
// Four streams are fitted at once, one per lane: I and Q of the previous symbol, and I and Q of the
// present one. The last two are the channel. What is left of all four tells the whitener about the noise.

import { dot4, get, get4, set, set4, spread, subtractProduct } from "../dsp/vector";
import { symbolsI, symbolsQ } from "./front-end";

/** Enough for the pulse and 16 µs of echoes. */
export const TAPS = 7;
export const STREAMS = 4;
export const PRESENT_I = 2;
export const PRESENT_Q = 3;

/** A tap is kept only as far as its power exceeds this many times its own uncertainty. */
const SIGNIFICANCE: f32 = 1.7;
/** The linear model of GMSK is itself only good to about -25 dB. */
const MODEL_ERROR: f32 = 1e-3;

/** Per tap, a vector of its value in each stream. */
export const streamTaps = memory.data(16 * TAPS, 16);
/** Per stream, a vector of its residue's covariance with each stream's. */
export const covariance = memory.data(16 * STREAMS, 16);
/** The channel, with the taps that are mostly noise faded out. */
export const tapsI = memory.data(4 * TAPS, 4);
export const tapsQ = memory.data(4 * TAPS, 4);

/** The delay of the first tap, in symbols. */
export let window = 0;
/** Of the last fit, per symbol. */
export let signalPower: f32 = 0;
export let noisePower: f32 = 0;

/** Each row is one equation: a received symbol, all of whose `TAPS` causes are among those sent. */
export let firstRow = 0;
export let rows = 0;
/** The symbol sent at the first row. */
export let sent: usize = 0;

const ROW = 8;
/** The sent symbols' correlation matrix, and its Cholesky factor with the diagonal inverted. Both are lower halves. */
const correlation = memory.data(4 * ROW * TAPS, 16);
const factor = memory.data(4 * ROW * TAPS, 16);

/** The sums for taps k and m are those for k - 1 and m - 1, but for one term at each end. */
function correlateSent(): void {
  for (let k = 0; k < TAPS; k += 4) {
    const first = sent - 4 * k;
    set4(correlation, k, dot4(sent, first, first - 4, first - 8, k == 0 ? first - 12 : first, rows));
  }
  for (let lag = 1; lag < TAPS; lag++) {
    let sum = get(correlation, lag);
    for (let m = 0, k = lag; k < TAPS; m++, k++) {
      if (m > 0) sum += get(sent, -k) * get(sent, -m) - get(sent, rows - k) * get(sent, rows - m);
      set(correlation, ROW * k + m, sum);
    }
  }
}

/**
 * Say what was sent: symbols `from` to `from + count` of an f32 array. A value between -1 and 1
 * is an uncertain symbol's mean; its square still counts as 1, which makes the fit an EM step.
 */
export function assumeSent(symbols: usize, from: i32, count: i32): void {
  firstRow = from + TAPS - 1;
  rows = count - TAPS + 1;
  sent = symbols + 4 * firstRow;
  correlateSent();
  for (let k = 0; k < TAPS; k++) {
    let diagonal = <f32>rows * (1.0 + 1e-4);
    for (let m = 0; m < k; m++) {
      let sum = get(correlation, ROW * k + m);
      for (let j = 0; j < m; j++) sum -= get(factor, ROW * k + j) * get(factor, ROW * m + j);
      sum *= get(factor, ROW * m + m);
      set(factor, ROW * k + m, sum);
      diagonal -= sum * sum;
    }
    set(factor, ROW * k + k, 1.0 / sqrt(diagonal));
  }
}

/**
 * Forward substitution, in place, on one vector per tap. It turns correlations with the sent symbols
 * into independent parts, whose squares add up to the energy that the fit explains.
 */
export function decorrelate(vectors: usize): void {
  for (let k = 0; k < TAPS; k++) {
    let sum = get4(vectors, 4 * k);
    for (let j = 0; j < k; j++) sum = subtractProduct(sum, spread(factor, ROW * k + j), get4(vectors, 4 * j));
    set4(vectors, 4 * k, f32x4.mul(sum, spread(factor, ROW * k + k)));
  }
}

/** Back substitution, which turns those parts into taps. */
function solve(vectors: usize): void {
  for (let k = TAPS - 1; k >= 0; k--) {
    let sum = get4(vectors, 4 * k);
    for (let j = k + 1; j < TAPS; j++) sum = subtractProduct(sum, spread(factor, ROW * j + k), get4(vectors, 4 * j));
    set4(vectors, 4 * k, f32x4.mul(sum, spread(factor, ROW * k + k)));
  }
}

/** Fit the taps, the first at a delay of `delay` symbols. */
export function fitTaps(delay: i32): void {
  window = delay;
  const i = symbolsI + 4 * (firstRow + delay);
  const q = symbolsQ + 4 * (firstRow + delay);
  for (let k = 0; k < TAPS; k++) set4(streamTaps, 4 * k, dot4(sent - 4 * k, i - 4, q - 4, i, q, rows));
  decorrelate(streamTaps);

  let total: f32 = 1e-12;
  for (let stream = 0; stream < STREAMS; stream++) {
    let sum = dot4((stream & 1 ? q : i) - (stream < PRESENT_I ? 4 : 0), i - 4, q - 4, i, q, rows);
    set4(covariance, 4 * stream, sum);
    if (stream >= PRESENT_I) total += variance(stream);
    for (let k = 0; k < TAPS; k++)
      sum = subtractProduct(sum, spread(streamTaps, 4 * k + stream), get4(streamTaps, 4 * k));
    set4(covariance, 4 * stream, f32x4.div(sum, f32x4.splat(<f32>(rows - TAPS))));
  }
  solve(streamTaps);

  const power = total / <f32>rows;
  noisePower = max(variance(PRESENT_I) + variance(PRESENT_Q), MODEL_ERROR * power);
  signalPower = max(power - noisePower, MODEL_ERROR * noisePower);
  for (let k = 0; k < TAPS; k++) {
    set(tapsI, k, get(streamTaps, 4 * k + PRESENT_I));
    set(tapsQ, k, get(streamTaps, 4 * k + PRESENT_Q));
  }
  shrinkTaps(tapsI, tapsQ, noisePower);
}

function variance(stream: i32): f32 {
  return get(covariance, 4 * stream + stream);
}

export function tapPower(k: i32): f32 {
  return get(tapsI, k) * get(tapsI, k) + get(tapsQ, k) * get(tapsQ, k);
}

/** Fade out the taps that are mostly noise. A short channel then costs neither sensitivity nor trellis states. */
export function shrinkTaps(first: usize, second: usize, noise: f32): void {
  const uncertainty = (SIGNIFICANCE * noise) / <f32>rows;
  for (let k = 0; k < TAPS; k++) {
    const power = get(first, k) * get(first, k) + get(second, k) * get(second, k);
    const weight: f32 = power > uncertainty ? 1.0 - uncertainty / power : 0;
    set(first, k, get(first, k) * weight);
    set(second, k, get(second, k) * weight);
  }
}
