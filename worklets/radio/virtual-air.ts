// The air between masts and handsets: each hears the others delayed and weakened by distance, over
// thermal noise. Only samples cross it.

import { amplitudeRatio, powerRatio } from "../../gsm/levels";
import type { AirConditions } from "../interface/air";
import { type Bytes, type Iq, type Phy, samplePointer } from "../phy/phy";
import { FRAME_SAMPLES, FULL_POWER_AMPLITUDE, SAMPLE_RATE, SLOT_SAMPLES } from "../phy/sampling";
import { FULL_SCALE_DBM, type Lane, type Mast, NarrowMast, WideMast } from "./mast";
import { Passage, Propagation, SPEED_OF_LIGHT } from "./propagation";
import { type HandsetRadio, SLOT_MARGIN } from "./radio";

/** Between free space (2) and a city (3.5). With the figures below, a cell reaches about 35 km. */
const PATH_LOSS_EXPONENT = 2.6;
const NEAREST_METRES = 10;
const MAST_ANTENNA_GAIN_DB = 15;
const NOISE_FIGURE_DB = 8;
const THERMAL_DBM_PER_HZ = -174;
const NOISE_POWER = powerRatio(THERMAL_DBM_PER_HZ + 10 * Math.log10(SAMPLE_RATE) + NOISE_FIGURE_DB - FULL_SCALE_DBM);
const NOISE_STATE_BYTES = 32;

function pathGainDb(metres: number, hz: number): number {
  const atOneMetre = 20 * Math.log10((4 * Math.PI * hz) / SPEED_OF_LIGHT);
  return MAST_ANTENNA_GAIN_DB - atOneMetre - 10 * PATH_LOSS_EXPONENT * Math.log10(Math.max(metres, NEAREST_METRES));
}

function delaySamples(metres: number): number {
  return (metres / SPEED_OF_LIGHT) * SAMPLE_RATE;
}

function carrierPhase(metres: number, hz: number): number {
  return -2 * Math.PI * (((metres * hz) / SPEED_OF_LIGHT) % 1);
}

function laneOn({ lanes }: Mast, direction: "downlinkHz" | "uplinkHz", hz: number): Lane | undefined {
  for (const lane of lanes) if (lane.carrier?.[direction] === hz) return lane;
  return undefined;
}

export class Handset implements HandsetRadio {
  readonly fullScaleDbm = FULL_SCALE_DBM;
  private readonly downlink = new Passage("output");
  private readonly uplink = new Passage("input");

  constructor(
    private readonly air: VirtualAir,
    private readonly index: number,
    public position: number,
  ) {
    this.downlink.inputAmplitude = FULL_POWER_AMPLITUDE;
    this.uplink.inputStart = SLOT_MARGIN;
    this.uplink.count = SLOT_SAMPLES + 1;
  }

  receive(hz: number, sampleCount: number, into: Iq, count: number): void {
    const { air, downlink } = this;
    into.fill(0, 0, 2 * count);
    for (const mast of air.masts) {
      const lane = laneOn(mast, "downlinkHz", hz);
      if (!lane) continue;
      this.aim(downlink, mast, hz, mast.powerDbm);
      downlink.time = sampleCount;
      downlink.count = count;
      downlink.inputStart = sampleCount - lane.downlink.start;
      air.propagation.carry(into, lane.downlink.samples, downlink);
    }
    air.addNoise(into, count);
  }

  transmit(hz: number, sampleCount: number, slot: Iq, dBm: number): void {
    const { air, uplink } = this;
    for (const mast of air.masts) {
      const lane = laneOn(mast, "uplinkHz", hz);
      if (!lane) continue;
      this.aim(uplink, mast, hz, dBm);
      uplink.time = Math.floor(sampleCount);
      uplink.delay += sampleCount - uplink.time;
      uplink.outputStart = uplink.time - lane.uplink.start;
      air.propagation.carry(lane.uplink.samples, slot, uplink);
    }
  }

  private aim(passage: Passage, mast: Mast, hz: number, dBm: number): void {
    const metres = Math.abs(this.position - mast.position);
    const { masts } = this.air;
    passage.link = 2 * (this.index * masts.length + masts.indexOf(mast)) + (passage === this.uplink ? 1 : 0);
    passage.hz = (passage === this.uplink ? mast.carrier?.uplinkHz : mast.carrier?.downlinkHz) ?? hz;
    passage.offsetHz = hz - passage.hz;
    passage.delay = delaySamples(metres);
    passage.amplitude = amplitudeRatio(dBm + pathGainDb(metres, hz) - FULL_SCALE_DBM);
    passage.phase = carrierPhase(metres, hz);
  }
}

export class VirtualAir {
  readonly masts: Mast[] = [];
  readonly propagation: Propagation;
  private readonly noise: Bytes;
  private noisePower = NOISE_POWER;
  private handsets = 0;

  /** `now` is the sample counter: everything before it has been heard. */
  constructor(
    private readonly phy: Phy,
    seed: number,
    public now: number,
    readonly uplinkDelayFrames = 0,
  ) {
    this.noise = phy.bytes(NOISE_STATE_BYTES);
    phy.kernels.seedNoise(this.noise.byteOffset, seed);
    this.propagation = new Propagation(phy, seed);
  }

  setConditions(conditions: AirConditions): void {
    this.noisePower = NOISE_POWER * powerRatio(conditions.noiseDb);
    this.propagation.change(conditions, this.now);
  }

  addMast(position: number, carriers = 1): Mast {
    const { phy } = this;
    const mast = carriers > 1 ? new WideMast(this, phy, position, carriers) : new NarrowMast(this, phy, position);
    this.masts.push(mast);
    return mast;
  }

  addHandset(position: number): Handset {
    return new Handset(this, this.handsets++, position);
  }

  /** Let one frame pass. */
  step(): void {
    for (const mast of this.masts) mast.step();
    this.now += FRAME_SAMPLES;
  }

  addNoise(iq: Iq, count: number, ratio = 1): void {
    this.phy.kernels.addNoise(samplePointer(iq, 0, 0, count), count, ratio * this.noisePower, this.noise.byteOffset);
  }
}
