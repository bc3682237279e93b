// The Viterbi decoder, for codes of order 4 and 6.
//
// A state is the register's last bits, newest lowest. States s and s + half both lead to 2s and 2s + 1, and as
// every generator has its first and last term, those four branches share one metric up to its sign. So a vector
// of i16 does eight such butterflies at once.

export const MAX_STEPS = 344;
const MAX_STATES = 64;
const UNREACHED: i16 = -12000;

/** Per step and butterfly, i16. */
const branches = memory.data(MAX_STEPS * MAX_STATES, 16);
const metrics = memory.data(2 * 2 * MAX_STATES, 16);
/** One bit per step and state: whether its best path came from the upper half of the states. */
const decisions = memory.data((MAX_STEPS * MAX_STATES) / 8, 16);

/**
 * Take in what was received of one generator's outputs. soft: in, one per step.
 * signs: in, i16: ±1 for its output on input 0 from each state of the lower half.
 */
export function addBranchMetrics(soft: usize, signs: usize, steps: i32, order: i32, isFirst: bool): void {
  const halfBytes = 1 << order;
  for (let group = 0; group < halfBytes; group += 16) {
    const expected = v128.load(signs + group);
    for (let step = 0, at = branches + group; step < steps; step++, at += halfBytes) {
      const metric = i16x8.mul(expected, i16x8.splat(load<i8>(soft + step)));
      v128.store(at, isFirst ? metric : i16x8.add(metric, v128.load(at)));
    }
  }
}

/** The better way into each of the even states. With `lower` and `upper` swapped, into the odd ones. */
function survivors(lower: v128, upper: v128, branch: v128): v128 {
  return i16x8.max_s(i16x8.add(lower, branch), i16x8.sub(upper, branch));
}

function decide(lower: v128, upper: v128, branch: v128): i32 {
  const even = i16x8.gt_s(i16x8.sub(upper, branch), i16x8.add(lower, branch));
  const odd = i16x8.gt_s(i16x8.add(upper, branch), i16x8.sub(lower, branch));
  return i8x16.bitmask(v128.or(i16x8.shr_u(even, 8), i16x8.shl(odd, 8)));
}

function firstEight(even: v128, odd: v128): v128 {
  return v128.shuffle<i16>(even, odd, 0, 8, 1, 9, 2, 10, 3, 11);
}

function lastEight(even: v128, odd: v128): v128 {
  return v128.shuffle<i16>(even, odd, 4, 12, 5, 13, 6, 14, 7, 15);
}

/** Path metrics grow by up to 635 a step and would leave 16 bits. */
function needsLowering(step: i32): bool {
  return (step & 15) == 15;
}

/** Sixteen states are two vectors, which can stay in registers. */
function runSixteenStates(steps: i32): void {
  let upper = i16x8.splat(UNREACHED);
  let lower = i16x8.replace_lane(upper, 0, 0);
  for (let step = 0; step < steps; step++) {
    if (needsLowering(step)) {
      const reference = i16x8.splat(i16x8.extract_lane_s(lower, 0));
      lower = i16x8.sub(lower, reference);
      upper = i16x8.sub(upper, reference);
    }
    const branch = v128.load(branches + 16 * step);
    store<u16>(decisions + 2 * step, decide(lower, upper, branch));
    const even = survivors(lower, upper, branch);
    const odd = survivors(upper, lower, branch);
    lower = firstEight(even, odd);
    upper = lastEight(even, odd);
  }
}

function runSixtyFourStates(steps: i32): void {
  for (let state = 0; state < MAX_STATES; state++) store<i16>(metrics + 2 * state, state == 0 ? 0 : UNREACHED);
  for (let step = 0, butterflies = 0; step < steps; step++) {
    const before = metrics + 2 * MAX_STATES * (step & 1);
    const after = metrics + 2 * MAX_STATES * (~step & 1);
    const reference = needsLowering(step) ? v128.load16_splat(before) : i16x8.splat(0);
    for (let at = 0; at < MAX_STATES; at += 16, butterflies++) {
      const lower = i16x8.sub(v128.load(before + at), reference);
      const upper = i16x8.sub(v128.load(before + at, MAX_STATES), reference);
      const branch = v128.load(branches + 16 * butterflies);
      store<u16>(decisions + 2 * butterflies, decide(lower, upper, branch));
      const even = survivors(lower, upper, branch);
      const odd = survivors(upper, lower, branch);
      v128.store(after + 2 * at, firstEight(even, odd));
      v128.store(after + 2 * at, lastEight(even, odd), 16);
    }
  }
}

/** entered: out, the bit that entered the register at each step of the best path from state 0 to state 0. */
export function findBestPath(entered: usize, steps: i32, order: i32): void {
  assert(order == 4 || order == 6);
  if (order == 4) runSixteenStates(steps);
  else runSixtyFourStates(steps);

  const oldest = 1 << (order - 1);
  for (let step = steps - 1, state = 0; step >= 0; step--) {
    store<u8>(entered + step, state & 1);
    const fromUpper = (<i32>(load<u64>(decisions + (step << (order - 3))) >> state)) & 1;
    state = (state >> 1) | (oldest & -fromUpper);
  }
}
