// What a full-rate decoder is given when no good speech frame came: substitution and muting (TS 46.011 §6), and
// comfort noise in a pause (TS 46.012 §6.1).

import { bitsAt, setBit } from "../bytes";
import type { Random } from "../random";
import { classifyFrame, FIXED_RATE } from "./codecs";

const SUBFRAMES = 4;
const FIRST_SUBFRAME_BIT = 40;
const SUBFRAME_BITS = 56;
const PULSES = 13;

interface Parameter {
  readonly at: number;
  readonly bits: number;
}

// A subframe's parameters (TS 46.010 table 1.1).
const LAG = { at: 0, bits: 7 };
const GAIN = { at: 7, bits: 2 };
const GRID = { at: 9, bits: 2 };
const AMPLITUDE = { at: 11, bits: 6 };
const FIRST_PULSE = { at: 17, bits: 3 };

const MUTING_STEP = 4;
/** The output is silent 320 ms after muting began. */
const MUTING_FRAMES = 16;
/** A silence descriptor is due every 24 frames. One may be lost, and muting begins with the second. */
const FRAMES_PER_TWO_SIDS = 48;

export class Substitution {
  private readonly frame = new Uint8Array(FIXED_RATE.fr.octets);
  private inPause = false;
  private sinceGood = Infinity;

  constructor(private readonly random: Random) {}

  reset(): void {
    this.sinceGood = Infinity;
  }

  /** Once every 20 ms, with the frame if a good one came. Returns what to decode, or nothing for silence. */
  next(received: Uint8Array | undefined): Uint8Array | undefined {
    if (received) {
      this.frame.set(received);
      this.inPause = classifyFrame(FIXED_RATE.fr, received) === "sid";
    }
    this.sinceGood = received ? 0 : this.sinceGood + 1;
    // The first lost speech frame is only repeated.
    const muted = this.sinceGood - (this.inPause ? FRAMES_PER_TWO_SIDS - 1 : 1);
    if (muted >= MUTING_FRAMES) return undefined;
    for (let subframe = 0; subframe < SUBFRAMES; subframe++) {
      if (this.inPause) this.makeNoise(subframe);
      if (muted > 0) this.write(subframe, AMPLITUDE, Math.max(0, this.read(subframe, AMPLITUDE) - MUTING_STEP));
      if (muted > 0 || this.inPause) this.write(subframe, GRID, this.random.below(4));
    }
    return this.frame;
  }

  private makeNoise(subframe: number): void {
    this.write(subframe, LAG, subframe % 2 === 0 ? 40 : 120);
    this.write(subframe, GAIN, 0);
    for (let pulse = 0; pulse < PULSES; pulse++) this.write(subframe, FIRST_PULSE, 1 + this.random.below(6), pulse);
  }

  private read(subframe: number, { at, bits }: Parameter): number {
    return bitsAt(this.frame, FIRST_SUBFRAME_BIT + SUBFRAME_BITS * subframe + at, bits);
  }

  private write(subframe: number, { at, bits }: Parameter, value: number, repetition = 0): void {
    const first = FIRST_SUBFRAME_BIT + SUBFRAME_BITS * subframe + at + bits * repetition;
    for (let i = 0; i < bits; i++) setBit(this.frame, first + i, (value >> (bits - 1 - i)) & 1);
  }
}
