// Ciphering covers the 114 payload bits of a normal burst, not its stealing flags (TS 43.020 annex C.1).

import { PAYLOAD_BITS, payloadPosition } from "../modem/bursts";

export const KEYSTREAM_BITS = 2 * PAYLOAD_BITS;

/** burst: in and out, 148 bits. keystream: in, 114 bits. */
export function applyKeystream(burst: usize, keystream: usize): void {
  for (let j = 0; j < PAYLOAD_BITS; j++) {
    const at = burst + payloadPosition(j);
    store<u8>(at, load<u8>(at) ^ load<u8>(keystream + j));
  }
}

/** soft: in and out, 148 soft bits. keystream: in, 114 bits. Doing it twice undoes it. */
export function decipherSoftBurst(soft: usize, keystream: usize): void {
  for (let j = 0; j < PAYLOAD_BITS; j++) {
    const at = soft + payloadPosition(j);
    store<i8>(at, <i32>load<i8>(at) * (1 - 2 * <i32>load<u8>(keystream + j)));
  }
}
