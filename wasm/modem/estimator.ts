// The least-squares channel estimate: which taps turn the given symbols into what was received?

import { dot, get, set } from "../dsp/vector";
import { energy, pathResponse, symbolsI, symbolsQ } from "./front-end";
import { SAMPLES_PER_SYMBOL } from "./pulse";

/** Enough for the pulse and 16 µs of echoes. */
export const TAPS = 7;

/** A tap is kept only as far as its power exceeds this many times its own uncertainty. */
const SIGNIFICANCE: f32 = 1.5;
/** The linear model of GMSK is itself only good to about -25 dB. */
const MODEL_ERROR: f32 = 1e-3;

export const tapsI = memory.data(4 * TAPS, 4);
export const tapsQ = memory.data(4 * TAPS, 4);

/** The Cholesky factor of the sent symbols' correlation matrix, row by row. */
const factor = memory.data(4 * TAPS * TAPS, 4);
let sent: usize = 0;
let firstRow = 0;
let rows = 0;

/** Of the last fit, per symbol. */
export let signalPower: f32 = 0;
export let noisePower: f32 = 0;

/**
 * Say what was sent: symbols `from` to `from + count` of an f32 array. A value between -1 and 1
 * is an uncertain symbol's mean; its square still counts as 1, which makes the fit an EM step.
 */
export function assumeSent(symbols: usize, from: i32, count: i32): void {
  sent = symbols;
  firstRow = from + TAPS - 1;
  rows = count - TAPS + 1;
  for (let k = 0; k < TAPS; k++) {
    for (let m = 0; m <= k; m++) {
      let sum = m == k ? <f32>rows * (1.0 + 1e-4) : dot(sent + 4 * (firstRow - k), sent + 4 * (firstRow - m), rows);
      for (let j = 0; j < m; j++) sum -= get(factor, TAPS * k + j) * get(factor, TAPS * m + j);
      set(factor, TAPS * k + m, m == k ? sqrt(sum) : sum / get(factor, TAPS * m + m));
    }
  }
}

/** Solves the normal equations for one of I and Q. Returns the energy that the taps explain. */
function solve(taps: usize, received: usize): f32 {
  let explained: f32 = 0;
  for (let k = 0; k < TAPS; k++) {
    let sum = dot(received + 4 * firstRow, sent + 4 * (firstRow - k), rows);
    for (let j = 0; j < k; j++) sum -= get(factor, TAPS * k + j) * get(taps, j);
    sum /= get(factor, TAPS * k + k);
    set(taps, k, sum);
    explained += sum * sum;
  }
  for (let k = TAPS - 1; k >= 0; k--) {
    let sum = get(taps, k);
    for (let j = k + 1; j < TAPS; j++) sum -= get(factor, TAPS * j + k) * get(taps, j);
    set(taps, k, sum / get(factor, TAPS * k + k));
  }
  return explained;
}

/** Fit the taps, the first at a delay of `window` symbols. Returns signal over noise, as a power ratio. */
export function fitTaps(window: i32): f32 {
  const total = max<f32>(energy(firstRow + window, rows), 1e-12);
  const explained = solve(tapsI, symbolsI + 4 * window) + solve(tapsQ, symbolsQ + 4 * window);
  noisePower = max(total - explained, MODEL_ERROR * total) / <f32>(rows - TAPS);
  signalPower = max(total / <f32>rows - noisePower, MODEL_ERROR * noisePower);
  return signalPower / noisePower;
}

export function tapPower(k: i32): f32 {
  return get(tapsI, k) * get(tapsI, k) + get(tapsQ, k) * get(tapsQ, k);
}

/** Fade out the taps that are mostly noise. A short channel then costs neither sensitivity nor trellis states. */
export function shrinkTaps(): void {
  const uncertainty = (SIGNIFICANCE * noisePower) / <f32>rows + MODEL_ERROR * signalPower;
  for (let k = 0; k < TAPS; k++) {
    const weight: f32 = tapPower(k) > uncertainty ? 1.0 - uncertainty / tapPower(k) : 0;
    set(tapsI, k, get(tapsI, k) * weight);
    set(tapsQ, k, get(tapsQ, k) * weight);
  }
}

/** How well the taps match one path that arrives `lag` samples after the first tap. */
function pathMatch(lag: i32): f32 {
  let i: f32 = 0;
  let q: f32 = 0;
  // Horner's rule gives tap k back the k quarter turns that the front end took out.
  for (let k = TAPS - 1; k >= 0; k--) {
    const weight = pathResponse(SAMPLES_PER_SYMBOL * k - lag);
    const turnedI = -q;
    q = i + weight * get(tapsQ, k);
    i = turnedI + weight * get(tapsI, k);
  }
  return i * i + q * q;
}

/** The delay of the strongest path, in symbols after the first tap. */
export function strongestPathDelay(): f32 {
  let best = 0;
  let peak: f32 = 0;
  for (let lag = 0; lag <= SAMPLES_PER_SYMBOL * (TAPS - 1); lag++) {
    const match = pathMatch(lag);
    if (match > peak) {
      best = lag;
      peak = match;
    }
  }
  const before = pathMatch(best - 1);
  const after = pathMatch(best + 1);
  const curvature: f32 = 2.0 * peak - before - after;
  const fraction: f32 = curvature > 0 ? max<f32>(-1, min<f32>(1, (after - before) / (curvature + curvature))) : 0;
  return (<f32>best + fraction) / <f32>SAMPLES_PER_SYMBOL;
}
