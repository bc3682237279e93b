// Half-rate speech (TS 45.003 §3.2). A frame is its 112 bits, in 14 octets.

import { decide, packMsbFirst, reorder, restoreOrder, unpackMsbFirst } from "../bits";
import { ConvolutionalCode, G4, G5, G6, NO_FEEDBACK } from "./convolutional";
import { SPEECH_PARITY } from "./full-rate";
import { HALF_BLOCK_BITS, HALF_RATE, setStealingFlags } from "./interleaving";
import { verdict } from "./parity";
import { HALF_RATE_PUNCTURED, UNVOICED_ORDER, VOICED_ORDER } from "./speech-tables";

const FRAME_BITS = 112;
const CLASS_1_BITS = 95;
const CLASS_2_BITS = FRAME_BITS - CLASS_1_BITS;
/** The last of class 1. */
const CHECKED_BITS = 22;
/** The two bits that say whether the frame is voiced, in the codec's order and by importance. */
const VOICING = 34;
const VOICING_BY_IMPORTANCE = 93;
const CODE = new ConvolutionalCode(CLASS_1_BITS + SPEECH_PARITY.length, [G4, G5, G6], NO_FEEDBACK, HALF_RATE_PUNCTURED);

const codecBits = memory.data(FRAME_BITS);
const byImportance = memory.data(FRAME_BITS);
const coded = memory.data(HALF_BLOCK_BITS);
const parity = byImportance + CLASS_1_BITS;

function orderFor(voicing: usize): StaticArray<u16> {
  return load<u16>(voicing) ? VOICED_ORDER : UNVOICED_ORDER;
}

/** bursts: in and out, 4 × 148 bits. Otherwise as `encodeFullRate`. */
export function encodeHalfRate(bursts: usize, frame: usize, spoil: bool): void {
  unpackMsbFirst(codecBits, frame, 0, FRAME_BITS);
  reorder(byImportance, codecBits, orderFor(codecBits + VOICING));
  memory.copy(coded + CODE.codedBits, byImportance + CLASS_1_BITS, CLASS_2_BITS);
  SPEECH_PARITY.write(parity, parity - CHECKED_BITS, CHECKED_BITS, spoil ? 0b111 : 0);
  CODE.encode(coded, byImportance);
  HALF_RATE.scatter(bursts, coded);
  setStealingFlags(bursts, true, false);
}

/** Returns a verdict on its 211 protected bits. */
export function decodeHalfRate(frame: usize, soft: usize): i32 {
  HALF_RATE.gather(coded, soft);
  const errors = CODE.decode(byImportance, coded);
  const good = SPEECH_PARITY.matches(parity, parity - CHECKED_BITS, CHECKED_BITS);
  decide(byImportance + CLASS_1_BITS, coded + CODE.codedBits, CLASS_2_BITS);
  restoreOrder(codecBits, byImportance, orderFor(byImportance + VOICING_BY_IMPORTANCE));
  packMsbFirst(frame, 0, codecBits, FRAME_BITS);
  return verdict(good, errors);
}
