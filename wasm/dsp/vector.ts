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

export function get4(array: usize, index: i32): v128 {
  return v128.load(array + 4 * index);
}

export function set4(array: usize, index: i32, values: v128): void {
  v128.store(array + 4 * index, values);
}

/** One element, in every lane. */
export function spread(array: usize, index: i32): v128 {
  return v128.load32_splat(array + 4 * index);
}

export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

export function subtractProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.sub(sum, f32x4.mul(a, b));
}

export function squaredMagnitude(i: v128, q: v128): v128 {
  return addProduct(f32x4.mul(i, i), q, q);
}

/** Four dot products, one per lane: of `shared` with each of the others. Reads up to 3 elements beyond `count`. */
export function dot4(shared: usize, a: usize, b: usize, c: usize, d: usize, count: i32): v128 {
  const whole = (count - 1) & ~3;
  const last = v128.and(get4(shared, whole), i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count - whole)));
  let sumA = f32x4.mul(last, get4(a, whole));
  let sumB = f32x4.mul(last, get4(b, whole));
  let sumC = f32x4.mul(last, get4(c, whole));
  let sumD = f32x4.mul(last, get4(d, whole));
  for (let at = 0; at < 4 * whole; at += 16) {
    const values = v128.load(shared + at);
    sumA = addProduct(sumA, values, v128.load(a + at));
    sumB = addProduct(sumB, values, v128.load(b + at));
    sumC = addProduct(sumC, values, v128.load(c + at));
    sumD = addProduct(sumD, values, v128.load(d + at));
  }
  return addNeighbours(addNeighbours(sumA, sumB), addNeighbours(sumC, sumD));
}

function addNeighbours(a: v128, b: v128): v128 {
  return f32x4.add(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
}

export function dot(a: usize, b: usize, count: i32): f32 {
  let lanes = f32x4.splat(0);
  let i = 0;
  for (; i + 4 <= count; i += 4) lanes = f32x4.add(lanes, f32x4.mul(v128.load(a + 4 * i), v128.load(b + 4 * i)));
  let sum = sumLanes(lanes);
  for (; i < count; i++) sum += get(a, i) * get(b, i);
  return sum;
}

/** Four taps of a FIR filter, `at` bytes into both arrays. The lanes are I, Q, I and Q. */
function fourTaps(iq: usize, taps: usize, at: usize): v128 {
  return addProduct(
    f32x4.mul(v128.load(iq + at), v128.load(taps + at)),
    v128.load(iq + at, 16),
    v128.load(taps + at, 16),
  );
}

/**
 * One output of a FIR filter with real taps, in lanes 0 (I) and 1 (Q).
 * taps: `count` of them, a multiple of 16, each stored twice to line up with I and Q.
 */
export function filterOnce(iq: usize, taps: usize, count: i32): v128 {
  let lanes = f32x4.splat(0);
  for (const end = iq + 8 * count; iq < end; iq += 128, taps += 128) {
    const early = f32x4.add(fourTaps(iq, taps, 0), fourTaps(iq, taps, 32));
    lanes = f32x4.add(lanes, f32x4.add(early, f32x4.add(fourTaps(iq, taps, 64), fourTaps(iq, taps, 96))));
  }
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
