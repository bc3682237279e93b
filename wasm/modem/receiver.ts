// The burst receiver. Each burst goes through the same steps:
//
//   filter → find the training sequence → fit the channel to it → whiten → equalise
//          → take out the frequency error → fit again, to the whole burst as now believed → whiten → equalise
//
// Every entry point takes `iq` at the start of the burst's timeslot and looks for the burst at
// delays from `earliest` to `latest` symbols. It reads from sample 4 × (earliest - 7) to
// 4 × (burst length + latest + 13). It fills `report` with level, delay and C/I.
// Silence or non-finite input gives all-zero soft bits, and -Infinity for level and C/I.

import { get, get4, set, set4 } from "../dsp/vector";
import { strongestPathDelay } from "./arrival";
import {
  ACCESS_BITS,
  ACCESS_TRAINING_BITS,
  BURST_BITS,
  frameAccessBurst,
  frameNormalBurst,
  frameSyncBurst,
  NORMAL_TRAINING_BITS,
  NORMAL_TRAINING_START,
  SYNC_TRAINING_BITS,
  SYNC_TRAINING_START,
} from "./bursts";
import { removeDrift } from "./drift";
import { equaliseBurst, margins } from "./equaliser";
import { assumeSent, fitTaps, noisePower, signalPower, tapPower, TAPS, tapsI, tapsQ, window } from "./estimator";
import { extractSymbols, level, symbolsI, symbolsQ } from "./front-end";
import { CARRIER_TO_INTERFERENCE, decibels, DELAY, LEVEL, setReport } from "./report";
import { bestWindow, findTraining, standsOut } from "./search";

/** Soft-bit steps per unit of log-likelihood ratio. */
const SOFT_SCALE: f32 = 5;
/** Under long echoes a training sequence's energy is too spread out to stand out, but noise never reaches this C/I. */
const CERTAIN_BURST_DB: f32 = 6;
const UNKNOWN: u8 = 2;

const template = memory.data(BURST_BITS);
/** Per symbol, as f32: ±1 where the burst's format fixes it, else 0. */
const known = memory.data(4 * BURST_BITS, 16);
const believed = memory.data(4 * (BURST_BITS + 4), 16);

function blankTemplate(): usize {
  memory.fill(template, UNKNOWN, BURST_BITS);
  return template;
}

function toSymbols(symbols: usize, bits: usize, length: i32): void {
  const symbolOfBit = i8x16(1, -1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  for (let n = 0; n < length; n += 4) {
    const octets = i8x16.swizzle(symbolOfBit, v128.load32_zero(bits + n));
    set4(symbols, n, f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(i16x8.extend_low_i8x16_s(octets))));
  }
}

/** A symbol's mean is tanh(ratio / 2); this rational function is within 0.03 of it. */
function believeMargins(length: i32): void {
  for (let n = 0; n < length; n += 4) {
    const x = f32x4.pmin(f32x4.splat(6), f32x4.pmax(f32x4.splat(-6), get4(margins, n)));
    const square = f32x4.mul(x, x);
    const numerator = f32x4.mul(x, f32x4.add(f32x4.splat(108), square));
    set4(believed, n, f32x4.div(numerator, f32x4.add(f32x4.splat(216), f32x4.mul(f32x4.splat(18), square))));
  }
}

function writeSoftBits(soft: usize, length: i32): void {
  for (let n = 0; n < length; n += 4) {
    const scaled = f32x4.mul(get4(margins, n), f32x4.splat(SOFT_SCALE));
    const words = i32x4.trunc_sat_f32x4_s(f32x4.nearest(scaled));
    const halves = i16x8.narrow_i32x4_s(words, words);
    v128.store_lane<u32>(soft + n, i8x16.max_s(i8x16.narrow_i16x8_s(halves, halves), i8x16.splat(-127)), 0);
  }
}

/** Fit the channel to all of a burst's symbols and report on it. Returns C/I in dB. */
function measure(length: i32): f32 {
  assumeSent(believed, 0, length);
  fitTaps(window);
  const quality = decibels(signalPower / noisePower);
  setReport(CARRIER_TO_INTERFERENCE, quality);
  setReport(DELAY, strongestPathDelay());
  return quality;
}

function receive(
  soft: usize,
  iq: usize,
  length: i32,
  start: i32,
  count: i32,
  earliest: i32,
  latest: i32,
  evenIfFaint: bool,
): bool {
  memory.fill(soft, 0, length);
  setReport(LEVEL, -Infinity);
  setReport(DELAY, 0);
  setReport(CARRIER_TO_INTERFERENCE, -Infinity);
  if (!extractSymbols(iq, earliest - TAPS, length + latest + TAPS)) return false;

  toSymbols(known, template, length);
  const peak = findTraining(known, start, count, earliest, latest);
  setReport(LEVEL, level(peak, length));
  const found = standsOut(start, count, peak);
  if (!found && !evenIfFaint) return false;

  assumeSent(known, start, count);
  fitTaps(bestWindow(peak));
  equaliseBurst(known, length);

  believeMargins(length);
  removeDrift(believed, length);
  const quality = measure(length);
  equaliseBurst(known, length);
  writeSoftBits(soft, length);
  return found || quality > CERTAIN_BURST_DB;
}

/**
 * soft: out, 148 soft bits. Returns whether a burst stood out from the noise. If none did, the
 * soft bits are faint but still worth giving to the decoder.
 */
export function receiveNormalBurst(soft: usize, iq: usize, tsc: i32, earliest: i32, latest: i32): bool {
  frameNormalBurst(blankTemplate(), tsc);
  return receive(soft, iq, BURST_BITS, NORMAL_TRAINING_START, NORMAL_TRAINING_BITS, earliest, latest, true);
}

/** soft: out, 148 soft bits, all zero if no burst was found. */
export function receiveSyncBurst(soft: usize, iq: usize, earliest: i32, latest: i32): bool {
  frameSyncBurst(blankTemplate());
  return receive(soft, iq, BURST_BITS, SYNC_TRAINING_START, SYNC_TRAINING_BITS, earliest, latest, false);
}

/** soft: out, 88 soft bits, all zero if no burst was found. */
export function receiveAccessBurst(soft: usize, iq: usize, earliest: i32, latest: i32): bool {
  frameAccessBurst(blankTemplate());
  return receive(soft, iq, ACCESS_BITS, 0, ACCESS_TRAINING_BITS, earliest, latest, false);
}

/**
 * Measure the access burst that was just received again, against the 88 `bits` that its decoded
 * content would have made. Six parity bits let one noise burst in 64 through; this C/I does not.
 */
export function confirmAccessBurst(bits: usize): void {
  toSymbols(believed, bits, ACCESS_BITS);
  measure(ACCESS_BITS);
}

/** The power in a timeslot, within the channel's bandwidth, in dBFS. Reads 612 samples. */
export function measureLevel(iq: usize): f32 {
  return extractSymbols(iq, 0, BURST_BITS) ? level(0, BURST_BITS) : -Infinity;
}

/**
 * The burst that was just received, to be shown. Returns the number of taps.
 * symbols: out, `length` IQ pairs before the whitener and equaliser, without the frequency error and divided by
 * the strongest tap.
 * taps: out, for each tap its delay in symbols and its power over the strongest, as f32.
 */
export function describeBurst(symbols: usize, length: i32, taps: usize): i32 {
  let main = 0;
  for (let k = 1; k < TAPS; k++) if (tapPower(k) > tapPower(main)) main = k;
  const power = max<f32>(tapPower(main), 1e-12);
  for (let k = 0; k < TAPS; k++) {
    set(taps, 2 * k, <f32>(window + k));
    set(taps, 2 * k + 1, tapPower(k) / power);
  }
  for (let n = 0; n < length; n++) {
    const i = get(symbolsI, n + window + main);
    const q = get(symbolsQ, n + window + main);
    set(symbols, 2 * n, (i * get(tapsI, main) + q * get(tapsQ, main)) / power);
    set(symbols, 2 * n + 1, (q * get(tapsI, main) - i * get(tapsQ, main)) / power);
  }
  return TAPS;
}
