// A5/1: three shift registers, each clocked when it agrees with the majority.

import { KEYSTREAM_BITS } from "./burst";

const KEY_BITS = 64;
const COUNT_BITS = 22;
const WARM_UP_CLOCKS = 100;

const TAPS_1: u32 = 0x072000;
const TAPS_2: u32 = 0x300000;
const TAPS_3: u32 = 0x700080;

/** Bits above a register's length are never read, so they need no mask. */
function shift(register: u32, taps: u32): u32 {
  return (register << 1) | (popcnt(register & taps) & 1);
}

/**
 * keystream: out, 228 bits: the downlink's 114, then the uplink's.
 * key: in, Kc as 8 octets, most significant first. count: COUNT of TS 43.020 annex C.1.2.
 */
export function a51Keystream(keystream: usize, key: usize, count: u32): void {
  const kc = bswap<u64>(load<u64>(key));
  let r1: u32 = 0;
  let r2: u32 = 0;
  let r3: u32 = 0;
  for (let i = 0; i < KEY_BITS + COUNT_BITS; i++) {
    const bit: u32 = (i < KEY_BITS ? <u32>(kc >> i) : count >> (i - KEY_BITS)) & 1;
    r1 = shift(r1, TAPS_1) ^ bit;
    r2 = shift(r2, TAPS_2) ^ bit;
    r3 = shift(r3, TAPS_3) ^ bit;
  }
  for (let i = -WARM_UP_CLOCKS; i < KEYSTREAM_BITS; i++) {
    const vote1 = (r1 >> 8) & 1;
    const vote2 = (r2 >> 10) & 1;
    const vote3 = (r3 >> 10) & 1;
    const majority = (vote1 + vote2 + vote3) >> 1;
    r1 = select(shift(r1, TAPS_1), r1, vote1 == majority);
    r2 = select(shift(r2, TAPS_2), r2, vote2 == majority);
    r3 = select(shift(r3, TAPS_3), r3, vote3 == majority);
    if (i >= 0) store<u8>(keystream + i, ((r1 >> 18) ^ (r2 >> 21) ^ (r3 >> 22)) & 1);
  }
}
