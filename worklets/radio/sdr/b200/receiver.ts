// Takes packets of samples, and starts the FPGA's receiver again whenever it has stopped.

import type { StreamHandlers } from "../device";
import { Reader } from "../endpoints";
import { misbehaved, refusesToSend } from "./faults";
import {
  Endpoint,
  Flag,
  hasFlag,
  isWhole,
  lengthOf,
  PACKET_BYTES,
  PACKET_SAMPLES,
  SAMPLE_BYTES,
  Stream,
  streamOf,
  TICKS_PER_SYMBOL,
  ticksOf,
  TIMED_HEADER_BYTES,
} from "./packets";
import type { RadioCore } from "./radio-core";

/** 90 ms, for each sample a symbol. */
const TRANSFERS_IN_FLIGHT = 12;
/** 10 ms for the order to reach the FPGA. It is doubled each time that was too short. */
const START_LEAD_TICKS = 260_000;
const MOST_STARTS_IN_A_ROW = 8;

export class Receiver {
  private readonly samples = new Int16Array(2 * PACKET_SAMPLES);
  private readonly reader: Reader;
  private starts = 0;

  constructor(
    usb: USBDevice,
    private readonly core: RadioCore,
    private readonly handlers: Pick<StreamHandlers, "received" | "failed">,
  ) {
    const transfers = (TRANSFERS_IN_FLIGHT * TICKS_PER_SYMBOL) / core.ticksPerSample;
    this.reader = new Reader(usb, {
      endpoint: Endpoint.samplesIn,
      transfers,
      bytes: PACKET_BYTES,
      lost: refusesToSend,
    });
  }

  start(): Promise<void> {
    this.reader.run((packet) => this.take(packet)).catch((error: unknown) => this.handlers.failed(error));
    return this.order();
  }

  stop(): void {
    this.reader.stop();
  }

  private async order(): Promise<void> {
    if (this.starts === MOST_STARTS_IN_A_ROW) throw misbehaved("The USRP's receiver does not start.");
    await this.core.startReceiving(Math.floor(START_LEAD_TICKS / this.core.ticksPerSample) << this.starts++);
  }

  private take(packet: DataView): void {
    if (!isWhole(packet, 1) || streamOf(packet) !== Stream.receive || !hasFlag(packet, Flag.hasTime)) return;
    // It reports an overflow or a late order, and after either it stands still.
    if (hasFlag(packet, Flag.notSamples)) {
      this.order().catch((error: unknown) => this.handlers.failed(error));
      return;
    }
    const { samples } = this;
    const values = 2 * Math.floor((lengthOf(packet) - TIMED_HEADER_BYTES) / SAMPLE_BYTES);
    // I is the upper half of a word.
    for (let i = 0, at = TIMED_HEADER_BYTES; i < values; i += 2, at += SAMPLE_BYTES) {
      samples[i] = packet.getInt16(at + 2, true);
      samples[i + 1] = packet.getInt16(at, true);
    }
    this.starts = 0;
    const sampleCount = Math.floor(ticksOf(packet) / this.core.ticksPerSample);
    this.handlers.received(sampleCount, values === samples.length ? samples : samples.subarray(0, values));
  }
}
