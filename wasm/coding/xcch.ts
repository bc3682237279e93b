// SACCH, SDCCH, BCCH and CCCH: 23 octets in four normal bursts (TS 45.003 §4.1).

import { countErrors, packLsbFirst, readMsbFirst, unpackLsbFirst, writeMsbFirst } from "../bits";
import { BURST_BITS, frameNormalBurst, payloadPosition, STEALING_FLAG_EVEN, STEALING_FLAG_ODD } from "../modem/bursts";
import { decodeHalfRate, encodeHalfRate } from "./half-rate-code";
import { invertedRemainder } from "./parity";

const DATA_BITS = 184;
const PARITY_BITS = 40;
const CODED_BITS = 456;
/** The Fire code (D²³ + 1)(D¹⁷ + D³ + 1). */
const FIRE_GENERATOR: u64 = 0x0004820009;

const plain = memory.data(DATA_BITS + PARITY_BITS);
const coded = memory.data(CODED_BITS);
const softCoded = memory.data(CODED_BITS);

/** Where each coded bit lies in four consecutive bursts (§4.1.4). */
const positions = memory.data(CODED_BITS * 2, 2);
for (let k = 0; k < CODED_BITS; k++) {
  const j = 2 * ((49 * k) % 57) + ((k & 7) >> 2);
  store<u16>(positions + 2 * k, BURST_BITS * (k & 3) + payloadPosition(j));
}

/** bursts: out, 4 × 148 bits. frame: in, 23 octets. */
export function encodeControlBlock(bursts: usize, frame: usize, tsc: i32): void {
  unpackLsbFirst(plain, frame, DATA_BITS);
  writeMsbFirst(plain + DATA_BITS, invertedRemainder(plain, DATA_BITS, FIRE_GENERATOR, PARITY_BITS), PARITY_BITS);
  encodeHalfRate(coded, plain, DATA_BITS + PARITY_BITS);

  for (let k = 0; k < CODED_BITS; k++) store<u8>(bursts + load<u16>(positions + 2 * k), load<u8>(coded + k));
  for (let i = 0; i < 4; i++) {
    const burst = bursts + BURST_BITS * i;
    frameNormalBurst(burst, tsc);
    store<u8>(burst + STEALING_FLAG_ODD, 1);
    store<u8>(burst + STEALING_FLAG_EVEN, 1);
  }
}

/**
 * frame: out, 23 octets. soft: in, 4 × 148 soft bits.
 * Returns how many of the 456 bits the decoder mended. If the parity is wrong, that count is a
 * lower bound and comes as its complement (~count), so a negative result means a bad frame.
 */
export function decodeControlBlock(frame: usize, soft: usize): i32 {
  for (let k = 0; k < CODED_BITS; k++) store<i8>(softCoded + k, load<i8>(soft + load<u16>(positions + 2 * k)));
  decodeHalfRate(plain, softCoded, DATA_BITS + PARITY_BITS);
  packLsbFirst(frame, plain, DATA_BITS);

  encodeHalfRate(coded, plain, DATA_BITS + PARITY_BITS);
  const errors = countErrors(softCoded, coded, CODED_BITS);
  const parity = invertedRemainder(plain, DATA_BITS, FIRE_GENERATOR, PARITY_BITS);
  return parity == readMsbFirst(plain + DATA_BITS, PARITY_BITS) ? errors : ~errors;
}
