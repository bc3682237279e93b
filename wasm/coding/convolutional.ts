// GSM's convolutional codes (TS 45.003 §3, §4; the polynomials are those of annex B, with D⁰ lowest).

import { countErrors } from "../bits";

export const G0 = 0b11001;
export const G1 = 0b11011;
export const G2 = 0b10101;
export const G3 = 0b11111;
export const G4 = 0b1101101;
export const G5 = 0b1010011;
export const G6 = 0b1011111;
/** The feedback of a code that has none. */
export const NO_FEEDBACK = 1;

const MAX_STEPS = 344;
const MAX_STATES = 64;
const MAX_OUTPUTS = 768;

/** Every output of every step, before puncturing. */
const outputs = memory.data(MAX_OUTPUTS);
const recoded = memory.data(MAX_OUTPUTS);
const metrics = memory.data(2 * 2 * MAX_STATES, 16);
/** One bit per state and step: whether its best path came from the upper half of the states. */
const decisions = memory.data((MAX_STEPS * MAX_STATES) / 8, 16);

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
    assert(inputBits + order <= MAX_STEPS && total <= MAX_OUTPUTS);
    const signs = heap.alloc(2 * half * generators.length);
    for (let i = 0; i < half * generators.length; i++)
      store<i16>(signs + 2 * i, 1 - 2 * parity((2 * (i % half)) & generators[i / half]));
    const kept = heap.alloc(2 * total);
    let count = 0;
    for (let i = 0; i < total; i++) if (!punctured.includes(<u16>i)) store<u16>(kept + 2 * count++, i);
    this.order = order;
    this.width = generators.length;
    this.signs = signs;
    this.kept = kept;
    this.codedBits = count;
  }

  /** coded: out, `codedBits` bits. bits: in, `inputBits` bits. */
  encode(coded: usize, bits: usize): void {
    const width = this.width;
    let register = 0;
    for (let step = 0; step < this.inputBits + this.order; step++) {
      register <<= 1;
      if (step < this.inputBits) register |= (<i32>load<u8>(bits + step)) ^ parity(register & this.feedback);
      for (let j = 0; j < width; j++) store<u8>(outputs + step * width + j, parity(register & this.generators[j]));
    }
    for (let k = 0; k < this.codedBits; k++) store<u8>(coded + k, load<u8>(outputs + load<u16>(this.kept + 2 * k)));
  }

  /** Viterbi decoder. bits: out, `inputBits` bits. soft: in, `codedBits` soft bits. Returns how many it mended. */
  decode(bits: usize, soft: usize): i32 {
    const steps = this.inputBits + this.order;
    memory.fill(outputs, 0, steps * this.width);
    for (let k = 0; k < this.codedBits; k++) store<i8>(outputs + load<u16>(this.kept + 2 * k), load<i8>(soft + k));
    this.findSurvivors(steps);

    let state = 0;
    for (let step = steps - 1; step >= 0; step--) {
      const word = <i32>load<u16>(decisions + (step << (this.order - 3)) + 2 * (state >> 4));
      const register = state | (((word >> (8 * (state & 1) + ((state >> 1) & 7))) & 1) << this.order);
      if (step < this.inputBits) store<u8>(bits + step, parity(register & this.feedback));
      state = register >> 1;
    }
    this.encode(recoded, bits);
    return countErrors(soft, recoded, this.codedBits);
  }

  /**
   * A state is the register's last bits, newest lowest. States s and s + half both lead to 2s and
   * 2s + 1, and as every generator has its first and last term, those four branches share one
   * metric up to its sign. So a vector does eight such butterflies at once.
   */
  private findSurvivors(steps: i32): void {
    const width = this.width;
    const signs = this.signs;
    const halfBytes = 1 << this.order;
    for (let at = 0; at < 2 * halfBytes; at += 2) store<i16>(metrics + at, at == 0 ? 0 : -12000);

    let decision = decisions;
    for (let step = 0; step < steps; step++) {
      const before = metrics + 2 * MAX_STATES * (step & 1);
      const after = metrics + 2 * MAX_STATES * (~step & 1);
      // Path metrics grow by up to 635 a step and would leave 16 bits.
      const reference = (step & 15) == 15 ? v128.load16_splat(before) : i16x8.splat(0);
      for (let at = 0; at < halfBytes; at += 16, decision += 2) {
        let metric = i16x8.splat(0);
        for (let j = 0; j < width; j++) {
          metric = i16x8.add(
            metric,
            i16x8.mul(v128.load(signs + j * halfBytes + at), i16x8.splat(load<i8>(outputs + step * width + j))),
          );
        }
        const lower = i16x8.sub(v128.load(before + at), reference);
        const upper = i16x8.sub(v128.load(before + halfBytes + at), reference);
        const zeroFromLower = i16x8.add(lower, metric);
        const zeroFromUpper = i16x8.sub(upper, metric);
        const oneFromLower = i16x8.sub(lower, metric);
        const oneFromUpper = i16x8.add(upper, metric);
        const fromUpper = i8x16.narrow_i16x8_s(
          i16x8.gt_s(zeroFromUpper, zeroFromLower),
          i16x8.gt_s(oneFromUpper, oneFromLower),
        );
        store<u16>(decision, i8x16.bitmask(fromUpper));

        const even = i16x8.max_s(zeroFromLower, zeroFromUpper);
        const odd = i16x8.max_s(oneFromLower, oneFromUpper);
        v128.store(after + 2 * at, v128.shuffle<i16>(even, odd, 0, 8, 1, 9, 2, 10, 3, 11));
        v128.store(after + 2 * at, v128.shuffle<i16>(even, odd, 4, 12, 5, 13, 6, 14, 7, 15), 16);
      }
    }
  }
}

/** The rate 1/2 code of the control channels and of full-rate speech (§4.1.3). */
export function basicCode(inputBits: i32): ConvolutionalCode {
  return new ConvolutionalCode(inputBits, [G0, G1], NO_FEEDBACK, []);
}
