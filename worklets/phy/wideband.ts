// The stream that holds several carriers, and the way into it and out of it.

import { modulo } from "../../gsm/numbers";
import { type Iq, type Phy, samplePointer } from "./phy";
import { FRAME_SAMPLES } from "./sampling";

/** 3.25 million samples a second: whole hertz, as a bladeRF needs, and an eighth of a USRP's 26 MHz. */
export const WIDE_RATIO = 3;
export const WIDE_FRAME_SAMPLES = WIDE_RATIO * FRAME_SAMPLES;
/** How far the filter reads on each side, in a carrier's own samples. */
export const FILTER_REACH = 4;
export const WIDE_MARGIN = WIDE_RATIO * FILTER_REACH;
/** 200 kHz is 4/65 of the wide rate, so every carrier's phase repeats after this many samples. */
const PHASE_PERIOD = 65;

/** One carrier's place in a wide stream. Its owner sets the fields before each call. */
export class CarrierPlace {
  /** From the centre, in channels of 200 kHz. */
  channel = 0;
  gain = 1;
  /** The sample count at the carrier's own rate. */
  time = 0;
  count = FRAME_SAMPLES;

  constructor(private readonly phy: Phy) {}

  add(wide: Iq, wideStart: number, narrow: Iq, narrowStart: number): void {
    const { count } = this;
    const to = samplePointer(wide, wideStart, 0, WIDE_RATIO * count);
    const from = samplePointer(narrow, narrowStart, -FILTER_REACH, count + FILTER_REACH);
    this.phy.kernels.addCarrier(to, from, count, this.channel, modulo(this.time, PHASE_PERIOD), this.gain);
  }

  extract(narrow: Iq, narrowStart: number, wide: Iq, wideStart: number): void {
    const { count } = this;
    const to = samplePointer(narrow, narrowStart, 0, count);
    const from = samplePointer(wide, wideStart, -WIDE_MARGIN, WIDE_RATIO * count + WIDE_MARGIN);
    this.phy.kernels.extractCarrier(to, from, count, this.channel, modulo(this.time, PHASE_PERIOD), this.gain);
  }
}
