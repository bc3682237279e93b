// What happens to one signal on its way: delay, echoes, fading, a shift in frequency and an interferer.

import { amplitudeRatio } from "../../gsm/levels";
import { Random } from "../../gsm/random";
import { BURST_BITS } from "../../gsm/tdma/burst";
import { type AirConditions, CALM_AIR } from "../interface/air";
import { type Iq, type Phy, samplePointer } from "../phy/phy";
import { FRAME_SAMPLES, radiansPerSample, SAMPLE_RATE, SLOT_SAMPLES } from "../phy/sampling";
import { PROFILES } from "./profiles";

export const SPEED_OF_LIGHT = 299_792_458;
/** How far the delay filter reads on each side. */
const FILTER_REACH = 4;
const LONGEST_SIGNAL = 2 * FRAME_SAMPLES;
const INTERFERER_SLOTS = 32;
/** Room for the longest echo and the filter. */
const INTERFERER_MARGIN = 32;
/** A link has this many seeds: the first half for its own taps, and the second for its interferer's. */
const SEEDS_PER_LINK = 16;

/** One stretch of signal from a transmitter to a receiver. Its owner fills it in afresh for each. */
export class Passage {
  /** Each number fades independently. */
  link = 0;
  /** Of the mast's BCCH carrier, and from there to this one: the same echoes add up differently on each. */
  hz = 0;
  offsetHz = 0;
  /** The sample count at which it starts. */
  time = 0;
  count = 0;
  /** In samples. */
  delay = 0;
  amplitude = 0;
  phase = 0;
  /** The magnitude of the transmitter's samples. */
  inputAmplitude = 1;
  inputStart = 0;
  outputStart = 0;

  /** A receiver's window is fixed, so its delay reads further back. A burst is fixed, so its delay writes further on. */
  constructor(readonly fixed: "output" | "input") {}
}

export class Propagation {
  conditions: AirConditions = CALM_AIR;

  /** How far the receivers had come through the fading at `time`, so that a change of speed makes no jump. */
  private metres = 0;
  private time = 0;
  private readonly random: Random;
  private readonly firstSeed: number;
  private readonly path: Iq;
  private readonly interferer: Iq;
  private readonly interference = new Passage("output");

  constructor(
    private readonly phy: Phy,
    seed: number,
  ) {
    this.random = new Random(seed);
    this.firstSeed = this.random.uint32();
    this.path = phy.iq(LONGEST_SIGNAL);
    this.interferer = phy.iq(INTERFERER_SLOTS * SLOT_SAMPLES);
    const bits = phy.bytes(BURST_BITS);
    for (let slot = 0; slot < INTERFERER_SLOTS; slot++) {
      bits.set(this.random.bytes(BURST_BITS).map((octet) => octet & 1));
      const start = samplePointer(this.interferer, slot * SLOT_SAMPLES, 0, SLOT_SAMPLES);
      phy.kernels.modulate(start, bits.byteOffset, BURST_BITS, 1);
    }
  }

  change(conditions: AirConditions, now: number): void {
    this.metres = this.metresAt(now);
    this.time = now;
    this.conditions = conditions;
  }

  /** Add what arrives of `input` to `output`. */
  carry(output: Iq, input: Iq, passage: Passage): void {
    const seed = this.firstSeed + SEEDS_PER_LINK * passage.link;
    this.addEchoes(output, input, passage, seed);

    const { interfererDb } = this.conditions;
    if (interfererDb === undefined) return;
    const { interference, random } = this;
    const room = INTERFERER_SLOTS * SLOT_SAMPLES - passage.count - 2 * INTERFERER_MARGIN;
    interference.hz = passage.hz;
    interference.offsetHz = passage.offsetHz;
    interference.time = passage.time;
    interference.count = passage.count;
    interference.amplitude = passage.amplitude * amplitudeRatio(-interfererDb);
    interference.phase = random.below(360) * (Math.PI / 180);
    interference.inputStart = INTERFERER_MARGIN + random.below(room);
    interference.outputStart = passage.outputStart + (passage.fixed === "input" ? Math.floor(passage.delay) : 0);
    this.addEchoes(output, this.interferer, interference, seed + SEEDS_PER_LINK / 2);
  }

  private addEchoes(output: Iq, input: Iq, passage: Passage, seed: number): void {
    const { kernels } = this.phy;
    const { profile, frequencyErrorHz } = this.conditions;
    const { count, fixed } = passage;
    const taps = PROFILES[profile];
    const wavelength = SPEED_OF_LIGHT / passage.hz;
    const isCalm = profile === "static" && frequencyErrorHz === 0;

    for (let index = 0; index < taps.length; index++) {
      const tap = taps[index];
      const delay = passage.delay + tap.delay;
      const whole = Math.floor(delay);
      const on = fixed === "input" ? whole : 0;
      const from = samplePointer(input, passage.inputStart + on - whole, -FILTER_REACH, count + FILTER_REACH);
      const to = samplePointer(output, passage.outputStart + on, 0, count);
      const amplitude = (passage.amplitude * tap.amplitude) / passage.inputAmplitude;
      if (isCalm) return kernels.addPath(to, from, count, delay - whole, amplitude, passage.phase);

      const path = samplePointer(this.path, 0, 0, count);
      const turns = ((passage.time + on) * frequencyErrorHz - tap.delay * passage.offsetHz) / SAMPLE_RATE;
      const phase = passage.phase + 2 * Math.PI * (turns % 1);
      this.path.fill(0, 0, 2 * count);
      kernels.addPath(path, from, count, delay - whole, amplitude, phase);
      if (frequencyErrorHz !== 0) kernels.rotate(path, count, radiansPerSample(frequencyErrorHz));
      const place = profile === "static" ? 0 : this.metresAt(passage.time + on) / wavelength;
      const speed = profile === "static" ? 0 : this.metresPerSample / wavelength;
      kernels.addFaded(to, path, count, seed + index, tap.directShare, place, speed);
    }
  }

  private get metresPerSample(): number {
    return this.conditions.speedKmh / 3.6 / SAMPLE_RATE;
  }

  private metresAt(time: number): number {
    return this.metres + (time - this.time) * this.metresPerSample;
  }
}
