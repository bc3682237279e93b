// Cuts what is to be sent into packets.
//
// The FPGA looks at a packet's time only when a burst begins, so a burst is ended before every gap. After a late or lost
// packet it begins a new burst by itself, so every packet has a time.

import type { StreamHandlers } from "../device";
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
const MOST_STALLED_QUEUES = 4;
const USB_PACKET_BYTES = 512;
/** Enough zeros to empty the FPGA's filters. */
const TAIL = new Int16Array(2 * 32);
/** The FPGA must be idle before the moment at which a burst begins. */
const SAMPLES_BETWEEN_BURSTS = 2;

const bytesFor = (samples: number): number => TIMED_HEADER_BYTES + SAMPLE_BYTES * samples;

export class Sender {
  /** WebUSB copies what it is given, so one buffer serves every transfer. */
  private readonly packet = new DataView(new ArrayBuffer(PACKET_BYTES));
  private readonly mostInFlight: number;
  private sequence = 0;
  private isInBurst = false;
  /** The earliest count that can still be sent. */
  private next = 0;
  private inFlight = 0;
  private stalls = 0;
  private haltsCleared = 0;

  constructor(
    private readonly usb: USBDevice,
    private readonly ticksPerSample: number,
    private readonly handlers: Pick<StreamHandlers, "late" | "failed">,
  ) {
    this.mostInFlight = (MOST_IN_FLIGHT * TICKS_PER_SYMBOL) / ticksPerSample;
  }

  send(sampleCount: number, samples: Int16Array): boolean {
    if (this.inFlight >= this.mostInFlight) return false;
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
    this.transfer(bytes).catch((error: unknown) => this.handlers.failed(error));
  }

  private async transfer(bytes: number): Promise<void> {
    const { haltsCleared } = this;
    this.inFlight++;
    const { status } = await this.usb
      .transferOut(Endpoint.samplesOut, new Uint8Array(this.packet.buffer, 0, bytes))
      .finally(() => this.inFlight--);
    this.stalls = status === "ok" ? 0 : this.stalls + 1;
    if (this.stalls === 0) return;
    if (this.stalls > MOST_STALLED_QUEUES * this.mostInFlight)
      throw misbehaved("The USRP keeps refusing to take samples.");
    this.handlers.late();
    // One halt fails every transfer that was queued, and is cleared once.
    if (haltsCleared !== this.haltsCleared) return;
    this.haltsCleared++;
    await this.usb.clearHalt("out", Endpoint.samplesOut);
  }
}
