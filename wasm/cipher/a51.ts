// A5/1: three shift registers, each clocked when it agrees with the majority.
//
// Two tables stand in for the bit-by-bit loops. Loading the key is linear, so each key bit has a fixed effect on the
// registers. And who moves in the next four clocks follows from four bits of each register.

import { KEYSTREAM_BITS } from "./burst";

const KEY_BITS = 64;
const COUNT_BITS = 22;
const WARM_UP_CLOCKS = 100;
const CLOCKS = 4;

/** Per register: the bits that feed back, the bit that votes, and the last bit, which is its output. */
const TAPS_1: u32 = 0x072000;
const TAPS_2: u32 = 0x300000;
const TAPS_3: u32 = 0x700080;
const VOTE_1 = 8;
const VOTE_2 = 10;
const VOTE_3 = 10;
const LAST_1 = 18;
const LAST_2 = 21;
const LAST_3 = 22;

/** Bits above a register's length are never read, so they need no mask. */
function shift(register: u32, taps: u32): u32 {
  return (register << 1) | (popcnt(register & taps) & 1);
}

/** Per bit of the key and then of the count, a vector: the three registers after loading that bit alone. */
const effects = memory.data(16 * (KEY_BITS + COUNT_BITS), 16);
for (let i = KEY_BITS + COUNT_BITS - 1, r1: u32 = 1, r2: u32 = 1, r3: u32 = 1; i >= 0; i--) {
  v128.store(effects + 16 * i, i32x4(r1, r2, r3, 0));
  r1 = shift(r1, TAPS_1);
  r2 = shift(r2, TAPS_2);
  r3 = shift(r3, TAPS_3);
}

/** By the next four votes of each register, u16: per register, a bit for each clock at which it moves. */
const moves = memory.data(2 << (3 * CLOCKS), 2);
for (let votes = 0; votes < 1 << (3 * CLOCKS); votes++) {
  let moved = 0;
  for (let clock = 0; clock < CLOCKS; clock++) {
    const majority = (nextVote(votes, moved, 0) + nextVote(votes, moved, 1) + nextVote(votes, moved, 2)) >> 1;
    for (let r = 0; r < 3; r++) if (nextVote(votes, moved, r) == majority) moved |= 1 << (CLOCKS * r + clock);
  }
  store<u16>(moves + 2 * votes, moved);
}

function nextVote(votes: i32, moved: i32, r: i32): i32 {
  return (votes >> (CLOCKS * r + CLOCKS - 1 - popcnt((moved >> (CLOCKS * r)) & 15))) & 1;
}

/** By a register's moves and its last five bits: its output after each of the four clocks, a byte each. */
const outputs = memory.data(CLOCKS * 16 * 32, 4);
for (let entry = 0; entry < 16 * 32; entry++) {
  for (let clock = 0; clock < CLOCKS; clock++) {
    const shifts = popcnt((entry >> 5) & ((2 << clock) - 1));
    store<u8>(outputs + CLOCKS * entry + clock, (entry >> (CLOCKS - shifts)) & 1);
  }
}

function votesOf(register: u32, vote: i32): u32 {
  return (register >> (vote + 1 - CLOCKS)) & 15;
}

function outputOf(register: u32, last: i32, moved: u32): u32 {
  return load<u32>(outputs + CLOCKS * ((moved << 5) | ((register >> (last - CLOCKS)) & 31)));
}

/** `feedback` holds the next four bits to enter, the first in bit 3. */
function advance(register: u32, feedback: u32, moved: u32): u32 {
  return ((register << CLOCKS) | (feedback & 15)) >> (CLOCKS - popcnt(moved));
}

function effectOf(bits: u64, first: i32): v128 {
  let sum = i32x4.splat(0);
  for (; bits != 0; bits &= bits - 1) sum = v128.xor(sum, v128.load(effects + 16 * (first + <i32>ctz(bits))));
  return sum;
}

/**
 * keystream: out, 228 bits: the downlink's 114, then the uplink's.
 * key: in, Kc as 8 octets, most significant first. count: COUNT of TS 43.020 annex C.1.2.
 */
export function a51Keystream(keystream: usize, key: usize, count: u32): void {
  const loaded = v128.xor(effectOf(bswap<u64>(load<u64>(key)), 0), effectOf(count & ((1 << COUNT_BITS) - 1), KEY_BITS));
  let r1: u32 = i32x4.extract_lane(loaded, 0);
  let r2: u32 = i32x4.extract_lane(loaded, 1);
  let r3: u32 = i32x4.extract_lane(loaded, 2);
  for (let i = -WARM_UP_CLOCKS; i < KEYSTREAM_BITS; i += CLOCKS) {
    const votes = votesOf(r1, VOTE_1) | (votesOf(r2, VOTE_2) << 4) | (votesOf(r3, VOTE_3) << 8);
    const moved = <u32>load<u16>(moves + 2 * votes);
    const moved1 = moved & 15;
    const moved2 = (moved >> 4) & 15;
    const moved3 = moved >> 8;
    if (i >= 0)
      store<u32>(
        keystream + i,
        outputOf(r1, LAST_1, moved1) ^ outputOf(r2, LAST_2, moved2) ^ outputOf(r3, LAST_3, moved3),
      );
    // Each shift is a tap's place, less 3.
    r1 = advance(r1, (r1 >> 10) ^ (r1 >> 13) ^ (r1 >> 14) ^ (r1 >> 15), moved1);
    r2 = advance(r2, (r2 >> 17) ^ (r2 >> 18), moved2);
    r3 = advance(r3, (r3 >> 4) ^ (r3 >> 17) ^ (r3 >> 18) ^ (r3 >> 19), moved3);
  }
}
