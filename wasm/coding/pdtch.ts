// GPRS's radio blocks in four bursts (TS 45.003 §5.1). A scheme is numbered from 0 for CS-1 to 3 for CS-4.
// The stealing flags say which it is. The first three bits are the USF, which gets a code of its own.

import { countErrors, decide, packLsbFirst, readMsbFirst, unpackLsbFirst, writeMsbFirst } from "../bits";
import { BURST_BITS, frameNormalBurst, STEALING_FLAG_EVEN, STEALING_FLAG_ODD } from "../modem/bursts";
import { ConvolutionalCode, G0, G1, NO_FEEDBACK } from "./convolutional";
import { FULL_BLOCK_BITS, RECTANGULAR } from "./interleaving";
import { Parity, verdict } from "./parity";
import { decodeControlBlock, encodeControlBlock } from "./xcch";

const CS1 = 0;
const CS2 = 1;
const CS3 = 2;
const CS4 = 3;
const DATA_BITS: StaticArray<i32> = [184, 271, 315, 431];
const STEALING_FLAGS: StaticArray<i32> = [0b11111111, 0b11001000, 0b00100001, 0b00010110];
/** D¹⁶ + D¹² + D⁵ + 1 */
const BLOCK_CHECK = new Parity(16, 0x1021);

const USF_BITS = 3;
const PRECODED_BITS = 6;
/** §5.1.2.2, by the USF's bits in the order that they are sent. */
const PRECODED_USF: StaticArray<i32> = [0b000000, 0b001011, 0b010110, 0b011101, 0b100101, 0b101110, 0b110011, 0b111000];
/** §5.1.4.2. The convolutional code makes the same of the precoded bits, so a USF reads alike from CS-2 to CS-4. */
const CODED_USF: StaticArray<i32> = [
  0b000000000000, 0b000011011101, 0b001101110110, 0b001110101011, 0b110100001011, 0b110111010110, 0b111001111101,
  0b111010100000,
];
const CODED_USF_BITS = 12;
const TAIL_BITS = 4;

function puncturedCode(scheme: i32): ConvolutionalCode {
  const inputBits = DATA_BITS[scheme] - USF_BITS + PRECODED_BITS + BLOCK_CHECK.length;
  const total = 2 * (inputBits + TAIL_BITS);
  const punctured = new StaticArray<u16>(total - FULL_BLOCK_BITS);
  for (let k = CODED_USF_BITS, count = 0; count < punctured.length; k++) {
    // §5.1.2.3, §5.1.3.3
    if (scheme == CS2 ? k % 4 == 3 && k % 48 != 39 : k % 6 == 3 || k % 6 == 5) punctured[count++] = <u16>k;
  }
  return new ConvolutionalCode(inputBits, [G0, G1], NO_FEEDBACK, punctured);
}

const CS2_CODE = puncturedCode(CS2);
const CS3_CODE = puncturedCode(CS3);

/** The USF's code word ends where the USF itself does, so it starts before the data. */
const data = memory.data(FULL_BLOCK_BITS) + CODED_USF_BITS - USF_BITS;
const precoded = data + USF_BITS - PRECODED_BITS;
const uncoded = data + USF_BITS - CODED_USF_BITS;
const coded = memory.data(FULL_BLOCK_BITS);

function flagPosition(flag: i32): i32 {
  return BURST_BITS * (flag >> 1) + (flag & 1 ? STEALING_FLAG_EVEN : STEALING_FLAG_ODD);
}

/** bursts: out, 4 × 148 bits. block: in, 23, 34, 40 or 54 octets. */
export function encodePacketBlock(bursts: usize, block: usize, scheme: i32, tsc: i32): void {
  if (scheme == CS1) return encodeControlBlock(bursts, block, tsc);
  const count = DATA_BITS[scheme];
  unpackLsbFirst(data, block, count);
  BLOCK_CHECK.write(data + count, data, count);
  const usf = <i32>readMsbFirst(data, USF_BITS);
  if (scheme == CS4) writeMsbFirst(uncoded, CODED_USF[usf], CODED_USF_BITS);
  else {
    writeMsbFirst(precoded, PRECODED_USF[usf], PRECODED_BITS);
    (scheme == CS2 ? CS2_CODE : CS3_CODE).encode(coded, precoded);
  }
  RECTANGULAR.scatter(bursts, scheme == CS4 ? uncoded : coded);
  for (let i = 0; i < 4; i++) frameNormalBurst(bursts + BURST_BITS * i, tsc);
  for (let flag = 0; flag < 8; flag++)
    store<u8>(bursts + flagPosition(flag), (STEALING_FLAGS[scheme] >> (7 - flag)) & 1);
}

/** Which of the words of `length` bits lies closest to the soft bits. */
function closest(words: StaticArray<i32>, soft: usize, length: i32): i32 {
  let best = 0;
  let most = i32.MIN_VALUE;
  for (let index = 0; index < words.length; index++) {
    let fit = 0;
    for (let i = 0; i < length; i++) fit += (1 - 2 * ((words[index] >> (length - 1 - i)) & 1)) * load<i8>(soft + i);
    if (fit <= most) continue;
    most = fit;
    best = index;
  }
  return best;
}

/** soft: in, 4 × 148 soft bits. */
export function findCodingScheme(soft: usize): i32 {
  for (let flag = 0; flag < 8; flag++) store<i8>(coded + flag, load<i8>(soft + flagPosition(flag)));
  return closest(STEALING_FLAGS, coded, 8);
}

/**
 * block: out, the scheme's octets. soft: in, 4 × 148 soft bits. Returns a verdict on its 456 bits.
 * From CS-2 on, the USF in a bad block is still the most likely one.
 */
export function decodePacketBlock(block: usize, soft: usize, scheme: i32): i32 {
  if (scheme == CS1) return decodeControlBlock(block, soft);
  const count = DATA_BITS[scheme];
  RECTANGULAR.gather(coded, soft);
  const usf = closest(CODED_USF, coded, CODED_USF_BITS);
  let errors: i32;
  if (scheme == CS4) {
    decide(uncoded, coded, FULL_BLOCK_BITS);
    writeMsbFirst(uncoded, CODED_USF[usf], CODED_USF_BITS);
    errors = countErrors(coded, uncoded, FULL_BLOCK_BITS);
  } else errors = (scheme == CS2 ? CS2_CODE : CS3_CODE).decode(precoded, coded);
  writeMsbFirst(data, usf, USF_BITS);
  packLsbFirst(block, data, count);
  return verdict(BLOCK_CHECK.matches(data + count, data, count), errors);
}
