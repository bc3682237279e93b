// GSM 06.10's 16-bit operations (TS 46.010 §5.1). Values travel in i32 and are stored as i16.

export function at(array: usize, index: i32): i32 {
  return load<i16>(array + 2 * index);
}

export function put(array: usize, index: i32, value: i32): void {
  store<i16>(array + 2 * index, value);
}

export function saturate(value: i32): i32 {
  return max(-32768, min(32767, value));
}

export function add(a: i32, b: i32): i32 {
  return saturate(a + b);
}

export function multiply(a: i32, b: i32): i32 {
  return saturate((a * b) >> 15);
}

export function multiplyRounded(a: i32, b: i32): i32 {
  return saturate((a * b + 16384) >> 15);
}

export function magnitude(value: i32): i32 {
  return saturate(abs(value));
}

export function withSignOf(sign: i32, value: i32): i32 {
  return sign < 0 ? -value : value;
}

/** How far a positive 32-bit value can be shifted left. */
export function headroom(value: i32): i32 {
  return clz(value) - 1;
}

export function largestMagnitude(array: usize, count: i32, stride: i32 = 1): i32 {
  let largest = 0;
  for (let i = 0; i < count; i++) largest = max(largest, magnitude(at(array, i * stride)));
  return largest;
}

export function correlate(a: usize, b: usize, count: i32): i32 {
  let lanes = i32x4.splat(0);
  let i = 0;
  for (; i + 8 <= count; i += 8)
    lanes = i32x4.add(lanes, i32x4.dot_i16x8_s(v128.load(a + 2 * i), v128.load(b + 2 * i)));
  let sum =
    i32x4.extract_lane(lanes, 0) +
    i32x4.extract_lane(lanes, 1) +
    i32x4.extract_lane(lanes, 2) +
    i32x4.extract_lane(lanes, 3);
  for (; i < count; i++) sum += at(a, i) * at(b, i);
  return sum;
}
