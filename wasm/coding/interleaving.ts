// Where each coded bit of a block lies in consecutive normal bursts.

import { gatherBytes, scatterBytes } from "../bits";
import { BURST_BITS, payloadPosition, STEALING_FLAG_EVEN, STEALING_FLAG_ODD } from "../modem/bursts";
import { HALF_RATE_PLACES } from "./speech-tables";

export const FULL_BLOCK_BITS = 456;
export const HALF_BLOCK_BITS = 228;

export class Interleaver {
  private readonly positions: usize;

  constructor(readonly length: i32) {
    this.positions = heap.alloc(2 * length);
  }

  /** Coded bit `k` goes to payload bit `j` of burst `burst`. */
  place(k: i32, burst: i32, j: i32): void {
    store<u16>(this.positions + 2 * k, BURST_BITS * burst + payloadPosition(j));
  }

  position(k: i32): i32 {
    return load<u16>(this.positions + 2 * k);
  }

  scatter(bursts: usize, coded: usize): void {
    scatterBytes(bursts, coded, this.positions, this.length);
  }

  gather(coded: usize, bursts: usize): void {
    gatherBytes(coded, bursts, this.positions, this.length);
  }
}

/** The 456-bit interleavers differ only in the burst that bit k mod 8 goes to (TS 45.003 §3.1.3, §4.1.4, §4.3.4). */
function fullBlock(bursts: StaticArray<i32>): Interleaver {
  const interleaver = new Interleaver(FULL_BLOCK_BITS);
  for (let k = 0; k < FULL_BLOCK_BITS; k++) interleaver.place(k, bursts[k & 7], 2 * ((49 * k) % 57) + ((k & 7) >> 2));
  return interleaver;
}

/** §3.2.3: even bits go to the even places of two bursts, and odd bits to the odd places of two others. */
function halfBlock(evenBurst: i32, oddBurst: i32): Interleaver {
  const interleaver = new Interleaver(HALF_BLOCK_BITS);
  for (let pair = 0; pair < HALF_BLOCK_BITS / 2; pair++) {
    const place = <i32>HALF_RATE_PLACES[pair];
    interleaver.place(2 * pair, evenBurst + (place & 1), place & ~1);
    interleaver.place(2 * pair + 1, oddBurst + (place & 1), place | 1);
  }
  return interleaver;
}

/** Control channels: all of four bursts. */
export const RECTANGULAR = fullBlock([0, 1, 2, 3, 0, 1, 2, 3]);
/** TCH/F and its FACCH: the even places of four bursts and the odd places of the next four. */
export const DIAGONAL = fullBlock([0, 1, 2, 3, 4, 5, 6, 7]);
/** FACCH/H takes the place of two half-rate frames. */
export const HALF_RATE_FACCH = fullBlock([0, 1, 2, 3, 4, 5, 2, 3]);
export const HALF_RATE = halfBlock(0, 2);
/** The places of the same four bursts that `HALF_RATE` leaves. */
export const HALF_RATE_COMPLEMENT = halfBlock(2, 0);

/** A traffic frame starts every four bursts, or every two at half rate. */
export function burstsPerFrame(halfRate: bool): i32 {
  return halfRate ? 2 : 4;
}

/** Say whether the traffic frame that starts at `bursts` is stolen for the FACCH (§3.1.4, §4.2.5). */
export function setStealingFlags(bursts: usize, halfRate: bool, stolen: bool): void {
  const step = burstsPerFrame(halfRate);
  for (let i = 0; i < step; i++) {
    store<u8>(bursts + BURST_BITS * i + STEALING_FLAG_EVEN, stolen);
    store<u8>(bursts + BURST_BITS * (i + step) + STEALING_FLAG_ODD, stolen);
  }
}

/** soft: in, the 8 or 4 bursts of one traffic frame. */
export function isStolen(soft: usize, halfRate: bool): bool {
  const step = burstsPerFrame(halfRate);
  let sum = 0;
  for (let i = 0; i < step; i++) {
    sum +=
      <i32>load<i8>(soft + BURST_BITS * i + STEALING_FLAG_EVEN) +
      <i32>load<i8>(soft + BURST_BITS * (i + step) + STEALING_FLAG_ODD);
  }
  return sum < 0;
}
