// The time of arrival, to a fraction of a sample: which single path looks most like the fitted taps?

import { addProduct, get, get4, set, set4, spread, squaredMagnitude } from "../dsp/vector";
import { PRESENT_I, PRESENT_Q, streamTaps, TAPS, window } from "./estimator";
import { pathResponse } from "./front-end";
import { SAMPLES_PER_SYMBOL } from "./pulse";

const LAST_LAG = SAMPLES_PER_SYMBOL * (TAPS - 1);
const REACH = LAST_LAG + 4;
const responses = memory.data(4 * (2 * REACH + 1), 4) + 4 * REACH;
for (let lag = -REACH; lag <= REACH; lag++) set(responses, lag, pathResponse(lag));

/** From lag -1 on. */
const matches = memory.data(4 * (REACH + 1), 4) + 4;

/** How well the taps match one path that arrives `lag` samples after the first tap, and each of the next three. */
function pathMatch(lag: i32): v128 {
  let i = f32x4.splat(0);
  let q = f32x4.splat(0);
  // Horner's rule gives tap k back the k quarter turns that the front end took out.
  for (let k = TAPS - 1; k >= 0; k--) {
    const weights = get4(responses, lag - SAMPLES_PER_SYMBOL * k);
    const turnedI = f32x4.neg(q);
    q = addProduct(i, weights, spread(streamTaps, 4 * k + PRESENT_Q));
    i = addProduct(turnedI, weights, spread(streamTaps, 4 * k + PRESENT_I));
  }
  return squaredMagnitude(i, q);
}

/** In symbols. */
export function strongestPathDelay(): f32 {
  for (let lag = -1; lag <= LAST_LAG + 1; lag += 4) set4(matches, lag, pathMatch(lag));
  let best = 0;
  for (let lag = 1; lag <= LAST_LAG; lag++) if (get(matches, lag) > get(matches, best)) best = lag;

  const before = get(matches, best - 1);
  const after = get(matches, best + 1);
  const curvature: f32 = 2.0 * get(matches, best) - before - after;
  const fraction: f32 = curvature > 0 ? max<f32>(-1, min<f32>(1, (after - before) / (curvature + curvature))) : 0;
  return <f32>window + (<f32>best + fraction) / <f32>SAMPLES_PER_SYMBOL;
}
