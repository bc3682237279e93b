// The air between masts and handsets: each hears the others delayed and weakened by distance, over
// thermal noise. Only samples cross it.

import type { Carrier } from "../../gsm/bands";
import { amplitudeRatio, powerRatio } from "../../gsm/levels";
import type { AirConditions } from "../interface/air";
import { IqWindow } from "../phy/iq-window";
import { type Bytes, type Iq, type Phy, samplePointer } from "../phy/phy";
import { FRAME_SAMPLES, FULL_POWER_AMPLITUDE, SAMPLE_RATE, SLOT_SAMPLES } from "../phy/sampling";
import { Passage, Propagation, SPEED_OF_LIGHT } from "./propagation";
import { type HandsetRadio, type IqBlock, type Processor, type Radio, SLOT_MARGIN } from "./radio";

/** Between free space (2) and a city (3.5). With the figures below, a cell reaches about 35 km. */
const PATH_LOSS_EXPONENT = 2.6;
const NEAREST_METRES = 10;
const MAST_POWER_DBM = 43;
const MAST_ANTENNA_GAIN_DB = 15;
const NOISE_FIGURE_DB = 8;
const FULL_SCALE_DBM = -20;
const NOISE_POWER = powerRatio(-174 + 10 * Math.log10(SAMPLE_RATE) + NOISE_FIGURE_DB - FULL_SCALE_DBM);

const TRANSMIT_LEAD_FRAMES = 2;
/** The downlink's window: the lead, and the past that a handset may ask for. */
const DOWNLINK_FRAMES = TRANSMIT_LEAD_FRAMES + 4;
const UPLINK_FRAMES = 3;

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

interface ReusedBlock extends IqBlock {
  sampleCount: number;
}

/** A base station's radio. */
export class Mast implements Radio {
  readonly fullScaleDbm = FULL_SCALE_DBM;
  carrier?: Carrier;
  powerDbm = MAST_POWER_DBM;
  readonly downlink: IqWindow;
  readonly uplink: IqWindow;
  /** Sees every block after the transceiver has. */
  tap?: Processor;

  private processor?: Processor;
  private readonly received: ReusedBlock;
  private readonly transmit: ReusedBlock;

  constructor(
    private readonly air: VirtualAir,
    phy: Phy,
    readonly position: number,
  ) {
    this.downlink = new IqWindow(phy, DOWNLINK_FRAMES);
    this.downlink.restart(air.now + TRANSMIT_LEAD_FRAMES * FRAME_SAMPLES);
    this.uplink = new IqWindow(phy, UPLINK_FRAMES, air.now);
    this.received = { sampleCount: 0, samples: this.uplink.samples.subarray(0, 2 * FRAME_SAMPLES) as Iq };
    this.transmit = { sampleCount: 0, samples: phy.iq(FRAME_SAMPLES) };
  }

  start(processor: Processor): void {
    this.processor = processor;
  }

  goOnAir(carrier: Carrier, powerReductionDb: number): void {
    this.carrier = carrier;
    this.powerDbm = MAST_POWER_DBM - powerReductionDb;
  }

  goOffAir(): void {
    this.carrier = undefined;
  }

  step(): void {
    this.air.addNoise(this.received.samples, FRAME_SAMPLES);
    this.received.sampleCount = this.uplink.start;
    this.transmit.sampleCount = this.downlink.end;
    this.processor?.process(this.received, this.transmit);
    this.tap?.process(this.received, this.transmit);
    this.downlink.slide(this.transmit.samples);
    this.uplink.slide();
  }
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
      if (mast.carrier?.downlinkHz !== hz) continue;
      this.aim(downlink, mast, hz, mast.powerDbm);
      downlink.time = sampleCount;
      downlink.count = count;
      downlink.inputStart = sampleCount - mast.downlink.start;
      air.propagation.carry(into, mast.downlink.samples, downlink);
    }
    air.addNoise(into, count);
  }

  transmit(hz: number, sampleCount: number, slot: Iq, dBm: number): void {
    const { air, uplink } = this;
    for (const mast of air.masts) {
      if (mast.carrier?.uplinkHz !== hz) continue;
      this.aim(uplink, mast, hz, dBm);
      uplink.time = Math.floor(sampleCount);
      uplink.delay += sampleCount - uplink.time;
      uplink.outputStart = uplink.time - mast.uplink.start;
      air.propagation.carry(mast.uplink.samples, slot, uplink);
    }
  }

  private aim(passage: Passage, mast: Mast, hz: number, dBm: number): void {
    const metres = Math.abs(this.position - mast.position);
    const { masts } = this.air;
    passage.link = 2 * (this.index * masts.length + masts.indexOf(mast)) + (passage === this.uplink ? 1 : 0);
    passage.hz = hz;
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
  ) {
    this.noise = phy.bytes(32);
    phy.kernels.seedNoise(this.noise.byteOffset, seed);
    this.propagation = new Propagation(phy, seed);
  }

  setConditions(conditions: AirConditions): void {
    this.noisePower = NOISE_POWER * powerRatio(conditions.noiseDb);
    this.propagation.change(conditions, this.now);
  }

  addMast(position: number): Mast {
    const mast = new Mast(this, this.phy, position);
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

  addNoise(iq: Iq, count: number): void {
    this.phy.kernels.addNoise(samplePointer(iq, 0, 0, count), count, this.noisePower, this.noise.byteOffset);
  }
}
