/** Spread `count` bits of `octets` into one byte each, least significant bit first (TS 44.004 §7). */
export function unpackLsbFirst(bits: usize, octets: usize, count: i32): void {
  for (let i = 0; i < count; i++) store<u8>(bits + i, (load<u8>(octets + (i >> 3)) >> (<u8>(i & 7))) & 1);
}

export function packLsbFirst(octets: usize, bits: usize, count: i32): void {
  for (let i = 0; i < count; i += 8) store<u8>(octets + (i >> 3), <u8>readLsbFirst(bits + i, min(8, count - i)));
}

export function writeLsbFirst(bits: usize, value: u64, count: i32): void {
  for (let i = 0; i < count; i++) store<u8>(bits + i, (<u8>(value >> i)) & 1);
}

export function readLsbFirst(bits: usize, count: i32): u64 {
  let value: u64 = 0;
  for (let i = 0; i < count; i++) value |= (<u64>load<u8>(bits + i)) << i;
  return value;
}

export function writeMsbFirst(bits: usize, value: u64, count: i32): void {
  for (let i = 0; i < count; i++) store<u8>(bits + i, (<u8>(value >> (count - 1 - i))) & 1);
}

export function readMsbFirst(bits: usize, count: i32): u64 {
  let value: u64 = 0;
  for (let i = 0; i < count; i++) value = (value << 1) | load<u8>(bits + i);
  return value;
}

/** How many of `count` soft bits lean away from the hard bits. An unknown bit is an error too. */
export function countErrors(soft: usize, bits: usize, count: i32): i32 {
  let errors = 0;
  for (let i = 0; i < count; i++) {
    const sign = 1 - 2 * <i32>load<u8>(bits + i);
    errors += i32(sign * <i32>load<i8>(soft + i) <= 0);
  }
  return errors;
}
