// Full-rate and enhanced full-rate speech (TS 45.003 §3.1). A frame is as RTP carries it: four
// signature bits, then the codec's.

import { decide, packMsbFirst, reorder, restoreOrder, unpackMsbFirst } from "../bits";
import { basicCode } from "./convolutional";
import { DIAGONAL, FULL_BLOCK_BITS, setStealingFlags } from "./interleaving";
import { Parity, verdict } from "./parity";
import { ENHANCED_CHECKED, ENHANCED_ORDER, FULL_RATE_ORDER } from "./speech-tables";

const SIGNATURE_BITS = 4;
const FULL_RATE_SIGNATURE = 0xd0;
const ENHANCED_SIGNATURE = 0xc0;

const FRAME_BITS = 260;
const CLASS_1A_BITS = 50;
const CLASS_1_BITS = 182;
const CLASS_2_BITS = FRAME_BITS - CLASS_1_BITS;
/** D³ + D + 1. Half-rate speech uses it too. */
export const SPEECH_PARITY = new Parity(3, 0b011);
const CODE = basicCode(CLASS_1_BITS + SPEECH_PARITY.length);

const ENHANCED_BITS = 244;
/** D⁸ + D⁴ + D³ + D² + 1 */
const ENHANCED_PARITY = new Parity(8, 0b00011101, false);
/** §3.1.1.2: these bits are sent three times. Their copies follow the bit after them. */
const TRIPLED: StaticArray<i32> = [69, 119, 172, 222];

const codecBits = memory.data(FRAME_BITS);
const checked = memory.data(FRAME_BITS);
/** The standard's w, d, u and c. */
const expanded = memory.data(FRAME_BITS);
const byImportance = memory.data(FRAME_BITS);
const folded = memory.data(FRAME_BITS);
const coded = memory.data(FULL_BLOCK_BITS);

/** The most important bits go to the two ends of the code's input, where it is strongest (§3.1.2.1). */
const FOLDED_PLACES = new StaticArray<u16>(CLASS_1_BITS);
for (let k = 0; k < CLASS_1_BITS; k++) FOLDED_PLACES[k] = <u16>(k & 1 ? CODE.inputBits - 1 - (k >> 1) : k >> 1);

function encodeByImportance(bursts: usize, spoil: bool): void {
  restoreOrder(folded, byImportance, FOLDED_PLACES);
  SPEECH_PARITY.write(folded + CLASS_1_BITS / 2, byImportance, CLASS_1A_BITS, spoil ? 0b111 : 0);
  CODE.encode(coded, folded);
  memory.copy(coded + CODE.codedBits, byImportance + CLASS_1_BITS, CLASS_2_BITS);
  DIAGONAL.scatter(bursts, coded);
  setStealingFlags(bursts, false, false);
}

function decodeByImportance(soft: usize): i32 {
  DIAGONAL.gather(coded, soft);
  const errors = CODE.decode(folded, coded);
  reorder(byImportance, folded, FOLDED_PLACES);
  decide(byImportance + CLASS_1_BITS, coded + CODE.codedBits, CLASS_2_BITS);
  return verdict(SPEECH_PARITY.matches(folded + CLASS_1_BITS / 2, byImportance, CLASS_1A_BITS), errors);
}

function packFrame(frame: usize, signature: i32, count: i32): void {
  packMsbFirst(frame, SIGNATURE_BITS, codecBits, count);
  store<u8>(frame, (<i32>load<u8>(frame)) | signature);
}

/**
 * bursts: in and out, 8 × 148 bits, of which only this frame's places change. frame: in, 33 octets.
 * spoil: send wrong parity, which tells the far end that there is no frame.
 */
export function encodeFullRate(bursts: usize, frame: usize, spoil: bool): void {
  unpackMsbFirst(codecBits, frame, SIGNATURE_BITS, FRAME_BITS);
  reorder(byImportance, codecBits, FULL_RATE_ORDER);
  encodeByImportance(bursts, spoil);
}

/** Returns a verdict on its 378 protected bits. */
export function decodeFullRate(frame: usize, soft: usize): i32 {
  const result = decodeByImportance(soft);
  restoreOrder(codecBits, byImportance, FULL_RATE_ORDER);
  packFrame(frame, FULL_RATE_SIGNATURE, FRAME_BITS);
  return result;
}

/** Where each codec bit lies once the copies are in. */
const EXPANDED_PLACES = new StaticArray<u16>(ENHANCED_BITS);
for (let k = 0; k < ENHANCED_BITS; k++) {
  let place = k;
  for (let i = 0; i < TRIPLED.length; i++) if (k > TRIPLED[i] + 1) place += 2;
  EXPANDED_PLACES[k] = <u16>place;
}

/** As `encodeFullRate`, with a frame of 31 octets. */
export function encodeEnhanced(bursts: usize, frame: usize, spoil: bool): void {
  unpackMsbFirst(codecBits, frame, SIGNATURE_BITS, ENHANCED_BITS);
  restoreOrder(expanded, codecBits, EXPANDED_PLACES);
  for (let i = 0; i < TRIPLED.length; i++)
    memory.fill(expanded + EXPANDED_PLACES[TRIPLED[i]] + 2, load<u8>(codecBits + TRIPLED[i]), 2);
  reorder(checked, codecBits, ENHANCED_CHECKED);
  ENHANCED_PARITY.write(expanded + FRAME_BITS - ENHANCED_PARITY.length, checked, ENHANCED_CHECKED.length);
  reorder(byImportance, expanded, ENHANCED_ORDER);
  encodeByImportance(bursts, spoil);
}

export function decodeEnhanced(frame: usize, soft: usize): i32 {
  const result = decodeByImportance(soft);
  restoreOrder(expanded, byImportance, ENHANCED_ORDER);
  reorder(codecBits, expanded, EXPANDED_PLACES);
  for (let i = 0; i < TRIPLED.length; i++) {
    const first = expanded + EXPANDED_PLACES[TRIPLED[i]];
    store<u8>(codecBits + TRIPLED[i], (load<u8>(first) + load<u8>(first, 2) + load<u8>(first, 3)) >> 1);
  }
  packFrame(frame, ENHANCED_SIGNATURE, ENHANCED_BITS);
  reorder(checked, codecBits, ENHANCED_CHECKED);
  const good = ENHANCED_PARITY.matches(
    expanded + FRAME_BITS - ENHANCED_PARITY.length,
    checked,
    ENHANCED_CHECKED.length,
  );
  return result < 0 ? result : verdict(good, result);
}
