// Where is the burst? Both searches try four delays at once, one per lane.

import { dot4, get, get4, set4, squaredMagnitude } from "../dsp/vector";
import { decorrelate, firstRow, rows, sent, TAPS } from "./estimator";
import { energy, symbolsI, symbolsQ } from "./front-end";

/** A training sequence counts as found if it gathers this many times the energy that one tap gets from noise. */
const DETECTION_THRESHOLD: f32 = 12;
/** Where little speaks for any other place, the taps start this far before the peak: echoes and the whitener add to the end. */
const USUAL_LEAD: f32 = 2.5;
const OFF_CENTRE_COST: f32 = 0.05;
const MOST_DELAYS = 256;

const powers = memory.data(4 * (MOST_DELAYS + 8), 16);
const partsI = memory.data(16 * TAPS, 16);
const partsQ = memory.data(16 * TAPS, 16);
const residues = memory.data(16, 16);
let gathered: f32 = 0;

/** Of `pattern` with the symbols from `at` on, and from each of the next three. */
function correlate(pattern: usize, at: usize, count: i32): v128 {
  return dot4(pattern, at, at + 4, at + 8, at + 12, count);
}

/** The delay at which three neighbouring taps gather the most from symbols `start` to `start + count` of `known`. */
export function findTraining(known: usize, start: i32, count: i32, earliest: i32, latest: i32): i32 {
  assert(latest - earliest < MOST_DELAYS);
  for (let delay = earliest - 1; delay <= latest + 1; delay += 4) {
    const i = correlate(known + 4 * start, symbolsI + 4 * (start + delay), count);
    const q = correlate(known + 4 * start, symbolsQ + 4 * (start + delay), count);
    set4(powers, delay - earliest + 1, squaredMagnitude(i, q));
  }
  let best = 0;
  gathered = 0;
  for (let n = 0; n <= latest - earliest; n++) {
    const sum = get(powers, n) + get(powers, n + 1) + get(powers, n + 2);
    if (sum > gathered) {
      gathered = sum;
      best = n;
    }
  }
  return earliest + best;
}

/** Whether what `findTraining` has just found at `delay` is more than noise. */
export function standsOut(start: i32, count: i32, delay: i32): bool {
  return gathered > DETECTION_THRESHOLD * energy(start + delay, count);
}

/** The energy that a fit would leave unexplained, with its first tap at `delay` and at each of the next three. */
function unexplained(delay: i32): v128 {
  const i = symbolsI + 4 * (firstRow + delay);
  const q = symbolsQ + 4 * (firstRow + delay);
  for (let k = 0; k < TAPS; k++) {
    set4(partsI, 4 * k, correlate(sent - 4 * k, i, rows));
    set4(partsQ, 4 * k, correlate(sent - 4 * k, q, rows));
  }
  decorrelate(partsI);
  decorrelate(partsQ);
  let left = f32x4.splat(0);
  for (let n = 0; n < rows; n++) left = f32x4.add(left, squaredMagnitude(get4(i, n), get4(q, n)));
  const total = left;
  for (let k = 0; k < TAPS; k++) left = f32x4.sub(left, squaredMagnitude(get4(partsI, 4 * k), get4(partsQ, 4 * k)));
  return f32x4.div(left, total);
}

/** The delay of the first tap at which the taps explain the most of what was received, with some on both sides of `peak`. */
export function bestWindow(peak: i32): i32 {
  const earliest = peak + 2 - TAPS;
  let best = earliest;
  let least = f32.MAX_VALUE;
  for (let delay = earliest; delay < peak; delay++) {
    const lane = (delay - earliest) & 3;
    if (lane == 0) v128.store(residues, unexplained(delay));
    const offCentre = <f32>(peak - delay) - USUAL_LEAD;
    const cost = get(residues, lane) * (1.0 + OFF_CENTRE_COST * offCentre * offCentre);
    if (cost < least) {
      least = cost;
      best = delay;
    }
  }
  return best;
}
