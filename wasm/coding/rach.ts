// The random access channel: 8 bits in one access burst (TS 45.003 §4.6.1).
// The BSIC is added to the parity, so that only the cell that was meant accepts the burst.

import { readLsbFirst, writeLsbFirst } from "../bits";
import { ACCESS_TRAINING_BITS, frameAccessBurst } from "../modem/bursts";
import { basicCode } from "./convolutional";
import { Parity } from "./parity";

const DATA_BITS = 8;
/** D⁶ + D⁵ + D³ + D² + D + 1 */
export const ACCESS_PARITY = new Parity(6, 0b101111);
const CODE = basicCode(DATA_BITS + ACCESS_PARITY.length);

const plain = memory.data(2 * DATA_BITS);

/** burst: out, 88 bits. */
export function encodeAccessBurst(burst: usize, reference: i32, bsic: i32): void {
  writeLsbFirst(plain, reference, DATA_BITS);
  ACCESS_PARITY.write(plain + DATA_BITS, plain, DATA_BITS, bsic);
  frameAccessBurst(burst);
  CODE.encode(burst + ACCESS_TRAINING_BITS, plain);
}

/** soft: in, 88 soft bits. Returns the 8-bit reference, or -1 if the parity is wrong. */
export function decodeAccessBurst(soft: usize, bsic: i32): i32 {
  CODE.decode(plain, soft + ACCESS_TRAINING_BITS);
  return ACCESS_PARITY.matches(plain + DATA_BITS, plain, DATA_BITS, bsic) ? <i32>readLsbFirst(plain, DATA_BITS) : -1;
}
