// From the fitted channel to each symbol's log-likelihood ratio: whitener, matched filter, trellis.

import { addProduct, get, get4, set, set4, spread } from "../dsp/vector";
import { BURST_BITS } from "./bursts";
import { TAPS } from "./estimator";
import { equalise, MIN_ORDER } from "./trellis";
import { whiteA, whiteB, whiten, whiteTapsA, whiteTapsB } from "./whitening";

/** A known bit enters the trellis with this many times the weight of a received one. */
const KNOWN_WEIGHT: f32 = 8;
/** As a share of a symbol's own energy. */
const SLIGHT_INTERFERENCE: f32 = 0.06;

/** Per symbol, as f32: the log-likelihood ratio of +1 against -1. */
export const margins = memory.data(4 * BURST_BITS, 16);
const matched = memory.data(4 * BURST_BITS, 16);
const autocorrelation = memory.data(4 * TAPS, 4);

function correlateTaps(): void {
  for (let lag = 0; lag < TAPS; lag++) {
    let sum: f32 = 0;
    for (let k = lag; k < TAPS; k++)
      sum += get(whiteTapsA, k) * get(whiteTapsA, k - lag) + get(whiteTapsB, k) * get(whiteTapsB, k - lag);
    set(autocorrelation, lag, sum);
  }
}

/** Each symbol of memory doubles the trellis, so it leaves out the furthest while their interference is slight. */
function neededOrder(): i32 {
  let allowance = SLIGHT_INTERFERENCE * get(autocorrelation, 0);
  let order = TAPS - 1;
  for (; order > MIN_ORDER; order--) {
    allowance -= abs(get(autocorrelation, order));
    if (allowance < 0) break;
  }
  return order;
}

function throughTap(k: i32, n: i32): v128 {
  return addProduct(f32x4.mul(spread(whiteTapsA, k), get4(whiteA, n + k)), spread(whiteTapsB, k), get4(whiteB, n + k));
}

/** Fills `margins`. known: in, per symbol ±1 if the burst's format fixes it, else 0. */
export function equaliseBurst(known: usize, length: i32): void {
  whiten(length);
  correlateTaps();
  const knownWeight = f32x4.splat(KNOWN_WEIGHT * (get(autocorrelation, 0) + 1.0));
  for (let n = 0; n < length; n += 4) {
    const early = f32x4.add(
      f32x4.add(throughTap(0, n), throughTap(1, n)),
      f32x4.add(throughTap(2, n), throughTap(3, n)),
    );
    const late = f32x4.add(f32x4.add(throughTap(4, n), throughTap(5, n)), throughTap(6, n));
    set4(matched, n, addProduct(f32x4.add(early, late), knownWeight, get4(known, n)));
  }
  equalise(margins, matched, length, autocorrelation, neededOrder());
}
