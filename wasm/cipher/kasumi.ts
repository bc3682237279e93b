// The KASUMI block cipher (TS 35.202). Names follow the standard.

/** §4.5.1 */
const S7 = memory.data<u8>([
  54, 50, 62, 56, 22, 34, 94, 96, 38, 6, 63, 93, 2, 18, 123, 33, 55, 113, 39, 114, 21, 67, 65, 12, 47, 73, 46, 27, 25,
  111, 124, 81, 53, 9, 121, 79, 52, 60, 58, 48, 101, 127, 40, 120, 104, 70, 71, 43, 20, 122, 72, 61, 23, 109, 13, 100,
  77, 1, 16, 7, 82, 10, 105, 98, 117, 116, 76, 11, 89, 106, 0, 125, 118, 99, 86, 69, 30, 57, 126, 87, 112, 51, 17, 5,
  95, 14, 90, 84, 91, 8, 35, 103, 32, 97, 28, 66, 102, 31, 26, 45, 75, 4, 85, 92, 37, 74, 80, 49, 68, 29, 115, 44, 64,
  107, 108, 24, 110, 83, 36, 78, 42, 19, 15, 41, 88, 119, 59, 3,
]);

/** §4.5.2 gives S9 as gate logic: each output bit is a sum of products of the input bits. */
function s9Logic(x: i32): i32 {
  const x0 = x & 1,
    x1 = (x >> 1) & 1,
    x2 = (x >> 2) & 1,
    x3 = (x >> 3) & 1,
    x4 = (x >> 4) & 1;
  const x5 = (x >> 5) & 1,
    x6 = (x >> 6) & 1,
    x7 = (x >> 7) & 1,
    x8 = (x >> 8) & 1;
  const y0 = x0 * x2 + x3 + x2 * x5 + x5 * x6 + x0 * x7 + x1 * x7 + x2 * x7 + x4 * x8 + x5 * x8 + x7 * x8 + 1;
  const y1 = x1 + x0 * x1 + x2 * x3 + x0 * x4 + x1 * x4 + x0 * x5 + x3 * x5 + x6 + x1 * x7 + x2 * x7 + x5 * x8 + 1;
  const y2 =
    x1 + x0 * x3 + x3 * x4 + x0 * x5 + x2 * x6 + x3 * x6 + x5 * x6 + x4 * x7 + x5 * x7 + x6 * x7 + x8 + x0 * x8 + 1;
  const y3 = x0 + x1 * x2 + x0 * x3 + x2 * x4 + x5 + x0 * x6 + x1 * x6 + x4 * x7 + x0 * x8 + x1 * x8 + x7 * x8;
  const y4 = x0 * x1 + x1 * x3 + x4 + x0 * x5 + x3 * x6 + x0 * x7 + x6 * x7 + x1 * x8 + x2 * x8 + x3 * x8;
  const y5 = x2 + x1 * x4 + x4 * x5 + x0 * x6 + x1 * x6 + x3 * x7 + x4 * x7 + x6 * x7 + x5 * x8 + x6 * x8 + x7 * x8 + 1;
  const y6 =
    x0 +
    x2 * x3 +
    x1 * x5 +
    x2 * x5 +
    x4 * x5 +
    x3 * x6 +
    x4 * x6 +
    x5 * x6 +
    x7 +
    x1 * x8 +
    x3 * x8 +
    x5 * x8 +
    x7 * x8;
  const y7 =
    x0 * x1 + x0 * x2 + x1 * x2 + x3 + x0 * x3 + x2 * x3 + x4 * x5 + x2 * x6 + x3 * x6 + x2 * x7 + x5 * x7 + x8 + 1;
  const y8 = x0 * x1 + x2 + x1 * x2 + x3 * x4 + x1 * x5 + x2 * x5 + x1 * x6 + x4 * x6 + x7 + x2 * x8 + x3 * x8;
  const low = (y0 & 1) | ((y1 & 1) << 1) | ((y2 & 1) << 2) | ((y3 & 1) << 3) | ((y4 & 1) << 4);
  return low | ((y5 & 1) << 5) | ((y6 & 1) << 6) | ((y7 & 1) << 7) | ((y8 & 1) << 8);
}

const S9 = memory.data(512 * 2, 2);
for (let x = 0; x < 512; x++) store<u16>(S9 + 2 * x, s9Logic(x));

/** K1 to K8 and K1′ to K8′, each written twice so that an index needs no wrapping. */
const words = memory.data(32, 16);
const primedWords = memory.data(32, 16);

/** §4.6. The rounds take their subkeys straight from these words. */
export function scheduleKey(high: u64, low: u64): void {
  const octets = i64x2(<i64>high, <i64>low);
  const key = v128.shuffle<u16>(octets, octets, 3, 2, 1, 0, 7, 6, 5, 4);
  const primed = v128.xor(
    key,
    i16x8(0x0123, 0x4567, <i16>0x89ab, <i16>0xcdef, <i16>0xfedc, <i16>0xba98, 0x7654, 0x3210),
  );
  v128.store(words, key);
  v128.store(words, key, 16);
  v128.store(primedWords, primed);
  v128.store(primedWords, primed, 16);
}

function k(index: i32): u32 {
  return load<u16>(words + 2 * index);
}

function kPrimed(index: i32): u32 {
  return load<u16>(primedWords + 2 * index);
}

function rotateLeft16(word: u32, by: u32): u32 {
  return ((word << by) | (word >> (16 - by))) & 0xffff;
}

/** §4.4 */
function fi(input: u32, subkey: u32): u32 {
  let seven = input & 0x7f;
  let nine = (<u32>load<u16>(S9 + 2 * (input >> 7))) ^ seven;
  seven = (<u32>load<u8>(S7 + seven)) ^ (nine & 0x7f) ^ (subkey >> 9);
  nine = (<u32>load<u16>(S9 + 2 * (nine ^ (subkey & 0x1ff)))) ^ seven;
  seven = (<u32>load<u8>(S7 + seven)) ^ (nine & 0x7f);
  return (seven << 9) | nine;
}

/** §4.3 */
function fo(input: u32, round: i32): u32 {
  const r0 = input & 0xffff;
  const r1 = fi((input >> 16) ^ rotateLeft16(k(round + 1), 5), kPrimed(round + 4)) ^ r0;
  const r2 = fi(r0 ^ rotateLeft16(k(round + 5), 8), kPrimed(round + 3)) ^ r1;
  const r3 = fi(r1 ^ rotateLeft16(k(round + 6), 13), kPrimed(round + 7)) ^ r2;
  return (r2 << 16) | r3;
}

/** §4.2 */
function fl(input: u32, round: i32): u32 {
  const right = (input & 0xffff) ^ rotateLeft16((input >> 16) & rotateLeft16(k(round), 1), 1);
  const left = (input >> 16) ^ rotateLeft16(right | kPrimed(round + 2), 1);
  return (left << 16) | right;
}

/** One block under the key last scheduled (§3.2, §4.1). */
export function encrypt(block: u64): u64 {
  let left = <u32>(block >> 32);
  let right = <u32>block;
  for (let round = 0; round < 8; round += 2) {
    right ^= fo(fl(left, round), round);
    left ^= fl(fo(right, round + 1), round + 1);
  }
  return ((<u64>left) << 32) | right;
}
