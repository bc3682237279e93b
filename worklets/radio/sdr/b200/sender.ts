// Cuts what is to be sent into packets.
//
// The FPGA looks at a packet's time only when a burst begins, so a burst is ended before every gap. After a late or lost
// packet it begins a new burst by itself, so every packet has a time.

import type { StreamHandlers } from "../device";
import { Writer } from "../endpoints";
import { misbehaved } from "./faults";
import {
  Endpoint,
  Flag,
  PACKET_BYTES,
  PACKET_SAMPLES,
  SAMPLE_BYTES,
  SEQUENCE_NUMBERS,
  Stream,
  TICKS_PER_SYMBOL,
  TIMED_HEADER_BYTES,
  writeHeader,
  writeTicks,
} from "./packets";

/** Twenty TDMA frames, for each sample a symbol. The device holds only a few, so most of the transmit lead waits here. */
const MOST_IN_FLIGHT = 15;
const USB_PACKET_BYTES = 512;
/** Enough zeros to empty the FPGA's filters. */
const TAIL = new Int16Array(2 * 32);
/** The FPGA must be idle before the moment at which a burst begins. */
const SAMPLES_BETWEEN_BURSTS = 2;

const bytesFor = (samples: number): number => TIMED_HEADER_BYTES + SAMPLE_BYTES * samples;

export class Sender {
  /** WebUSB copies what it is given, so one buffer serves every transfer. */
  private readonly packet = new DataView(new ArrayBuffer(PACKET_BYTES));
  private readonly writer: Writer;
  private sequence = 0;
  private isInBurst = false;
  /** The earliest count that can still be sent. */
  private next = 0;

  constructor(
    usb: USBDevice,
    private readonly ticksPerSample: number,
    private readonly handlers: Pick<StreamHandlers, "late" | "failed">,
  ) {
    this.writer = new Writer(usb, {
      endpoint: Endpoint.samplesOut,
      transfers: (MOST_IN_FLIGHT * TICKS_PER_SYMBOL) / ticksPerSample,
      lost: () => misbehaved("The USRP keeps refusing to take samples."),
    });
  }

  send(sampleCount: number, samples: Int16Array): boolean {
    if (this.writer.isFull) return false;
    if (sampleCount > this.next) this.end();
    const length = samples.length / 2;
    for (let first = Math.max(0, this.next - sampleCount); first < length;) {
      let count = Math.min(PACKET_SAMPLES, length - first);
      // The FX3 knows the end of a transfer by a short USB packet.
      if (bytesFor(count) % USB_PACKET_BYTES === 0) count -= 2;
      this.submit(sampleCount + first, samples, first, count, Flag.hasTime);
      this.isInBurst = true;
      first += count;
    }
    return true;
  }

  end(): void {
    if (!this.isInBurst) return;
    this.submit(this.next, TAIL, 0, TAIL.length / 2, Flag.hasTime | Flag.endOfBurst);
    this.isInBurst = false;
    this.next += SAMPLES_BETWEEN_BURSTS;
  }

  private submit(sampleCount: number, samples: Int16Array, first: number, count: number, flags: number): void {
    const { packet } = this;
    const bytes = bytesFor(count);
    writeHeader(packet, flags, this.sequence, bytes, Stream.transmit);
    writeTicks(packet, sampleCount * this.ticksPerSample);
    for (let i = 2 * first, at = TIMED_HEADER_BYTES; at < bytes; i += 2, at += SAMPLE_BYTES) {
      packet.setInt16(at, samples[i + 1], true);
      packet.setInt16(at + 2, samples[i], true);
    }
    this.sequence = (this.sequence + 1) % SEQUENCE_NUMBERS;
    this.next = sampleCount + count;
    const done = (wasTaken: boolean): void => {
      if (!wasTaken) this.handlers.late();
    };
    this.writer
      .write(new Uint8Array(packet.buffer, 0, bytes), done)
      .catch((error: unknown) => this.handlers.failed(error));
  }
}
