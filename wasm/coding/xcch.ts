// The control channels' 23 octets: in four bursts of their own (TS 45.003 §4.1), or in the place of speech (§4.2, §4.3).

import { packLsbFirst, unpackLsbFirst } from "../bits";
import { BURST_BITS, frameNormalBurst, STEALING_FLAG_EVEN, STEALING_FLAG_ODD } from "../modem/bursts";
import { basicCode } from "./convolutional";
import { DIAGONAL, FULL_BLOCK_BITS, HALF_RATE_FACCH, Interleaver, RECTANGULAR, setStealingFlags } from "./interleaving";
import { Parity, verdict } from "./parity";

const DATA_BITS = 184;
/** The Fire code (D²³ + 1)(D¹⁷ + D³ + 1). */
const FIRE = new Parity(40, 0x0004820009);
const CODE = basicCode(DATA_BITS + FIRE.length);

const plain = memory.data(FULL_BLOCK_BITS / 2);
const coded = memory.data(FULL_BLOCK_BITS);

function encode(bursts: usize, frame: usize, interleaver: Interleaver): void {
  unpackLsbFirst(plain, frame, DATA_BITS);
  FIRE.write(plain + DATA_BITS, plain, DATA_BITS);
  CODE.encode(coded, plain);
  interleaver.scatter(bursts, coded);
}

function decode(frame: usize, soft: usize, interleaver: Interleaver): i32 {
  interleaver.gather(coded, soft);
  const errors = CODE.decode(plain, coded);
  packLsbFirst(frame, plain, DATA_BITS);
  return verdict(FIRE.matches(plain + DATA_BITS, plain, DATA_BITS), errors);
}

/** bursts: out, 4 × 148 bits. frame: in, 23 octets. */
export function encodeControlBlock(bursts: usize, frame: usize, tsc: i32): void {
  encode(bursts, frame, RECTANGULAR);
  for (let i = 0; i < 4; i++) {
    const burst = bursts + BURST_BITS * i;
    frameNormalBurst(burst, tsc);
    store<u8>(burst + STEALING_FLAG_ODD, 1);
    store<u8>(burst + STEALING_FLAG_EVEN, 1);
  }
}

/** frame: out, 23 octets. soft: in, 4 × 148 soft bits. Returns a verdict on its 456 bits. */
export function decodeControlBlock(frame: usize, soft: usize): i32 {
  return decode(frame, soft, RECTANGULAR);
}

/** bursts: in and out, 8 × 148 bits, or 6 at half rate. Only the FACCH's own places change. */
export function encodeFacch(bursts: usize, frame: usize, halfRate: bool): void {
  encode(bursts, frame, halfRate ? HALF_RATE_FACCH : DIAGONAL);
  setStealingFlags(bursts, halfRate, true);
  if (halfRate) setStealingFlags(bursts + 2 * BURST_BITS, halfRate, true);
}

export function decodeFacch(frame: usize, soft: usize, halfRate: bool): i32 {
  return decode(frame, soft, halfRate ? HALF_RATE_FACCH : DIAGONAL);
}

/**
 * The stages of the block that was last coded or decoded, to be shown. plainOut: out, 228 bits of data, parity and
 * tail. codedOut: out, 456 bits, or soft bits after decoding.
 */
export function describeControlBlock(plainOut: usize, codedOut: usize): void {
  memory.fill(plainOut, 0, FULL_BLOCK_BITS / 2);
  memory.copy(plainOut, plain, DATA_BITS + FIRE.length);
  memory.copy(codedOut, coded, FULL_BLOCK_BITS);
}

/** Where coded bit `k` lies in the 4 × 148 bits of the bursts. */
export function controlBitPosition(k: i32): i32 {
  return RECTANGULAR.position(k);
}
