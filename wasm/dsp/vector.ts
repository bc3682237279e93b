// Arrays of f32. A `count` need not be a multiple of four unless a function says so.

export function get(array: usize, index: i32): f32 {
  return load<f32>(array + 4 * index);
}

export function set(array: usize, index: i32, value: f32): void {
  store<f32>(array + 4 * index, value);
}

export function sumLanes(lanes: v128): f32 {
  const pairs = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function dot(a: usize, b: usize, count: i32): f32 {
  let lanes = f32x4.splat(0);
  let i = 0;
  for (; i + 4 <= count; i += 4) lanes = f32x4.add(lanes, f32x4.mul(v128.load(a + 4 * i), v128.load(b + 4 * i)));
  let sum = sumLanes(lanes);
  for (; i < count; i++) sum += get(a, i) * get(b, i);
  return sum;
}

/**
 * One output of a FIR filter with real taps, in lanes 0 (I) and 1 (Q).
 * taps: `count` of them, an even number, each stored twice to line up with I and Q.
 */
export function filterOnce(iq: usize, taps: usize, count: i32): v128 {
  let lanes = f32x4.splat(0);
  for (let at = 0; at < 8 * count; at += 16)
    lanes = f32x4.add(lanes, f32x4.mul(v128.load(iq + at), v128.load(taps + at)));
  return f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
}

export function setFilterTap(taps: usize, index: i32, value: f64): void {
  set(taps, 2 * index, <f32>value);
  set(taps, 2 * index + 1, <f32>value);
}

export function sinc(x: f64): f64 {
  return x == 0 ? 1.0 : Math.sin(Math.PI * x) / (Math.PI * x);
}

/** The Blackman window, for x from -1 to 1. */
export function blackman(x: f64): f64 {
  return 0.42 + 0.5 * Math.cos(Math.PI * x) + 0.08 * Math.cos(2.0 * Math.PI * x);
}

/** Two complex samples times two complex factors. */
export function multiplyComplex(samples: v128, factors: v128): v128 {
  const real = v128.shuffle<f32>(factors, factors, 0, 0, 2, 2);
  const imaginary = f32x4.mul(v128.shuffle<f32>(factors, factors, 1, 1, 3, 3), f32x4(-1, 1, -1, 1));
  return f32x4.add(f32x4.mul(samples, real), f32x4.mul(v128.shuffle<f32>(samples, samples, 1, 0, 3, 2), imaginary));
}
