// Ciphering covers the 114 payload bits of a normal burst, not its stealing flags (TS 43.020 annex C.1).

import { PAYLOAD_BITS, payloadPosition } from "../modem/bursts";

export const KEYSTREAM_BITS = 2 * PAYLOAD_BITS;
/** Each side of the training sequence has 57 bits: seven groups of eight, and one more. */
const HALF = PAYLOAD_BITS / 2;

/** burst: in and out, 148 bits. keystream: in, 114 bits. */
export function applyKeystream(burst: usize, keystream: usize): void {
  for (let first = 0; first < PAYLOAD_BITS; first += HALF) {
    let at = burst + payloadPosition(first);
    let key = keystream + first;
    for (let group = 0; group < HALF / 8; group++, at += 8, key += 8) store<u64>(at, load<u64>(at) ^ load<u64>(key));
    store<u8>(at, load<u8>(at) ^ load<u8>(key));
  }
}

function negateWhere(soft: v128, bits: v128): v128 {
  return i8x16.add(v128.xor(soft, i8x16.neg(bits)), bits);
}

/** soft: in and out, 148 soft bits. keystream: in, 114 bits. Doing it twice undoes it. */
export function decipherSoftBurst(soft: usize, keystream: usize): void {
  for (let first = 0; first < PAYLOAD_BITS; first += HALF) {
    let at = soft + payloadPosition(first);
    let key = keystream + first;
    for (let group = 0; group < HALF / 8; group++, at += 8, key += 8)
      v128.store64_lane(at, negateWhere(v128.load64_zero(at), v128.load64_zero(key)), 0);
    v128.store8_lane(at, negateWhere(v128.load8_splat(at), v128.load8_splat(key)), 0);
  }
}
