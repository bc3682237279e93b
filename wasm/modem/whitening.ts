// Single-antenna interference cancellation, by widely linear whitening.
//
// GMSK's symbols are real, so an interferer fills only one of the two dimensions that I and Q give. Taken as two
// real streams, its I and Q can largely be predicted from each other and from the symbol before. The whitener
// subtracts that prediction, and scales the two errors that remain to a variance of 1. Thermal noise cannot be
// predicted, and trying would only add the estimate's errors, so the whitener acts as far as the evidence goes.

import { addProduct, get, get4, set, set4, subtractProduct, sumLanes } from "../dsp/vector";
import {
  covariance,
  noisePower,
  PRESENT_I,
  PRESENT_Q,
  rows,
  shrinkTaps,
  signalPower,
  STREAMS,
  streamTaps,
  TAPS,
  window,
} from "./estimator";
import { symbolsI, symbolsQ } from "./front-end";
import { BURST_BITS } from "./bursts";

/** Twice the log-likelihood ratio at which the covariance is half trusted, and how softly that sets in. */
const EVIDENCE_NEEDED: f32 = 20;
const EVIDENCE_WIDTH: f32 = 2;
/** This bounds the cancellation to about 21 dB. */
const MOST_TRUST: f32 = 0.993;
/** White noise that is always assumed, as a share of the signal, or the whitener would chase the model's own error. */
const NOISE_FLOOR: f32 = 0.003;
/** Behind the whitener: 1 in each output. */
const WHITE_NOISE_POWER: f32 = 2;

export const WHITE_BYTES = 4 * (BURST_BITS + TAPS + 4);
/** The two outputs. Element 0 is where the burst's first symbol meets the first tap. */
export const whiteA = memory.data(WHITE_BYTES, 16);
export const whiteB = memory.data(WHITE_BYTES, 16);
/** The channel as each output sees it. */
export const whiteTapsA = memory.data(4 * TAPS, 4);
export const whiteTapsB = memory.data(4 * TAPS, 4);

/** Per stream, a vector: the weights of the four streams in its prediction error. */
const filters = memory.data(16 * STREAMS, 16);
const remaining = memory.data(16 * STREAMS, 16);
const IDENTITY = memory.data<f32>([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1], 16);

function errorVariance(stream: i32): f32 {
  return get(remaining, 4 * stream + stream);
}

/** Predict each stream from those before it, by Gaussian elimination on `trust` × the covariance, plus white noise. */
function designFilters(trust: f32): void {
  const white = f32x4.splat(0.5 * ((1.0 - trust) * noisePower + NOISE_FLOOR * signalPower));
  for (let row = 0; row < 4 * STREAMS; row += 4) {
    set4(filters, row, get4(IDENTITY, row));
    set4(remaining, row, addProduct(f32x4.mul(white, get4(IDENTITY, row)), f32x4.splat(trust), get4(covariance, row)));
  }
  for (let pivot = 0; pivot < STREAMS - 1; pivot++) {
    for (let row = 4 * (pivot + 1); row < 4 * STREAMS; row += 4) {
      const share = f32x4.splat(get(remaining, row + pivot) / errorVariance(pivot));
      set4(remaining, row, subtractProduct(get4(remaining, row), share, get4(remaining, 4 * pivot)));
      set4(filters, row, subtractProduct(get4(filters, row), share, get4(filters, 4 * pivot)));
    }
  }
}

/** From 0 to nearly 1, by the likelihood ratio of predictable noise against white. */
function trustInCovariance(): f32 {
  designFilters(MOST_TRUST);
  const white: f32 = 0.5 * (noisePower + NOISE_FLOOR * signalPower);
  const gain = (white / errorVariance(PRESENT_I)) * (white / errorVariance(PRESENT_Q));
  const evidence = <f32>(rows - TAPS) * Mathf.log(gain);
  return MOST_TRUST / (1.0 + Mathf.exp((EVIDENCE_NEEDED - evidence) / EVIDENCE_WIDTH));
}

function weightsOf(stream: i32): v128 {
  return f32x4.div(get4(filters, 4 * stream), f32x4.splat(sqrt(errorVariance(stream))));
}

function applyWeights(output: usize, weights: v128, length: i32): void {
  const previousI = f32x4.splat(f32x4.extract_lane(weights, 0));
  const previousQ = f32x4.splat(f32x4.extract_lane(weights, 1));
  const presentI = f32x4.splat(f32x4.extract_lane(weights, 2));
  const presentQ = f32x4.splat(f32x4.extract_lane(weights, 3));
  const i = symbolsI + 4 * window;
  const q = symbolsQ + 4 * window;
  for (let n = 0; n < length + TAPS - 1; n += 4) {
    const previous = addProduct(f32x4.mul(previousI, get4(i, n - 1)), previousQ, get4(q, n - 1));
    set4(output, n, addProduct(addProduct(previous, presentI, get4(i, n)), presentQ, get4(q, n)));
  }
}

function applyFilter(output: usize, taps: usize, stream: i32, length: i32): void {
  const weights = weightsOf(stream);
  for (let k = 0; k < TAPS; k++) set(taps, k, sumLanes(f32x4.mul(weights, get4(streamTaps, 4 * k))));
  applyWeights(output, weights, length);
}

/** Whiten a burst of `length` symbols and its channel, against the noise that the last fit left. */
export function whiten(length: i32): void {
  designFilters(trustInCovariance());
  applyFilter(whiteA, whiteTapsA, PRESENT_I, length);
  applyFilter(whiteB, whiteTapsB, PRESENT_Q, length);
  shrinkTaps(whiteTapsA, whiteTapsB, WHITE_NOISE_POWER);
}

function turned(weights: v128): v128 {
  return f32x4.mul(v128.shuffle<f32>(weights, weights, 1, 0, 3, 2), f32x4(1, -1, 1, -1));
}

/** What the two outputs would have been, had every symbol come a quarter turn ahead. */
export function whitenTurned(outputA: usize, outputB: usize, length: i32): void {
  applyWeights(outputA, turned(weightsOf(PRESENT_I)), length);
  applyWeights(outputB, turned(weightsOf(PRESENT_Q)), length);
}
