// The random access channel: 8 bits in one access burst (TS 45.003 §4.6.1).

import { readLsbFirst, readMsbFirst, writeLsbFirst, writeMsbFirst } from "../bits";
import { ACCESS_TRAINING_BITS, frameAccessBurst } from "../modem/bursts";
import { decodeHalfRate, encodeHalfRate } from "./half-rate-code";
import { invertedRemainder } from "./parity";

const DATA_BITS = 8;
const PARITY_BITS = 6;
/** D⁶ + D⁵ + D³ + D² + D + 1 */
const GENERATOR: u64 = 0b101111;

const plain = memory.data(DATA_BITS + PARITY_BITS);

/** The BSIC is added to the parity, so that only the cell that was meant accepts the burst. */
function colouredParity(bsic: i32): u64 {
  return invertedRemainder(plain, DATA_BITS, GENERATOR, PARITY_BITS) ^ bsic;
}

/** burst: out, 88 bits. */
export function encodeAccessBurst(burst: usize, reference: i32, bsic: i32): void {
  writeLsbFirst(plain, reference, DATA_BITS);
  writeMsbFirst(plain + DATA_BITS, colouredParity(bsic), PARITY_BITS);
  frameAccessBurst(burst);
  encodeHalfRate(burst + ACCESS_TRAINING_BITS, plain, DATA_BITS + PARITY_BITS);
}

/** soft: in, 88 soft bits. Returns the 8-bit reference, or -1 if the parity is wrong. */
export function decodeAccessBurst(soft: usize, bsic: i32): i32 {
  decodeHalfRate(plain, soft + ACCESS_TRAINING_BITS, DATA_BITS + PARITY_BITS);
  return colouredParity(bsic) == readMsbFirst(plain + DATA_BITS, PARITY_BITS)
    ? <i32>readLsbFirst(plain, DATA_BITS)
    : -1;
}
