// A5/3 and A5/4: KASUMI in the output-feedback mode KGCORE (TS 55.216 §3, §4; TS 55.226).

import { writeMsbFirst } from "../bits";
import { KEYSTREAM_BITS } from "./burst";
import { encrypt, scheduleKey } from "./kasumi";

const KEY_MODIFIER: u64 = 0x5555555555555555;
/** CA, which sets GSM's use of KGCORE apart from ECSD's and GPRS's. */
const GSM_CONSTANT: u64 = 0b00001111;

/**
 * keystream: out, 228 bits: the downlink's 114, then the uplink's.
 * key: in, 16 octets: Kc128 for A5/4, or Kc twice for A5/3. count: as for A5/1.
 */
export function a53Keystream(keystream: usize, key: usize, count: u32): void {
  const high = bswap<u64>(load<u64>(key));
  const low = bswap<u64>(load<u64>(key, 8));
  scheduleKey(high ^ KEY_MODIFIER, low ^ KEY_MODIFIER);
  const register = encrypt(((<u64>count) << 32) | (GSM_CONSTANT << 16));

  scheduleKey(high, low);
  let block: u64 = 0;
  for (let n = 0; 64 * n < KEYSTREAM_BITS; n++) {
    block = encrypt(register ^ n ^ block);
    const length = min(64, KEYSTREAM_BITS - 64 * n);
    writeMsbFirst(keystream + 64 * n, block >> (64 - length), length);
  }
}
