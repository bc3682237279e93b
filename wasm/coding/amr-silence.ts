// How AMR marks the start, course and end of a pause (TS 45.003 §3.9.1 to §3.9.3, §3.10.1 to §3.10.6).
//
// A traffic frame has two halves: the even places of its first bursts, and the odd places of the
// next. These frames use halves in their own ways, some of them the previous or next frame's.
// `bursts` and `soft` are always those of the frame itself: 8, or 4 at half rate.

import { packMsbFirst, unpackMsbFirst } from "../bits";
import { BURST_BITS, STEALING_FLAG_EVEN, STEALING_FLAG_ODD } from "../modem/bursts";
import { agreement, nearestWord } from "./amr";
import { ConvolutionalCode, G1, G2, G3 } from "./convolutional";
import { burstsPerFrame, HALF_BLOCK_BITS, HALF_RATE, HALF_RATE_COMPLEMENT, RECTANGULAR } from "./interleaving";
import { Parity, verdict } from "./parity";

const NO_MARKER = 0;
const SID_FIRST = 1;
const SID_UPDATE = 2;
/** At half rate: one of the two, cut short by new speech. */
const INHIBITED = 3;

const COMFORT_NOISE_BITS = 35;
/** D¹⁴ + D¹³ + D⁵ + D³ + D² + 1 */
const PARITY = new Parity(14, 0b10000000101101);
const CODE = new ConvolutionalCode(COMFORT_NOISE_BITS + PARITY.length, [G1, G2, G3, G3], G3, []);

/** Every part is 228 bits: an in-band word, then a marker or the comfort noise. All are first bit lowest. */
const WORD_BITS = 16;
const WORDS: StaticArray<u16> = [0b0101001100001111, 0b0011111010111000, 0b1000100001100011, 0b1110010111010100];
const BODY_BITS = HALF_BLOCK_BITS - WORD_BITS;
const MARKER_BITS = 9;
const MARKER = 0b011110010;
const INVERTED_MARKER = 0b100001101;

// Where a part goes.
const FIRST_HALF = 0;
/** The odd places of this frame's first bursts. */
const PREVIOUS_SECOND_HALF = 1;
/** Half rate only: both halves of this frame; the rest of its four bursts; the next frame's first half. */
const BOTH_HALVES = 2;
const COMPLEMENT = 3;
const NEXT_FIRST_HALF = 4;

const part = memory.data(HALF_BLOCK_BITS);
const plain = memory.data(64);

function partBits(place: i32, halfRate: bool): i32 {
  return halfRate && place != BOTH_HALVES && place != COMPLEMENT ? HALF_BLOCK_BITS / 2 : HALF_BLOCK_BITS;
}

function position(place: i32, halfRate: bool, i: i32): i32 {
  if (!halfRate) return RECTANGULAR.position(8 * (i >> 2) + (i & 3) + (place == FIRST_HALF ? 0 : 4));
  if (place == BOTH_HALVES) return HALF_RATE.position(i);
  if (place == COMPLEMENT) return HALF_RATE_COMPLEMENT.position(i);
  return HALF_RATE_COMPLEMENT.position(2 * i + (place == NEXT_FIRST_HALF ? 0 : 1));
}

function repeat(bits: usize, count: i32, word: i32, period: i32): void {
  for (let i = 0; i < count; i++) store<u8>(bits + i, (word >> (i % period)) & 1);
}

function put(bursts: usize, place: i32, halfRate: bool): void {
  for (let i = 0; i < partBits(place, halfRate); i++)
    store<u8>(bursts + position(place, halfRate, i), load<u8>(part + i));
}

function take(soft: usize, place: i32, halfRate: bool): void {
  for (let i = 0; i < partBits(place, halfRate); i++)
    store<i8>(part + i, load<i8>(soft + position(place, halfRate, i)));
}

function compose(inBand: i32, marker: i32): void {
  repeat(part, WORD_BITS, WORDS[inBand], WORD_BITS);
  repeat(part + WORD_BITS, BODY_BITS, marker, MARKER_BITS);
}

function clearStealingFlags(bursts: usize, halfRate: bool): void {
  for (let i = 0; i < 4; i++) {
    store<u8>(bursts + BURST_BITS * i + STEALING_FLAG_EVEN, 0);
    if (i >= burstsPerFrame(halfRate)) store<u8>(bursts + BURST_BITS * i + STEALING_FLAG_ODD, 0);
  }
}

/** Speech has ended. Four bursts must be sent. */
export function encodeSidFirst(bursts: usize, halfRate: bool, inBand: i32): void {
  compose(inBand, MARKER);
  put(bursts, halfRate ? BOTH_HALVES : FIRST_HALF, halfRate);
  if (halfRate) {
    repeat(part, HALF_BLOCK_BITS, WORDS[inBand], WORD_BITS);
    put(bursts, NEXT_FIRST_HALF, halfRate);
  }
  clearStealingFlags(bursts, halfRate);
}

/** frame: in, the 35 bits of comfort noise. All of four bursts is used. */
export function encodeSidUpdate(bursts: usize, frame: usize, halfRate: bool, indication: i32, request: i32): void {
  compose(indication, halfRate ? INVERTED_MARKER : MARKER);
  put(bursts, halfRate ? BOTH_HALVES : PREVIOUS_SECOND_HALF, halfRate);
  compose(request, 0);
  unpackMsbFirst(plain, frame, 0, COMFORT_NOISE_BITS);
  PARITY.write(plain + COMFORT_NOISE_BITS, plain, COMFORT_NOISE_BITS);
  CODE.encode(part + WORD_BITS, plain);
  put(bursts, halfRate ? COMPLEMENT : FIRST_HALF, halfRate);
  clearStealingFlags(bursts, halfRate);
}

/**
 * Speech or a FACCH starts with this frame. `interrupted` is the marker that the previous frame
 * began at half rate, whose second half is then inverted; else `NO_MARKER`.
 */
export function encodeOnset(bursts: usize, halfRate: bool, indication: i32, interrupted: i32): void {
  if (interrupted == NO_MARKER) {
    repeat(part, HALF_BLOCK_BITS, WORDS[indication], WORD_BITS);
  } else {
    compose(indication, interrupted == SID_FIRST ? INVERTED_MARKER : MARKER);
    for (let i = 0; i < HALF_BLOCK_BITS / 2; i++) store<u8>(part + i, load<u8>(part + 2 * i + 1));
  }
  put(bursts, PREVIOUS_SECOND_HALF, halfRate);
}

/** +1 if the soft bits are that word, -1 if they are its inverse, else 0. */
function matches(soft: usize, count: i32, word: i32, period: i32): i32 {
  let total = 0;
  for (let i = 0; i < count; i++) total += abs(<i32>load<i8>(soft + i));
  const sum = agreement(soft, count, word, period);
  // Six standard deviations of what other bits give.
  return 10 * abs(sum) > 7 * total ? (sum > 0 ? 1 : -1) : 0;
}

/** Forget every second bit, so that the two halves of a half-rate frame can be judged apart. */
function erase(first: i32): void {
  for (let i = first; i < HALF_BLOCK_BITS; i += 2) store<i8>(part + i, 0);
}

function markerIn(soft: usize, place: i32, halfRate: bool, erased: i32 = -1): i32 {
  take(soft, place, halfRate);
  if (erased >= 0) erase(erased);
  return matches(part + WORD_BITS, BODY_BITS, MARKER, MARKER_BITS);
}

/** Which marker, if any, this frame is. */
export function findAmrMarker(soft: usize, halfRate: bool): i32 {
  if (!halfRate)
    return markerIn(soft, FIRST_HALF, false) > 0
      ? SID_FIRST
      : markerIn(soft, PREVIOUS_SECOND_HALF, false) > 0
        ? SID_UPDATE
        : NO_MARKER;
  const first = markerIn(soft, BOTH_HALVES, true, 1);
  if (first == 0) return NO_MARKER;
  return markerIn(soft, BOTH_HALVES, true, 0) != first ? INHIBITED : first > 0 ? SID_FIRST : SID_UPDATE;
}

/** The mode indication, if this frame follows an ONSET; else -1. */
export function findOnset(soft: usize, halfRate: bool): i32 {
  const count = partBits(PREVIOUS_SECOND_HALF, halfRate);
  take(soft, PREVIOUS_SECOND_HALF, halfRate);
  const indication = nearestWord(part, count, WORDS, WORD_BITS);
  return matches(part, count, WORDS[indication], WORD_BITS) > 0 ? indication : -1;
}

/** frame: out, 6 octets: the comfort noise in five, then the mode indication plus 4 × the request. Returns a verdict on 212 bits. */
export function decodeSidUpdate(frame: usize, soft: usize, halfRate: bool): i32 {
  take(soft, halfRate ? BOTH_HALVES : PREVIOUS_SECOND_HALF, halfRate);
  const indication = nearestWord(part, WORD_BITS, WORDS, WORD_BITS);
  take(soft, halfRate ? COMPLEMENT : FIRST_HALF, halfRate);
  const errors = CODE.decode(plain, part + WORD_BITS);
  packMsbFirst(frame, 0, plain, COMFORT_NOISE_BITS);
  store<u8>(frame, indication + 4 * nearestWord(part, WORD_BITS, WORDS, WORD_BITS), 5);
  return verdict(PARITY.matches(plain + COMFORT_NOISE_BITS, plain, COMFORT_NOISE_BITS), errors);
}
