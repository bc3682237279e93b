// One channel of an AD9361 in frequency-division duplex, at the master clock's rate.

import { clamp } from "../../../../../gsm/numbers";
import type { Tuning } from "../../device";
import { MASTER_CLOCK_HZ } from "../packets";
import { tuneAnalogueFilters } from "./analogue-filters";
import { type Chip, from, type Setting } from "./chip";
import { powerUp, startBasebandPll } from "./clocks";
import { firSettings } from "./fir";
import * as fixed from "./fixed-settings";
import { calibrationIndex, gainTableFor, gainTableSettings, mixerTableSettings, MOST_GAIN_INDEX } from "./gain-tables";
import { Synthesizers } from "./synthesizers";

export const MOST_ATTENUATION_DB = 89.75;

export interface Wiring {
  readonly channel: 0 | 1;
  readonly receivePort: keyof typeof RECEIVE_PORTS;
  readonly transmitPort: keyof typeof TRANSMIT_PORTS;
}

const RECEIVE_PORTS = { A: 0x03, C: 0x30 };
const TRANSMIT_PORTS = { A: 0x00, B: 0x40 };

const Register = {
  transmitPath: 0x002,
  receivePath: 0x003,
  ports: 0x004,
  converterClocks: 0x00a,
  mixerPower: 0x057,
  attenuation: [0x073, 0x075],
  attenuationMask: 0x077,
  applyAttenuation: 0x07c,
  receiveTone: 0x0a0,
  transmitTone: 0x0a3,
  calibrationGain: 0x0aa,
  gainIndex: [0x109, 0x10c],
  quadratureTracking: 0x169,
  dcTracking: 0x18b,
};

/** The low bits of a path's register: the programmable filter and its half-band filters, each by two. */
const Filters = { transmitByEight: 0x0e, receiveBySixteen: 0x1e };
const BOTH_CHANNELS = 0xc0;
/** The ADC at half the PLL's rate, and the DAC at half the ADC's. */
const CONVERTER_CLOCKS = 0x09;
const DcTracking = { off: 0x83, rfOnly: 0x8d, on: 0xad };
const QuadratureTracking = { off: 0xc0, on: 0xcf };
const TONE_PHASE = 0x15;
const MixerPower = { receiveOnly: 0x33, both: 0x30 };

/** Where the calibrations that need any frequency at all are made. */
const START_HZ = 900e6;
/** How far the receiver may be tuned before its DC offsets are measured again. */
const CALIBRATION_REACH_HZ = 100e6;

/** Both bytes take effect together. */
function attenuationSettings(channel: number, dB: number): Setting[] {
  const quarters = Math.round(4 * clamp(dB, 0, MOST_ATTENUATION_DB));
  return [...from(Register.attenuation[channel], [quarters, quarters >> 8]), [Register.applyAttenuation, 0x40]];
}

export class Transceiver {
  private readonly synthesizers: Synthesizers;
  private readonly channelBit: number;
  private gainTable = gainTableFor(START_HZ);
  private gainIndex = 0;
  private calibratedHz = -Infinity;

  constructor(
    private readonly chip: Chip,
    private readonly wiring: Wiring,
  ) {
    this.synthesizers = new Synthesizers(chip);
    this.channelBit = 0x40 << wiring.channel;
  }

  /** Each step needs those before it. The chip is left on alert, without a transmitter. */
  async initialise(progress: (done: number) => void): Promise<void> {
    const { chip } = this;
    const steps = [
      () => powerUp(chip),
      () => startBasebandPll(chip),
      () => this.setUpPaths(),
      () => chip.write([...firSettings(), ...fixed.DATA_PORT, ...fixed.AUXILIARIES]),
      () => this.startSynthesizers(),
      () => chip.write([...mixerTableSettings(), ...gainTableSettings(this.gainTable), ...fixed.MANUAL_GAIN]),
      () => tuneAnalogueFilters(chip),
      () => chip.write([...fixed.DC_CALIBRATION, [Register.dcTracking, DcTracking.off]]),
      () => chip.calibrate("baseband DC"),
      () => this.calibrateRfDc(),
      () => this.calibrateReceiveQuadrature(),
      () => chip.write(this.paths(0, this.channelBit)),
    ];
    for (const [index, step] of steps.entries()) {
      progress(index / steps.length);
      await step();
    }
  }

  /** Returns what the synthesizers have reached. */
  async tune(wanted: Tuning): Promise<Tuning> {
    const { chip, synthesizers } = this;
    await chip.enter("alert");
    const receiveHz = await synthesizers.tune("receive", wanted.receiveHz);
    const transmitHz = await synthesizers.tune("transmit", wanted.transmitHz);
    if (gainTableFor(receiveHz) !== this.gainTable) {
      this.gainTable = gainTableFor(receiveHz);
      await chip.write(gainTableSettings(this.gainTable));
      // A row is read when its index is written.
      await this.setReceiveGain(this.gainIndex);
    }
    if (Math.abs(receiveHz - this.calibratedHz) > CALIBRATION_REACH_HZ) {
      await this.calibrateRfDc();
      this.calibratedHz = receiveHz;
    }
    await chip.enter("duplex");
    return { receiveHz, transmitHz };
  }

  setReceiveGain(dB: number): Promise<void> {
    this.gainIndex = clamp(Math.round(dB), 0, MOST_GAIN_INDEX);
    return this.chip.write([[Register.gainIndex[this.wiring.channel], this.gainIndex]]);
  }

  setAttenuation(dB: number): Promise<void> {
    return this.chip.write(attenuationSettings(this.wiring.channel, dB));
  }

  /** Calibrates it for the present frequency. The receiver is deaf meanwhile. */
  async startTransmitter(): Promise<void> {
    const { chip, channelBit, wiring } = this;
    await chip.enter("alert");
    // The receiver must listen for the tone that the transmitter is set to make.
    const tone = await chip.read(Register.transmitTone);
    await chip.write([
      ...this.paths(channelBit, channelBit),
      ...fixed.TRANSMIT_QUADRATURE,
      [Register.receiveTone, ((tone >> 6) << 5) | TONE_PHASE],
      [Register.transmitTone, tone],
      [Register.calibrationGain, calibrationIndex(this.gainTable)],
      [Register.quadratureTracking, QuadratureTracking.off],
    ]);
    // Each port has its own corrections, and is calibrated in turn.
    for (const port of ["A", "B"] as const) {
      await chip.write([this.ports(port)]);
      await chip.calibrate("transmit quadrature");
    }
    await chip.write([this.ports(wiring.transmitPort), [Register.quadratureTracking, QuadratureTracking.on]]);
    await chip.enter("duplex");
  }

  /** With the channel off, not even the carrier leaks out. */
  async stopTransmitter(): Promise<void> {
    await this.standBy();
    await this.chip.enter("duplex");
  }

  async standBy(): Promise<void> {
    await this.chip.enter("alert");
    await this.chip.write(this.paths(0, this.channelBit));
  }

  private paths(transmitChannels: number, receiveChannels: number): Setting[] {
    return [
      [Register.transmitPath, transmitChannels | Filters.transmitByEight],
      [Register.receivePath, receiveChannels | Filters.receiveBySixteen],
    ];
  }

  private ports(transmitPort: Wiring["transmitPort"]): Setting {
    return [Register.ports, TRANSMIT_PORTS[transmitPort] | RECEIVE_PORTS[this.wiring.receivePort]];
  }

  /** The first calibrations need every channel. */
  private setUpPaths(): Promise<void> {
    return this.chip.write([
      ...this.paths(BOTH_CHANNELS, BOTH_CHANNELS),
      this.ports(this.wiring.transmitPort),
      [Register.converterClocks, CONVERTER_CLOCKS],
      [Register.attenuationMask, 0],
      ...[0, 1].flatMap((channel) => attenuationSettings(channel, MOST_ATTENUATION_DB)),
    ]);
  }

  private async startSynthesizers(): Promise<void> {
    const { chip, synthesizers } = this;
    await synthesizers.prepare();
    await chip.wake();
    await synthesizers.calibrateChargePumps();
    await synthesizers.tune("receive", START_HZ);
    // The receiver's quadrature is calibrated with the transmitter's synthesizer in the middle of its passband.
    await synthesizers.tune("transmit", START_HZ + MASTER_CLOCK_HZ / 4);
  }

  private async calibrateRfDc(): Promise<void> {
    await this.chip.write([[Register.dcTracking, DcTracking.off]]);
    await this.chip.calibrate("RF DC");
    await this.chip.write([[Register.dcTracking, DcTracking.on]]);
  }

  private async calibrateReceiveQuadrature(): Promise<void> {
    await this.chip.write([
      ...fixed.RECEIVE_QUADRATURE,
      [Register.dcTracking, DcTracking.rfOnly],
      [Register.mixerPower, MixerPower.receiveOnly],
      [Register.quadratureTracking, QuadratureTracking.off],
    ]);
    await this.chip.calibrate("receive quadrature");
    await this.chip.write([
      [Register.mixerPower, MixerPower.both],
      [Register.dcTracking, DcTracking.on],
      [Register.quadratureTracking, QuadratureTracking.on],
    ]);
  }
}
