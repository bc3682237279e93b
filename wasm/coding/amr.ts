// Adaptive multi-rate speech (TS 45.003 §3.9.4, §3.10.7). A frame is its bits in order of
// importance, as RTP carries them. A mode is 0 (4.75 kbit/s) to 7 (12.2), or to 5 at half rate.

import { decide, packMsbFirst, unpackMsbFirst, writeLsbFirst } from "../bits";
import { FULL_RATE_MODES, HALF_RATE_MODES, Mode } from "./amr-modes";
import { DIAGONAL, FULL_BLOCK_BITS, HALF_RATE, Interleaver, setStealingFlags } from "./interleaving";
import { Parity, verdict } from "./parity";

/** D⁶ + D⁵ + D³ + D² + D + 1 */
const PARITY = new Parity(6, 0b101111);
/** The code words of the two in-band bits, first bit lowest. */
const FULL_RATE_IN_BAND: StaticArray<u16> = [0b00000000, 0b10111010, 0b01011101, 0b11100111];
const HALF_RATE_IN_BAND: StaticArray<u16> = [0b0000, 0b1001, 0b0111, 0b1110];

const plain = memory.data(256);
const coded = memory.data(FULL_BLOCK_BITS);

function modeOf(halfRate: bool, mode: i32): Mode {
  return (halfRate ? HALF_RATE_MODES : FULL_RATE_MODES)[mode];
}

function interleaverOf(halfRate: bool): Interleaver {
  return halfRate ? HALF_RATE : DIAGONAL;
}

function inBandBits(halfRate: bool): i32 {
  return halfRate ? 4 : 8;
}

/** How well `count` soft bits agree with a word of `period` bits, first bit lowest, said over and over. */
export function agreement(soft: usize, count: i32, word: i32, period: i32): i32 {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += <i32>load<i8>(soft + i) * (1 - 2 * ((word >> (i % period)) & 1));
  return sum;
}

export function nearestWord(soft: usize, count: i32, words: StaticArray<u16>, period: i32): i32 {
  let best = 0;
  for (let id = 1; id < words.length; id++) {
    if (agreement(soft, count, words[id], period) > agreement(soft, count, words[best], period)) best = id;
  }
  return best;
}

/** inBand: 0 to 3, a mode indication or request. Otherwise as `encodeFullRate` and `encodeHalfRate`. */
export function encodeAmr(
  bursts: usize,
  frame: usize,
  spoil: bool,
  halfRate: bool,
  modeNumber: i32,
  inBand: i32,
): void {
  const mode = modeOf(halfRate, modeNumber);
  const speech = coded + inBandBits(halfRate);
  const parity = plain + mode.checkedBits;
  writeLsbFirst(coded, (halfRate ? HALF_RATE_IN_BAND : FULL_RATE_IN_BAND)[inBand], inBandBits(halfRate));
  unpackMsbFirst(plain, frame, 0, mode.checkedBits);
  PARITY.write(parity, plain, mode.checkedBits, spoil ? 0b111111 : 0);
  unpackMsbFirst(parity + PARITY.length, frame, mode.checkedBits, mode.frameBits - mode.checkedBits);
  mode.code.encode(speech, plain);
  memory.copy(speech + mode.code.codedBits, plain + mode.code.inputBits, mode.unprotectedBits);
  interleaverOf(halfRate).scatter(bursts, coded);
  setStealingFlags(bursts, halfRate, false);
}

/** The in-band bits can be read without knowing the mode, which is how it becomes known. */
export function decodeAmrInBand(soft: usize, halfRate: bool): i32 {
  const count = inBandBits(halfRate);
  for (let k = 0; k < count; k++) store<i8>(coded + k, load<i8>(soft + interleaverOf(halfRate).position(k)));
  return nearestWord(coded, count, halfRate ? HALF_RATE_IN_BAND : FULL_RATE_IN_BAND, count);
}

/** Returns a verdict on its protected bits. */
export function decodeAmr(frame: usize, soft: usize, halfRate: bool, modeNumber: i32): i32 {
  const mode = modeOf(halfRate, modeNumber);
  const speech = coded + inBandBits(halfRate);
  const parity = plain + mode.checkedBits;
  interleaverOf(halfRate).gather(coded, soft);
  const errors = mode.code.decode(plain, speech);
  decide(plain + mode.code.inputBits, speech + mode.code.codedBits, mode.unprotectedBits);
  const good = PARITY.matches(parity, plain, mode.checkedBits);
  memory.copy(parity, parity + PARITY.length, mode.frameBits - mode.checkedBits);
  packMsbFirst(frame, 0, plain, mode.frameBits);
  return verdict(good, errors);
}

export function amrProtectedBits(halfRate: bool, modeNumber: i32): i32 {
  return modeOf(halfRate, modeNumber).code.codedBits;
}
