// The packet access burst of 11 bits (TS 45.003 §5.3.2). That of 8 bits is the RACH's.

import { readLsbFirst, writeLsbFirst } from "../bits";
import { ACCESS_TRAINING_BITS, frameAccessBurst } from "../modem/bursts";
import { ConvolutionalCode, G0, G1, NO_FEEDBACK } from "./convolutional";
import { ACCESS_PARITY } from "./rach";

const DATA_BITS = 11;
/** The reference's high eight bits go first, as an octet, and then these. */
const LOW_BITS = 3;
const CODE = new ConvolutionalCode(DATA_BITS + ACCESS_PARITY.length, [G0, G1], NO_FEEDBACK, [0, 2, 5, 37, 39, 41]);

const plain = memory.data(2 * DATA_BITS);

/** burst: out, 88 bits. */
export function encodeLongAccessBurst(burst: usize, reference: i32, bsic: i32): void {
  writeLsbFirst(plain, reference >> LOW_BITS, 8);
  writeLsbFirst(plain + 8, reference, LOW_BITS);
  ACCESS_PARITY.write(plain + DATA_BITS, plain, DATA_BITS, bsic);
  frameAccessBurst(burst);
  CODE.encode(burst + ACCESS_TRAINING_BITS, plain);
}

/** soft: in, 88 soft bits. Returns the 11-bit reference, or -1 if the parity is wrong. */
export function decodeLongAccessBurst(soft: usize, bsic: i32): i32 {
  CODE.decode(plain, soft + ACCESS_TRAINING_BITS);
  if (!ACCESS_PARITY.matches(plain + DATA_BITS, plain, DATA_BITS, bsic)) return -1;
  return <i32>((readLsbFirst(plain, 8) << LOW_BITS) | readLsbFirst(plain + 8, LOW_BITS));
}
