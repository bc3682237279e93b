// GSM's convolutional codes (TS 45.003 §3, §4; the polynomials are those of annex B, with D⁰ lowest).

import { countErrors, gatherBytes, scatterBytes } from "../bits";
import { addBranchMetrics, findBestPath, MAX_STEPS } from "./viterbi";

export const G0 = 0b11001;
export const G1 = 0b11011;
export const G2 = 0b10101;
export const G3 = 0b11111;
export const G4 = 0b1101101;
export const G5 = 0b1010011;
export const G6 = 0b1011111;
/** The feedback of a code that has none. */
export const NO_FEEDBACK = 1;

const MAX_GENERATORS = 5;
/** One generator's outputs, with room for the last vector. */
const ROW = MAX_STEPS + 16;

/** What entered the shift register at each step. Before the first, it was all zeros. */
const entered = memory.data(16 + ROW, 16) + 16;
/** Every output of every step, before puncturing: a row per generator. */
const outputs = memory.data(MAX_GENERATORS * ROW, 16);
const softOutputs = memory.data(MAX_GENERATORS * ROW, 16);

/** Multiply `entered` by a polynomial, sixteen steps at a time. */
function convolve(row: usize, polynomial: i32, steps: i32): void {
  for (let step = 0; step < steps; step += 16) {
    let sum = i8x16.splat(0);
    for (let terms = polynomial; terms != 0; terms &= terms - 1)
      sum = v128.xor(sum, v128.load(entered + step - ctz(terms)));
    v128.store(row + step, sum);
  }
}

function parity(value: i32): i32 {
  return popcnt(value) & 1;
}

/**
 * A terminated, punctured code. A recursive one is the same trellis with the feedback added to its
 * input, so the standard's G1/G0 is written as generator G1 with feedback G0, and its 1 as G0 itself.
 */
export class ConvolutionalCode {
  /** After puncturing. */
  readonly codedBits: i32;
  private readonly order: i32;
  private readonly width: i32;
  /** Per generator, i16: ±1 for its output on input 0 from each state of the lower half. */
  private readonly signs: usize;
  /** Per coded bit, u16: its place in `outputs`. */
  private readonly kept: usize;

  constructor(
    readonly inputBits: i32,
    private readonly generators: StaticArray<i32>,
    private readonly feedback: i32,
    punctured: StaticArray<u16>,
  ) {
    const order = 31 - clz(generators[0]);
    const half = 1 << (order - 1);
    const total = (inputBits + order) * generators.length;
    assert(inputBits + order <= MAX_STEPS && generators.length <= MAX_GENERATORS);
    const signs = heap.alloc(2 * half * generators.length);
    for (let i = 0; i < half * generators.length; i++)
      store<i16>(signs + 2 * i, 1 - 2 * parity((2 * (i % half)) & generators[i / half]));
    const kept = heap.alloc(2 * total);
    let count = 0;
    for (let i = 0; i < total; i++)
      if (!punctured.includes(<u16>i))
        store<u16>(kept + 2 * count++, ROW * (i % generators.length) + i / generators.length);
    this.order = order;
    this.width = generators.length;
    this.signs = signs;
    this.kept = kept;
    this.codedBits = count;
  }

  /** coded: out, `codedBits` bits. bits: in, `inputBits` bits. */
  encode(coded: usize, bits: usize): void {
    const inputBits = this.inputBits;
    const feedback = this.feedback;
    if (feedback == NO_FEEDBACK) {
      for (let step = 0; step < inputBits; step += 16) v128.store(entered + step, v128.load(bits + step));
    } else {
      for (let step = 0, register = 0; step < inputBits; step++) {
        register = (register << 1) | ((<i32>load<u8>(bits + step)) ^ parity(register & (feedback >> 1)));
        store<u8>(entered + step, register & 1);
      }
    }
    store<u64>(entered + inputBits, 0);
    for (let j = 0; j < this.width; j++) convolve(outputs + ROW * j, this.generators[j], inputBits + this.order);
    gatherBytes(coded, outputs, this.kept, this.codedBits);
  }

  /** bits: out, `inputBits` bits. soft: in, `codedBits` soft bits. Returns how many it mended. */
  decode(bits: usize, soft: usize): i32 {
    const order = this.order;
    const steps = this.inputBits + order;
    const punctured = steps * this.width - this.codedBits;
    if (punctured > 0) memory.fill(softOutputs, 0, ROW * this.width);
    scatterBytes(softOutputs, soft, this.kept, this.codedBits);
    for (let j = 0; j < this.width; j++)
      addBranchMetrics(softOutputs + ROW * j, this.signs + (j << order), steps, order, j == 0);
    findBestPath(entered, steps, order);

    convolve(outputs, this.feedback, steps);
    memory.copy(bits, outputs, this.inputBits);
    let errors = 0;
    for (let j = 0; j < this.width; j++) {
      convolve(outputs, this.generators[j], steps);
      errors += countErrors(softOutputs + ROW * j, outputs, steps);
    }
    // A punctured bit is unknown, and so was counted.
    return errors - punctured;
  }
}

/** The rate 1/2 code of the control channels and of full-rate speech (§4.1.3). */
export function basicCode(inputBits: i32): ConvolutionalCode {
  return new ConvolutionalCode(inputBits, [G0, G1], NO_FEEDBACK, []);
}
