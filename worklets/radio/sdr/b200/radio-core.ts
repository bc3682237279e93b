// The FPGA's signal path of side A. It runs on the AD9361's clock, and answers only once that is there.

import type { Control, Write } from "./control";
import { joinTicks, MASTER_CLOCK_HZ, PACKET_SAMPLES, splitTicks, Stream } from "./packets";

const Switches = { idle: 12, receiving: 13, transmitting: 14, duplex: 15, outputs: 16, manual: 17 };
const Receive = { command: 96, timeHigh: 97, timeLow: 98, packetSamples: 100, stream: 101, format: 136 };
const Transmit = { afterError: 64, format: 138 };
const DownConverter = { frequency: 144, scale: 145, rate: 146, swap: 147 };
const UpConverter = { frequency: 184, scale: 185, rate: 186 };

const Pin = {
  transmitLamp: 1,
  receiveLamp: 4,
  transmitSocketParked: 8,
  transmitSocket: 0x20,
  rx2: 0x40,
  amplifier: 0x80,
};
const QUIET = Pin.rx2 | Pin.transmitSocketParked;
const SENDING = Pin.rx2 | Pin.transmitSocket | Pin.amplifier | Pin.transmitLamp;

const SIXTEEN_BITS = 0;
/** After an underrun or a late packet, the next packet's time counts again. */
const RESUME_WITH_NEXT_PACKET = 2;
/** One sample, chained to the next command, and repeated while there is none. */
const CONTINUOUS = (1 << 30) | (1 << 29) | 1;
const STOP_NOW = (1 << 31) | (1 << 28);

/** Two half-band filters, and a CIC filter for the rest. */
const HALF_BANDS = { bits: 0x300, ratio: 4 };
const CORDIC_GAIN = 1.648;

/** Makes up for the gains of the CORDIC and the CIC filter, of which the FPGA removes the next power of two. */
function unityScale(cicRatio: number, cicOrder: number): number {
  const gain = cicRatio ** cicOrder;
  return Math.round(2 ** (16 + Math.ceil(Math.log2(gain))) / (CORDIC_GAIN * gain));
}

const phaseStep = (hz: number): number => Math.round((hz / MASTER_CLOCK_HZ) * 2 ** 32);

export class RadioCore {
  constructor(
    private readonly control: Control,
    readonly ticksPerSample: number,
  ) {}

  async initialise(): Promise<void> {
    const cicRatio = this.ticksPerSample / HALF_BANDS.ratio;
    await this.setAmplifier(false);
    await this.write([
      [Switches.manual, 0],
      [Switches.outputs, 0xffffffff],
      [Receive.format, SIXTEEN_BITS],
      [Receive.packetSamples, PACKET_SAMPLES],
      [Receive.stream, Stream.receive],
      [DownConverter.swap, 0],
      [DownConverter.rate, HALF_BANDS.bits | cicRatio],
      [DownConverter.scale, unityScale(cicRatio, 4)],
      [Transmit.format, SIXTEEN_BITS],
      [Transmit.afterError, RESUME_WITH_NEXT_PACKET],
      [UpConverter.rate, HALF_BANDS.bits | cicRatio],
      [UpConverter.scale, unityScale(cicRatio, 3)],
    ]);
  }

  /** The FPGA sets the switches by what is streaming. While this is off, no state of it reaches the antenna. */
  setAmplifier(on: boolean): Promise<void> {
    const withSamples = on ? SENDING : QUIET;
    return this.write([
      [Switches.duplex, withSamples | Pin.receiveLamp],
      [Switches.transmitting, withSamples],
      [Switches.receiving, QUIET | Pin.receiveLamp],
      [Switches.idle, QUIET],
    ]);
  }

  /** How far each carrier lies above its synthesizer. */
  setOffsets(receiveHz: number, transmitHz: number): Promise<void> {
    return this.write([
      [DownConverter.frequency, phaseStep(-receiveHz)],
      [UpConverter.frequency, phaseStep(transmitHz)],
    ]);
  }

  /** At a whole sample count, so that the delay from transmitter to receiver is the same after every start. */
  async startReceiving(inSamples: number): Promise<void> {
    const { high, low } = await this.control.read("time");
    const sampleCount = Math.ceil(joinTicks(high, low) / this.ticksPerSample) + inSamples;
    await this.order(CONTINUOUS, sampleCount * this.ticksPerSample);
  }

  stopReceiving(): Promise<void> {
    return this.order(STOP_NOW, 0);
  }

  private order(command: number, ticks: number): Promise<void> {
    const [high, low] = splitTicks(ticks);
    // The last of these issues it.
    return this.write([
      [Receive.command, command],
      [Receive.timeHigh, high],
      [Receive.timeLow, low],
    ]);
  }

  private write(writes: readonly Write[]): Promise<void> {
    return this.control.write("radio", writes);
  }
}
