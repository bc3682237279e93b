// A frequency error or a Doppler shift turns the phase during a burst: 200 Hz is 20° from its middle to each end.

import { addProduct, get4, set4, spread, squaredMagnitude, subtractProduct, sumLanes } from "../dsp/vector";
import { TAPS, window } from "./estimator";
import { symbolsI, symbolsQ } from "./front-end";
import { SYMBOL_RATE } from "./pulse";
import { WHITE_BYTES, whiteA, whiteB, whitenTurned, whiteTapsA, whiteTapsB } from "./whitening";

const RADIANS_PER_SYMBOL_AND_HZ = <f32>((2.0 * Math.PI) / SYMBOL_RATE);
const USUAL_DRIFT: f32 = 180.0 * RADIANS_PER_SYMBOL_AND_HZ;
/** `turnBack` holds its accuracy up to here. */
const LARGEST_DRIFT: f32 = 600.0 * RADIANS_PER_SYMBOL_AND_HZ;

const turnedA = memory.data(WHITE_BYTES, 16);
const turnedB = memory.data(WHITE_BYTES, 16);

/** Of symbols n to n + 3, from the burst's middle. */
function times(n: i32, length: i32): v128 {
  return f32x4.add(f32x4.splat(<f32>(n - (length + TAPS) / 2)), f32x4(0, 1, 2, 3));
}

/**
 * In radians a symbol: one step of Newton's method on the squared error between the whitener's outputs and what its
 * taps make of `believed`. Measured behind the whitener, it is not misled by an interferer.
 */
function measureDrift(believed: usize, length: i32): f32 {
  whitenTurned(turnedA, turnedB, length);
  let slope = f32x4.splat(0);
  let curvature = f32x4.splat(0);
  for (let n = TAPS - 1; n + 4 <= length; n += 4) {
    const a = get4(whiteA, n);
    const b = get4(whiteB, n);
    let errorA = a;
    let errorB = b;
    for (let k = 0; k < TAPS; k++) {
      errorA = subtractProduct(errorA, spread(whiteTapsA, k), get4(believed, n - k));
      errorB = subtractProduct(errorB, spread(whiteTapsB, k), get4(believed, n - k));
    }
    const time = times(n, length);
    const bend = f32x4.sub(
      squaredMagnitude(get4(turnedA, n), get4(turnedB, n)),
      addProduct(f32x4.mul(errorA, a), errorB, b),
    );
    slope = addProduct(slope, time, addProduct(f32x4.mul(errorA, get4(turnedA, n)), errorB, get4(turnedB, n)));
    curvature = addProduct(curvature, f32x4.mul(time, time), bend);
  }
  // The second term draws a noisy measurement towards zero.
  const drift = sumLanes(slope) / (abs(sumLanes(curvature)) + 1.0 / (USUAL_DRIFT * USUAL_DRIFT));
  return max(-LARGEST_DRIFT, min(LARGEST_DRIFT, drift));
}

function turnBack(drift: f32, length: i32): void {
  const one = f32x4.splat(1);
  for (let n = -1; n < length + TAPS - 1; n += 4) {
    const angle = f32x4.mul(f32x4.splat(drift), times(n, length));
    const square = f32x4.mul(angle, angle);
    const cosine = addProduct(one, square, addProduct(f32x4.splat(-0.5), square, f32x4.splat(1.0 / 24.0)));
    const sinc = addProduct(one, square, addProduct(f32x4.splat(-1.0 / 6.0), square, f32x4.splat(1.0 / 120.0)));
    const sine = f32x4.mul(angle, sinc);
    const i = get4(symbolsI, n + window);
    const q = get4(symbolsQ, n + window);
    set4(symbolsI, n + window, addProduct(f32x4.mul(i, cosine), q, sine));
    set4(symbolsQ, n + window, subtractProduct(f32x4.mul(q, cosine), i, sine));
  }
}

/** Take the turning out of the received symbols. believed: in, the mean of each of the `length` symbols sent. */
export function removeDrift(believed: usize, length: i32): void {
  turnBack(measureDrift(believed, length), length);
}
