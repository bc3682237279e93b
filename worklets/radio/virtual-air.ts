// The air between masts and handsets: each hears the others delayed and weakened by distance, over
// thermal noise. Only samples cross it.

import type { Carrier } from "../../gsm/bands";
import { amplitudeRatio, powerRatio } from "../../gsm/levels";
import { IqWindow } from "../phy/iq-window";
import { type Bytes, type Iq, type Phy, samplePointer } from "../phy/phy";
import { FRAME_SAMPLES, FULL_POWER_AMPLITUDE, SAMPLE_RATE, SLOT_SAMPLES } from "../phy/sampling";
import { type HandsetRadio, type IqBlock, type Processor, type Radio, SLOT_MARGIN } from "./radio";

const SPEED_OF_LIGHT = 299_792_458;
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
/** How far the delay filter reads on each side. */
const FILTER_REACH = 4;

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

  constructor(
    private readonly air: VirtualAir,
    private readonly phy: Phy,
    public position: number,
  ) {}

  receive(hz: number, sampleCount: number, into: Iq, count: number): void {
    const output = samplePointer(into, 0, 0, count);
    into.fill(0, 0, 2 * count);
    for (const mast of this.air.masts) {
      if (mast.carrier?.downlinkHz !== hz) continue;
      const metres = Math.abs(this.position - mast.position);
      const delay = delaySamples(metres);
      const start = sampleCount - Math.floor(delay) - mast.downlink.start;
      const input = samplePointer(mast.downlink.samples, start, -FILTER_REACH, count + FILTER_REACH);
      const amplitude = amplitudeRatio(mast.powerDbm + pathGainDb(metres, hz) - FULL_SCALE_DBM) / FULL_POWER_AMPLITUDE;
      this.phy.kernels.addPath(output, input, count, delay % 1, amplitude, carrierPhase(metres, hz));
    }
    this.air.addNoise(into, count);
  }

  transmit(hz: number, sampleCount: number, slot: Iq, dBm: number): void {
    const count = SLOT_SAMPLES + 1;
    const input = samplePointer(slot, SLOT_MARGIN, -FILTER_REACH, count + FILTER_REACH);
    for (const mast of this.air.masts) {
      if (mast.carrier?.uplinkHz !== hz) continue;
      const metres = Math.abs(this.position - mast.position);
      const arrival = sampleCount + delaySamples(metres) - mast.uplink.start;
      const output = samplePointer(mast.uplink.samples, Math.floor(arrival), 0, count);
      const amplitude = amplitudeRatio(dBm + pathGainDb(metres, hz) - FULL_SCALE_DBM);
      this.phy.kernels.addPath(output, input, count, arrival % 1, amplitude, carrierPhase(metres, hz));
    }
  }
}

export class VirtualAir {
  readonly masts: Mast[] = [];
  private readonly noise: Bytes;

  /** `now` is the sample counter: everything before it has been heard. */
  constructor(
    private readonly phy: Phy,
    seed: number,
    public now: number,
  ) {
    this.noise = phy.bytes(32);
    phy.kernels.seedNoise(this.noise.byteOffset, seed);
  }

  addMast(position: number): Mast {
    const mast = new Mast(this, this.phy, position);
    this.masts.push(mast);
    return mast;
  }

  addHandset(position: number): Handset {
    return new Handset(this, this.phy, position);
  }

  /** Let one frame pass. */
  step(): void {
    for (const mast of this.masts) mast.step();
    this.now += FRAME_SAMPLES;
  }

  addNoise(iq: Iq, count: number): void {
    this.phy.kernels.addNoise(samplePointer(iq, 0, 0, count), count, NOISE_POWER, this.noise.byteOffset);
  }
}
