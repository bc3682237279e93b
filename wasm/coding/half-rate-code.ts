// The rate 1/2 convolutional code of the control channels (TS 45.003 §4.1.3):
// G0 = 1 + D³ + D⁴, G1 = 1 + D + D³ + D⁴.

export const TAIL_BITS = 4;
const MAX_STEPS = 256;

const decisions = memory.data(MAX_STEPS * 2, 16);

/** coded: out, 2 × (count + TAIL_BITS) bits. The tail of zeros is added here. */
export function encodeHalfRate(coded: usize, bits: usize, count: i32): void {
  let register = 0;
  for (let i = 0; i < count + TAIL_BITS; i++) {
    register = (register << 1) | (i < count ? <i32>load<u8>(bits + i) : 0);
    store<u8>(coded + 2 * i, popcnt(register & 0b11001) & 1);
    store<u8>(coded + 2 * i, popcnt(register & 0b11011) & 1, 1);
  }
}

/**
 * Viterbi decoder. bits: out, `count` bits. soft: in, 2 × (count + TAIL_BITS) soft bits.
 *
 * A state is the last four input bits, newest lowest. States s and s + 8 both lead to 2s and
 * 2s + 1, and as both generators have the terms 1 and D⁴, those four branches share one metric
 * up to its sign. So two vectors hold the trellis, and a step is one butterfly.
 */
export function decodeHalfRate(bits: usize, soft: usize, count: i32): void {
  const steps = count + TAIL_BITS;
  assert(steps <= MAX_STEPS);
  const g0Sign = i16x8(1, 1, 1, 1, -1, -1, -1, -1);
  const g1Sign = i16x8(1, -1, 1, -1, -1, 1, -1, 1);
  let upper = i16x8.splat(-8000);
  let lower = i16x8.replace_lane(upper, 0, 0);

  for (let step = 0; step < steps; step++) {
    const metric = i16x8.add(
      i16x8.mul(g0Sign, i16x8.splat(load<i8>(soft + 2 * step))),
      i16x8.mul(g1Sign, i16x8.splat(load<i8>(soft + 2 * step, 1))),
    );
    const zeroFromLower = i16x8.add(lower, metric);
    const zeroFromUpper = i16x8.sub(upper, metric);
    const oneFromLower = i16x8.sub(lower, metric);
    const oneFromUpper = i16x8.add(upper, metric);
    const cameFromUpper = i8x16.narrow_i16x8_s(
      i16x8.gt_s(zeroFromUpper, zeroFromLower),
      i16x8.gt_s(oneFromUpper, oneFromLower),
    );
    store<u16>(decisions + 2 * step, i8x16.bitmask(cameFromUpper));

    const even = i16x8.max_s(zeroFromLower, zeroFromUpper);
    const odd = i16x8.max_s(oneFromLower, oneFromUpper);
    lower = v128.shuffle<i16>(even, odd, 0, 8, 1, 9, 2, 10, 3, 11);
    upper = v128.shuffle<i16>(even, odd, 4, 12, 5, 13, 6, 14, 7, 15);

    // Path metrics grow by up to 256 a step and would leave 16 bits.
    if ((step & 31) == 31) {
      const reference = i16x8.splat(i16x8.extract_lane_s(lower, 0));
      lower = i16x8.sub(lower, reference);
      upper = i16x8.sub(upper, reference);
    }
  }

  let state = 0;
  for (let step = steps - 1; step >= 0; step--) {
    const bit = state & 1;
    if (step < count) store<u8>(bits + step, bit);
    const fromUpper = ((<i32>load<u16>(decisions + 2 * step)) >> (8 * bit + (state >> 1))) & 1;
    state = (state >> 1) | (fromUpper << 3);
  }
}
