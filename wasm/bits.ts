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

/** Spread `count` bits of `octets`, from bit `start` on and most significant first, as RTP has them. */
export function unpackMsbFirst(bits: usize, octets: usize, start: i32, count: i32): void {
  for (let i = 0; i < count; i++)
    store<u8>(bits + i, ((<i32>load<u8>(octets + ((start + i) >> 3))) >> (7 - ((start + i) & 7))) & 1);
}

/** The bits of the first and last octet that are not written become zero. */
export function packMsbFirst(octets: usize, start: i32, bits: usize, count: i32): void {
  memory.fill(octets, 0, (start + count + 7) >> 3);
  for (let i = 0; i < count; i++) {
    const at = octets + ((start + i) >> 3);
    store<u8>(at, (<i32>load<u8>(at)) | ((<i32>load<u8>(bits + i)) << (7 - ((start + i) & 7))));
  }
}

/** For the bits that no code protects. */
export function decide(bits: usize, soft: usize, count: i32): void {
  for (let i = 0; i < count; i++) store<u8>(bits + i, load<i8>(soft + i) < 0);
}

/** Bit k of `ordered` is bit `order[k]` of `bits`. */
export function reorder(ordered: usize, bits: usize, order: StaticArray<u16>): void {
  for (let k = 0; k < order.length; k++) store<u8>(ordered + k, load<u8>(bits + order[k]));
}

export function restoreOrder(bits: usize, ordered: usize, order: StaticArray<u16>): void {
  for (let k = 0; k < order.length; k++) store<u8>(bits + order[k], load<u8>(ordered + k));
}
