// The full-rate speech codec, GSM 06.10 (TS 46.010): 20 ms of sound in 260 bits.
//
// frame: 33 octets, as RTP carries them. pcm: 160 i16 at 8 kHz.
// state: 320 bytes for one direction of one call, all zero at first.

import { packMsbFirst, readMsbFirst, unpackMsbFirst, writeMsbFirst } from "../bits";
import { add, at, multiplyRounded, put } from "./arithmetic";
import {
  codeBits,
  decodeSubframe,
  encodeSubframe,
  LAG,
  LONGEST_LAG,
  SHORTEST_LAG,
  SUBFRAME_CODES,
  SUBFRAME_SAMPLES,
} from "./excitation";
import { analyse, filter, FRAME_SAMPLES, ORDER, RATIO_BITS } from "./short-term";

const SUBFRAMES = FRAME_SAMPLES / SUBFRAME_SAMPLES;
const CODES = ORDER + SUBFRAMES * SUBFRAME_CODES;
const SIGNATURE = 0xd;
const SIGNATURE_BITS = 4;
const FRAME_BITS = 264;
const EMPHASIS = 28180;
const OFFSET_POLE = 32735;

// The state's parts, as byte offsets.
const OFFSET_OUTPUT = 0;
const OFFSET_INPUT = 4;
const EMPHASIS_MEMORY = 6;
const LAST_LAG = 8;
const RATIOS = 16;
const LATTICE = 32;
const HISTORY = 64;

const codes = memory.data(2 * CODES, 2);
const bits = memory.data(FRAME_BITS);
const samples = memory.data(2 * FRAME_SAMPLES, 16);
const excitation = memory.data(2 * (LONGEST_LAG + FRAME_SAMPLES), 16) + 2 * LONGEST_LAG;

function bitsOf(code: i32): i32 {
  return code < ORDER ? RATIO_BITS[code] : codeBits((code - ORDER) % SUBFRAME_CODES);
}

function codesOf(subframe: i32): usize {
  return codes + 2 * (ORDER + subframe * SUBFRAME_CODES);
}

function recallHistory(state: usize): void {
  memory.copy(excitation - 2 * LONGEST_LAG, state + HISTORY, 2 * LONGEST_LAG);
}

function keepHistory(state: usize): void {
  memory.copy(state + HISTORY, excitation + 2 * (FRAME_SAMPLES - LONGEST_LAG), 2 * LONGEST_LAG);
}

/** §5.2.1 to §5.2.3: down to 13 bits, without DC, and with the highs lifted. */
function prepare(pcm: usize, state: usize): void {
  for (let i = 0; i < FRAME_SAMPLES; i++) {
    const input = (at(pcm, i) >> 3) << 2;
    const before = load<i32>(state + OFFSET_OUTPUT);
    const output =
      ((input - at(state + OFFSET_INPUT, 0)) << 15) +
      (before >> 15) * OFFSET_POLE +
      multiplyRounded(before & 0x7fff, OFFSET_POLE);
    const sample = (output + 16384) >> 15;
    put(samples, i, add(sample, multiplyRounded(at(state + EMPHASIS_MEMORY, 0), -EMPHASIS)));
    store<i32>(state + OFFSET_OUTPUT, output);
    put(state + OFFSET_INPUT, 0, input);
    put(state + EMPHASIS_MEMORY, 0, sample);
  }
}

export function encodeSpeech(frame: usize, pcm: usize, state: usize): void {
  prepare(pcm, state);
  analyse(codes, samples);
  filter(samples, codes, state + RATIOS, state + LATTICE, false);
  recallHistory(state);
  for (let subframe = 0; subframe < SUBFRAMES; subframe++) {
    const offset = 2 * subframe * SUBFRAME_SAMPLES;
    encodeSubframe(codesOf(subframe), samples + offset, excitation + offset);
    // The encoder predicts from what the decoder will have, not from the truth.
    decodeSubframe(excitation + offset, codesOf(subframe));
  }
  keepHistory(state);

  writeMsbFirst(bits, SIGNATURE, SIGNATURE_BITS);
  for (let code = 0, position = SIGNATURE_BITS; code < CODES; position += bitsOf(code++))
    writeMsbFirst(bits + position, at(codes, code), bitsOf(code));
  packMsbFirst(frame, 0, bits, FRAME_BITS);
}

export function decodeSpeech(pcm: usize, frame: usize, state: usize): void {
  unpackMsbFirst(bits, frame, 0, FRAME_BITS);
  for (let code = 0, position = SIGNATURE_BITS; code < CODES; position += bitsOf(code++))
    put(codes, code, <i32>readMsbFirst(bits + position, bitsOf(code)));

  recallHistory(state);
  for (let subframe = 0; subframe < SUBFRAMES; subframe++) {
    // §5.3.2: a lag that cannot be is a transmission error, and the last one stands in.
    const lag = at(codesOf(subframe), LAG);
    if (lag >= SHORTEST_LAG && lag <= LONGEST_LAG) put(state + LAST_LAG, 0, lag);
    put(codesOf(subframe), LAG, max(SHORTEST_LAG, at(state + LAST_LAG, 0)));
    decodeSubframe(excitation + 2 * subframe * SUBFRAME_SAMPLES, codesOf(subframe));
  }
  keepHistory(state);

  memory.copy(samples, excitation, 2 * FRAME_SAMPLES);
  filter(samples, codes, state + RATIOS, state + LATTICE, true);
  for (let i = 0; i < FRAME_SAMPLES; i++) {
    const sample = add(at(samples, i), multiplyRounded(at(state + EMPHASIS_MEMORY, 0), EMPHASIS));
    put(state + EMPHASIS_MEMORY, 0, sample);
    put(pcm, i, add(sample, sample) & ~7);
  }
}
