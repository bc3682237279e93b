// Soft-output maximum-likelihood sequence estimation: max-log-MAP on Ungerboeck's metric.
//
// With z the matched filter's output and r the channel's autocorrelation, a sequence a scores
// Σ a[n] (z[n] - Σ r[k] a[n - k]), k from 1. All of it is real, and the inner sum depends only on
// the state: the last `order` symbols, newest lowest, a set bit for -1.

import { get, set } from "../dsp/vector";
import { BURST_BITS } from "./bursts";

export const MIN_ORDER = 3;
const MAX_ORDER = 6;

const interference = memory.data(4 << MAX_ORDER, 16);
const forward = memory.data((BURST_BITS + 1) * (4 << MAX_ORDER), 16);
const backward = memory.data(2 * (4 << MAX_ORDER), 16);

function tabulateInterference(autocorrelation: usize, order: i32): void {
  set(interference, 0, 0);
  for (let k = 1; k <= order; k++) {
    const known = 1 << (k - 1);
    for (let state = 0; state < known; state++) {
      set(interference, state + known, get(interference, state) - get(autocorrelation, k));
      set(interference, state, get(interference, state) + get(autocorrelation, k));
    }
  }
}

/** States s and s + half both lead to 2s and 2s + 1. `half` is in bytes. */
function runForward(matched: usize, count: i32, half: i32): void {
  memory.fill(forward, 0, 2 * half);
  for (let n = 0; n < count; n++) {
    const z = f32x4.splat(get(matched, n));
    const before = forward + 2 * half * n;
    const after = before + 2 * half;
    for (let at = 0; at < half; at += 16) {
      const lower = v128.load(before + at);
      const upper = v128.load(before + half + at);
      const lowerBranch = f32x4.sub(z, v128.load(interference + at));
      const upperBranch = f32x4.sub(z, v128.load(interference + half + at));
      const even = f32x4.pmax(f32x4.add(lower, lowerBranch), f32x4.add(upper, upperBranch));
      const odd = f32x4.pmax(f32x4.sub(lower, lowerBranch), f32x4.sub(upper, upperBranch));
      v128.store(after + 2 * at, v128.shuffle<f32>(even, odd, 0, 4, 1, 5));
      v128.store(after + 2 * at, v128.shuffle<f32>(even, odd, 2, 6, 3, 7), 16);
    }
  }
}

function runBackward(margins: usize, matched: usize, count: i32, half: i32): void {
  memory.fill(backward, 0, 4 * half);
  for (let n = count - 1; n >= 0; n--) {
    const z = f32x4.splat(get(matched, n));
    const reached = forward + 2 * half * (n + 1);
    const after = backward + 2 * half * (n & 1);
    const before = backward + 2 * half * (~n & 1);
    let best = f32x4.splat(-f32.MAX_VALUE);
    for (let at = 0; at < half; at += 16) {
      const first = v128.load(after + 2 * at);
      const second = v128.load(after + 2 * at, 16);
      best = f32x4.pmax(best, f32x4.add(first, v128.load(reached + 2 * at)));
      best = f32x4.pmax(best, f32x4.add(second, v128.load(reached + 2 * at, 16)));

      const even = v128.shuffle<f32>(first, second, 0, 2, 4, 6);
      const odd = v128.shuffle<f32>(first, second, 1, 3, 5, 7);
      const lowerBranch = f32x4.sub(z, v128.load(interference + at));
      const upperBranch = f32x4.sub(z, v128.load(interference + half + at));
      v128.store(before + at, f32x4.pmax(f32x4.add(even, lowerBranch), f32x4.sub(odd, lowerBranch)));
      v128.store(before + half + at, f32x4.pmax(f32x4.add(even, upperBranch), f32x4.sub(odd, upperBranch)));
    }
    // Even lanes hold the paths with +1 at n, odd lanes those with -1.
    best = f32x4.pmax(best, v128.shuffle<f32>(best, best, 2, 3, 0, 1));
    set(margins, n, f32x4.extract_lane(best, 0) - f32x4.extract_lane(best, 1));
  }
}

/**
 * margins: out, `count` f32: the best score with +1 at each symbol, less the best with -1.
 * matched: in, `count` f32. autocorrelation: in, `order` + 1 f32; order is 3 to 6.
 */
export function equalise(margins: usize, matched: usize, count: i32, autocorrelation: usize, order: i32): void {
  assert(count <= BURST_BITS && order >= MIN_ORDER && order <= MAX_ORDER);
  tabulateInterference(autocorrelation, order);
  runForward(matched, count, 2 << order);
  runBackward(margins, matched, count, 2 << order);
}
