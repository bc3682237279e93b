// A bit is kept in a byte of its own. Eight of those are one u64, and a multiplication by a sparse
// constant lays down eight shifted copies of its operand, which moves all eight bits at once.

const LOWEST_BITS: u64 = 0x0101010101010101;
const EVERY_NINTH_BIT: u64 = 0x8040201008040201;
const EVERY_SEVENTH_BIT: u64 = 0x0102040810204080;

function spreadOctet(bits: usize, octet: u64): void {
  store<u64>(bits, (((octet & 0xff) * EVERY_NINTH_BIT) >> 7) & LOWEST_BITS);
}

/** The highest bit goes by itself, as its copy would run into the next one's lowest. */
function spreadOctetLsbFirst(bits: usize, octet: u64): void {
  store<u64>(bits, (((octet & 0x7f) * (EVERY_SEVENTH_BIT >> 7)) & LOWEST_BITS) | ((octet & 0x80) << 49));
}

/** Eight bits as an octet, the first highest. */
export function readOctet(bits: usize): u32 {
  return <u32>((load<u64>(bits) * EVERY_NINTH_BIT) >> 56);
}

function readOctetLsbFirst(bits: usize): u32 {
  return <u32>((load<u64>(bits) * EVERY_SEVENTH_BIT) >> 56);
}

/** Spread `count` bits of `octets` into one byte each, least significant bit first (TS 44.004 §7). */
export function unpackLsbFirst(bits: usize, octets: usize, count: i32): void {
  let i = 0;
  for (; i + 8 <= count; i += 8) spreadOctetLsbFirst(bits + i, load<u8>(octets + (i >> 3)));
  if (i < count) writeLsbFirst(bits + i, load<u8>(octets + (i >> 3)), count - i);
}

export function packLsbFirst(octets: usize, bits: usize, count: i32): void {
  let i = 0;
  for (; i + 8 <= count; i += 8) store<u8>(octets + (i >> 3), readOctetLsbFirst(bits + i));
  if (i < count) store<u8>(octets + (i >> 3), <u8>readLsbFirst(bits + i, count - i));
}

export function writeLsbFirst(bits: usize, value: u64, count: i32): void {
  let i = 0;
  for (; i + 8 <= count; i += 8) spreadOctetLsbFirst(bits + i, value >> i);
  for (; i < count; i++) store<u8>(bits + i, (<u8>(value >> i)) & 1);
}

export function readLsbFirst(bits: usize, count: i32): u64 {
  let value: u64 = 0;
  for (let i = 0; i < count; i++) value |= (<u64>load<u8>(bits + i)) << i;
  return value;
}

export function writeMsbFirst(bits: usize, value: u64, count: i32): void {
  let i = 0;
  for (; i + 8 <= count; i += 8) spreadOctet(bits + i, value >> (count - 8 - i));
  for (; i < count; i++) store<u8>(bits + i, (<u8>(value >> (count - 1 - i))) & 1);
}

export function readMsbFirst(bits: usize, count: i32): u64 {
  let value: u64 = 0;
  let i = 0;
  for (; i + 8 <= count; i += 8) value = (value << 8) | readOctet(bits + i);
  for (; i < count; i++) value = (value << 1) | load<u8>(bits + i);
  return value;
}

/** How many of `count` soft bits lean away from the hard bits. An unknown bit is an error too. */
export function countErrors(soft: usize, bits: usize, count: i32): i32 {
  const zero = i8x16.splat(0);
  let right = 0;
  let i = 0;
  for (; i + 16 <= count; i += 16) {
    const values = v128.load(soft + i);
    const isZero = i8x16.eq(v128.load(bits + i), zero);
    right += popcnt(i8x16.bitmask(v128.bitselect(i8x16.gt_s(values, zero), values, isZero)));
  }
  for (; i < count; i++) right += i32((1 - 2 * <i32>load<u8>(bits + i)) * <i32>load<i8>(soft + i) > 0);
  return count - right;
}

/** Spread `count` bits of `octets`, from bit `start` on and most significant first, as RTP has them. */
export function unpackMsbFirst(bits: usize, octets: usize, start: i32, count: i32): void {
  for (let at = start, end = start + count; at < end;) {
    const length = min(8 - (at & 7), end - at);
    const octet = <u64>load<u8>(octets + (at >> 3));
    if (length == 8) spreadOctet(bits + at - start, octet);
    else writeMsbFirst(bits + at - start, octet >> (8 - (at & 7) - length), length);
    at += length;
  }
}

/** The bits of the first and last octet that are not written become zero. */
export function packMsbFirst(octets: usize, start: i32, bits: usize, count: i32): void {
  assert(start < 8);
  for (let at = start, end = start + count; at < end;) {
    const length = min(8 - (at & 7), end - at);
    const from = bits + at - start;
    const octet = length == 8 ? readOctet(from) : (<u32>readMsbFirst(from, length)) << (8 - (at & 7) - length);
    store<u8>(octets + (at >> 3), octet);
    at += length;
  }
}

/** For the bits that no code protects. */
export function decide(bits: usize, soft: usize, count: i32): void {
  let i = 0;
  for (; i + 8 <= count; i += 8) store<u64>(bits + i, (load<u64>(soft + i) >> 7) & LOWEST_BITS);
  for (; i < count; i++) store<u8>(bits + i, load<i8>(soft + i) < 0);
}

/** Byte k of `to` is byte `places[k]` of `from`. places: `count` u16. */
export function gatherBytes(to: usize, from: usize, places: usize, count: i32): void {
  const end = to + count;
  for (; to + 4 <= end; to += 4, places += 8) {
    store<u8>(to, load<u8>(from + load<u16>(places)));
    store<u8>(to, load<u8>(from + load<u16>(places, 2)), 1);
    store<u8>(to, load<u8>(from + load<u16>(places, 4)), 2);
    store<u8>(to, load<u8>(from + load<u16>(places, 6)), 3);
  }
  for (; to < end; to++, places += 2) store<u8>(to, load<u8>(from + load<u16>(places)));
}

/** The way back. */
export function scatterBytes(to: usize, from: usize, places: usize, count: i32): void {
  const end = from + count;
  for (; from + 4 <= end; from += 4, places += 8) {
    store<u8>(to + load<u16>(places), load<u8>(from));
    store<u8>(to + load<u16>(places, 2), load<u8>(from, 1));
    store<u8>(to + load<u16>(places, 4), load<u8>(from, 2));
    store<u8>(to + load<u16>(places, 6), load<u8>(from, 3));
  }
  for (; from < end; from++, places += 2) store<u8>(to + load<u16>(places), load<u8>(from));
}

/** Bit k of `ordered` is bit `order[k]` of `bits`. */
export function reorder(ordered: usize, bits: usize, order: StaticArray<u16>): void {
  gatherBytes(ordered, bits, changetype<usize>(order), order.length);
}

export function restoreOrder(bits: usize, ordered: usize, order: StaticArray<u16>): void {
  scatterBytes(bits, ordered, changetype<usize>(order), order.length);
}
