// What the virtual air does to a signal.

import { splitMix } from "./random";
import { blackman, get, multiplyComplex, set, sinc } from "./vector";

/** The signal fills a quarter of the sampled band, so a short filter delays it cleanly. */
const DELAY_TAPS = 8;
const delayTaps = memory.data(DELAY_TAPS * 4, 4);

/**
 * One propagation path: add the input to the output, delayed and multiplied by a complex gain.
 * output: in and out, `count` samples, an even number. fraction: the delay, 0 to 1 sample.
 * The input must reach 4 samples beyond `count` on both sides.
 */
export function addPath(output: usize, input: usize, count: i32, fraction: f64, amplitude: f64, phase: f64): void {
  assert((count & 1) == 0);
  for (let tap = 0; tap < DELAY_TAPS; tap++) {
    const t = <f64>(tap - DELAY_TAPS / 2) + fraction;
    set(delayTaps, tap, <f32>(sinc(t) * blackman((2.0 * t) / DELAY_TAPS)));
  }
  const real = <f32>(amplitude * Math.cos(phase));
  const imaginary = <f32>(amplitude * Math.sin(phase));
  const gain = f32x4(real, imaginary, real, imaginary);
  for (let i = 0; i < count; i += 2) {
    const first = input + 8 * (i - DELAY_TAPS / 2);
    let delayed = f32x4.splat(0);
    for (let tap = 0; tap < DELAY_TAPS; tap++) {
      delayed = f32x4.add(delayed, f32x4.mul(v128.load(first + 8 * tap), f32x4.splat(get(delayTaps, tap))));
    }
    v128.store(output + 8 * i, f32x4.add(v128.load(output + 8 * i), multiplyComplex(delayed, gain)));
  }
}

/** state: out, 32 bytes: two xorshift128+ generators side by side, filled by SplitMix64. */
export function seedNoise(state: usize, seed: u32): void {
  for (let i = 0; i < 4; i++) store<u64>(state + 8 * i, splitMix(4 * <u64>seed + i));
}

/** -ln(u) for u in (0, 1]: the exponent, and a series for the mantissa. Good to 2e-5. */
function negativeLog(u: v128): v128 {
  const one = f32x4.splat(1);
  const exponent = f32x4.convert_i32x4_s(i32x4.sub(i32x4.splat(127), i32x4.shr_u(u, 23)));
  const mantissa = v128.or(v128.and(u, i32x4.splat(0x007fffff)), one);
  const x = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
  const series = oddPolynomial(x, 2.0, 2.0 / 3.0, 2.0 / 5.0, 2.0 / 7.0);
  return f32x4.abs(f32x4.sub(f32x4.mul(exponent, f32x4.splat(<f32>Math.LN2)), series));
}

function oddPolynomial(x: v128, c1: f32, c3: f32, c5: f32, c7: f32): v128 {
  const square = f32x4.mul(x, x);
  let sum = f32x4.add(f32x4.splat(c5), f32x4.mul(square, f32x4.splat(c7)));
  sum = f32x4.add(f32x4.splat(c3), f32x4.mul(square, sum));
  return f32x4.mul(x, f32x4.add(f32x4.splat(c1), f32x4.mul(square, sum)));
}

/**
 * Add white Gaussian noise of mean power `power` per sample, by the Box-Muller method.
 * iq: in and out, `count` samples, a multiple of 4. state: in and out, from `seedNoise`.
 */
export function addNoise(iq: usize, count: i32, power: f32, state: usize): void {
  assert((count & 3) == 0);
  let older = v128.load(state);
  let newer = v128.load(state, 16);
  for (let at = iq; at < iq + 8 * count; at += 32) {
    const mixed = v128.xor(older, i64x2.shl(older, 23));
    older = newer;
    newer = v128.xor(v128.xor(mixed, i64x2.shr_u(mixed, 18)), v128.xor(older, i64x2.shr_u(older, 5)));
    const random = i64x2.add(older, newer);

    // Of each 32 random bits, the top 21 make the radius, 10 an angle of up to ±90°, and 1 the half plane.
    const level = f32x4.convert_i32x4_s(v128.or(i32x4.shr_u(random, 10), i32x4.splat(1)));
    const radius = f32x4.sqrt(
      f32x4.mul(f32x4.splat(power), negativeLog(f32x4.mul(level, f32x4.splat(1.0 / 4194304.0)))),
    );
    const step = v128.or(i32x4.shr_s(i32x4.shl(random, 21), 21), i32x4.splat(1));
    const angle = f32x4.mul(f32x4.convert_i32x4_s(step), f32x4.splat(<f32>(Math.PI / 2048.0)));
    const sine = oddPolynomial(angle, 1.0, -1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0);
    const cosine = f32x4.sqrt(f32x4.abs(f32x4.sub(f32x4.splat(1), f32x4.mul(sine, sine))));
    const i = v128.xor(f32x4.mul(radius, cosine), i32x4.shl(random, 31));
    const q = f32x4.mul(radius, sine);

    v128.store(at, f32x4.add(v128.load(at), v128.shuffle<f32>(i, q, 0, 4, 1, 5)));
    v128.store(at, f32x4.add(v128.load(at, 16), v128.shuffle<f32>(i, q, 2, 6, 3, 7)), 16);
  }
  v128.store(state, older);
  v128.store(state, newer, 16);
}
