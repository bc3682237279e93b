// The synchronisation channel: 25 bits in one burst (TS 45.003 §4.7).

import { readLsbFirst, writeLsbFirst } from "../bits";
import { frameSyncBurst, SYNC_HALF_BITS, SYNC_SECOND_HALF, TAIL_LENGTH } from "../modem/bursts";
import { basicCode } from "./convolutional";
import { Parity } from "./parity";

const DATA_BITS = 25;
/** D¹⁰ + D⁸ + D⁶ + D⁵ + D⁴ + D² + 1 */
const PARITY = new Parity(10, 0b0101110101);
const CODE = basicCode(DATA_BITS + PARITY.length);

const plain = memory.data(SYNC_HALF_BITS);
const coded = memory.data(2 * SYNC_HALF_BITS);

/** burst: out, 148 bits. information: d(0) in its lowest bit. */
export function encodeSyncBurst(burst: usize, information: i32): void {
  writeLsbFirst(plain, information, DATA_BITS);
  PARITY.write(plain + DATA_BITS, plain, DATA_BITS);
  CODE.encode(coded, plain);
  frameSyncBurst(burst);
  memory.copy(burst + TAIL_LENGTH, coded, SYNC_HALF_BITS);
  memory.copy(burst + SYNC_SECOND_HALF, coded + SYNC_HALF_BITS, SYNC_HALF_BITS);
}

/** soft: in, 148 soft bits. Returns the information, or -1 if the parity is wrong. */
export function decodeSyncBurst(soft: usize): i32 {
  memory.copy(coded, soft + TAIL_LENGTH, SYNC_HALF_BITS);
  memory.copy(coded + SYNC_HALF_BITS, soft + SYNC_SECOND_HALF, SYNC_HALF_BITS);
  CODE.decode(plain, coded);
  return PARITY.matches(plain + DATA_BITS, plain, DATA_BITS) ? <i32>readLsbFirst(plain, DATA_BITS) : -1;
}
