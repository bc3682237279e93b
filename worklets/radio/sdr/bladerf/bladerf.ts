// An open bladeRF 2.0 micro, on its sockets RX1 and TX1.

import { clamp } from "../../../../gsm/numbers";
import { SYMBOL_RATE } from "../../../../gsm/tdma/time";
import type { ClockSource, Device, DeviceFacts, StreamHandlers, Tuning } from "../device";
import { lockToReference, TRIM_DISCONNECTED, trimFor } from "./clock";
import type { Commands } from "./commands";
import type { Firmware } from "./firmware";
import { transferBytes } from "./messages";
import { Receiver } from "./receiver";
import { Sender } from "./sender";

const LEAST_BANDWIDTH_HZ = 2_000_000;
/** The AD9361 needs its filters to decimate and interpolate by four below 2.08 million samples a second. */
const FIR_BY_FOUR = 4;
const MANUAL_GAIN = 1;
/** What the AD9361's gain tables below and above 1.3 GHz have in common. */
export const RECEIVE_GAIN_DB = { least: 1, most: 71 };
export const MOST_ATTENUATION_DB = 89.75;
const LONGEST_DRAIN_MS = 200;

const State = { off: 0, on: 1, standby: 2 };
const Configuration = { highSpeedUsb: 1 << 7, referencePll: 1 << 11, timestamps: 1 << 16 };

export class BladeRf implements Device {
  private configuration = 0;
  private receiveGainDb = RECEIVE_GAIN_DB.least;
  private isTransmitting = false;
  private isClosed = false;
  private stream?: { readonly receiver: Receiver; readonly sender: Sender };

  constructor(
    readonly facts: DeviceFacts,
    private readonly firmware: Firmware,
    private readonly commands: Commands,
    private readonly board: { readonly clockTrim: number; readonly messageBytes: number },
  ) {}

  async initialise(): Promise<void> {
    const { commands } = this;
    // Another program may have left it in any state, even transmitting.
    await commands.set("chip", "state", State.off);
    await this.configure(Configuration.highSpeedUsb, !this.firmware.isSuperSpeed);
    await commands.set("chip", "state", State.on);
    await commands.set("transmit", "mute", 1);
    await this.setAttenuation(MOST_ATTENUATION_DB);
    await this.setClock({ source: "internal", ppm: 0 });
    const rate = Math.round(this.facts.samplesPerSymbol * SYMBOL_RATE);
    const directions = ["receive", "transmit"] as const;
    for (const direction of directions) await commands.set(direction, "fir", FIR_BY_FOUR);
    for (const direction of directions) {
      await commands.set(direction, "rate", rate);
      await commands.set(direction, "bandwidth", Math.max(rate, LEAST_BANDWIDTH_HZ));
    }
    await commands.set("receive", "gainMode", MANUAL_GAIN);
  }

  async tune({ receiveHz, transmitHz }: Tuning): Promise<void> {
    await this.commands.set("receive", "frequency", Math.round(receiveHz));
    await this.commands.set("transmit", "frequency", Math.round(transmitHz));
    // The chip keeps an index into a gain table, and the table depends on the band.
    await this.setReceiveGain(this.receiveGainDb);
  }

  setReceiveGain(dB: number): Promise<void> {
    this.receiveGainDb = clamp(Math.round(dB), RECEIVE_GAIN_DB.least, RECEIVE_GAIN_DB.most);
    return this.commands.set("receive", "gain", this.receiveGainDb);
  }

  /** The device counts in millidecibels, and has steps of a quarter decibel. */
  setAttenuation(dB: number): Promise<void> {
    const quarters = Math.round(4 * clamp(dB, 0, MOST_ATTENUATION_DB));
    return this.commands.set("transmit", "gain", 250 * quarters);
  }

  /** The trim converter and the ADF4002 must never both drive the oscillator. */
  async setClock(clock: ClockSource): Promise<void> {
    if (clock.source === "internal") {
      await this.configure(Configuration.referencePll, false);
      return this.commands.write("clockTrim", trimFor(this.board.clockTrim, clock.ppm));
    }
    await this.commands.write("clockTrim", TRIM_DISCONNECTED);
    await this.configure(Configuration.referencePll, true);
    await lockToReference(this.firmware, this.commands);
  }

  async startStream(handlers: StreamHandlers): Promise<void> {
    const { usb } = this.firmware;
    let hasFailed = false;
    const failed = (error: unknown): void => {
      receiver.stop();
      if (!hasFailed && !this.isClosed) handlers.failed(error);
      hasFailed = true;
    };
    const layout = { messageBytes: this.board.messageBytes, transferBytes: transferBytes(this.facts.samplesPerSymbol) };
    const sender = new Sender(usb, layout, { late: () => handlers.late(), failed });
    const receiver = new Receiver(usb, layout, (sampleCount, samples) => {
      sender.advance(sampleCount + samples.length / 2);
      if (!this.isClosed) handlers.received(sampleCount, samples);
      sender.endIfDue();
    });
    // This starts the counters of both directions together.
    await this.configure(Configuration.timestamps, true);
    await this.commands.set("receive", "enable", 1);
    await this.firmware.switchSamples("receive", true);
    this.stream = { receiver, sender };
    receiver.receive().catch(failed);
  }

  async setTransmitter(on: boolean): Promise<void> {
    if (on === this.isTransmitting) return;
    if (!on) return this.switchOff();
    await this.commands.set("transmit", "mute", 0);
    await this.commands.set("transmit", "enable", 1);
    await this.firmware.switchSamples("transmit", true);
    this.isTransmitting = true;
  }

  transmit(sampleCount: number, samples: Int16Array): boolean {
    return !this.isTransmitting || !this.stream || this.stream.sender.send(sampleCount, samples);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    const steps = [
      () => this.switchOff(),
      () => Promise.resolve(this.stream?.receiver.stop()),
      // This disables both directions, even if the first step failed.
      () => this.commands.set("chip", "state", State.standby),
      () => this.firmware.switchSamples("receive", false),
    ];
    for (const step of steps) await step().catch(() => undefined);
  }

  private async switchOff(): Promise<void> {
    const sender = this.stream?.sender;
    this.isTransmitting = false;
    sender?.end();
    await this.commands.set("transmit", "mute", 1);
    // The zeros reach the converter only while the channel is enabled.
    await this.firmware.becomes(() => sender?.isDrained ?? true, LONGEST_DRAIN_MS);
    await this.commands.set("transmit", "enable", 0);
    await this.firmware.switchSamples("transmit", false);
  }

  private configure(bit: number, on: boolean): Promise<void> {
    this.configuration = on ? this.configuration | bit : this.configuration & ~bit;
    return this.commands.write("configuration", this.configuration);
  }
}
