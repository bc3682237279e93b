// The synchronisation channel: 25 bits in one burst (TS 45.003 §4.7).

import { readLsbFirst, readMsbFirst, writeLsbFirst, writeMsbFirst } from "../bits";
import { frameSyncBurst, SYNC_HALF_BITS, SYNC_SECOND_HALF, TAIL_LENGTH } from "../modem/bursts";
import { decodeHalfRate, encodeHalfRate } from "./half-rate-code";
import { invertedRemainder } from "./parity";

const DATA_BITS = 25;
const PARITY_BITS = 10;
/** D¹⁰ + D⁸ + D⁶ + D⁵ + D⁴ + D² + 1 */
const GENERATOR: u64 = 0b0101110101;

const plain = memory.data(DATA_BITS + PARITY_BITS);
const coded = memory.data(2 * SYNC_HALF_BITS);

/** burst: out, 148 bits. information: d(0) in its lowest bit. */
export function encodeSyncBurst(burst: usize, information: i32): void {
  writeLsbFirst(plain, information, DATA_BITS);
  writeMsbFirst(plain + DATA_BITS, invertedRemainder(plain, DATA_BITS, GENERATOR, PARITY_BITS), PARITY_BITS);
  encodeHalfRate(coded, plain, DATA_BITS + PARITY_BITS);
  frameSyncBurst(burst);
  memory.copy(burst + TAIL_LENGTH, coded, SYNC_HALF_BITS);
  memory.copy(burst + SYNC_SECOND_HALF, coded + SYNC_HALF_BITS, SYNC_HALF_BITS);
}

/** soft: in, 148 soft bits. Returns the information, or -1 if the parity is wrong. */
export function decodeSyncBurst(soft: usize): i32 {
  memory.copy(coded, soft + TAIL_LENGTH, SYNC_HALF_BITS);
  memory.copy(coded + SYNC_HALF_BITS, soft + SYNC_SECOND_HALF, SYNC_HALF_BITS);
  decodeHalfRate(plain, coded, DATA_BITS + PARITY_BITS);
  const parity = invertedRemainder(plain, DATA_BITS, GENERATOR, PARITY_BITS);
  return parity == readMsbFirst(plain + DATA_BITS, PARITY_BITS) ? <i32>readLsbFirst(plain, DATA_BITS) : -1;
}
