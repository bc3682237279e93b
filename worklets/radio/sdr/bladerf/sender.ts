// Cuts what is to be sent into messages.
//
// The FPGA sends a late message late, and with it all that follow on, until there is a gap as long as the delay. It
// reports none of this. So what may come too late is dropped here, and what may have come too late is followed by a gap.

import type { StreamHandlers } from "../device";
import { Writer } from "../endpoints";
import { Endpoint, misbehaved } from "./firmware";
import { HEADER_BYTES, SAMPLE_BYTES, samplesIn, type StreamLayout, writeCount } from "./messages";

const MOST_IN_FLIGHT = 32;
/** Room for a TDMA frame and what was left of the one before. */
const TRANSFERS_PER_BATCH = 3;

export class Sender {
  private readonly writer: Writer;
  private readonly messageBytes: number;
  private readonly perMessage: number;
  /** How many samples the device may be ahead of the last one received. */
  private readonly unseen: number;
  /** WebUSB copies what it is given, so one buffer serves every transfer. */
  private readonly batch: DataView<ArrayBuffer>;
  private readonly batchValues: Int16Array;
  private batchBytes = 0;
  private batchStart = 0;
  /** The message being filled. There is one, if only an empty one, until a transmission has been ended with zeros. */
  private readonly held: Int16Array;
  private heldStart: number | undefined;
  private heldLength = 0;

  private receivedUpTo = 0;
  private sentUpTo = 0;
  private silentUpTo = 0;
  /** The earliest count that the device has taken since samples were last received. */
  private earliestTaken = Infinity;

  constructor(
    usb: USBDevice,
    { messageBytes, transferBytes }: StreamLayout,
    private readonly handlers: Pick<StreamHandlers, "late" | "failed">,
  ) {
    this.writer = new Writer(usb, {
      endpoint: Endpoint.samples,
      transfers: MOST_IN_FLIGHT,
      lost: () => misbehaved("The bladeRF keeps refusing to take samples."),
    });
    this.messageBytes = messageBytes;
    this.unseen = transferBytes / SAMPLE_BYTES;
    this.batch = new DataView(new ArrayBuffer(TRANSFERS_PER_BATCH * transferBytes));
    this.batchValues = new Int16Array(this.batch.buffer);
    this.perMessage = samplesIn(messageBytes);
    this.held = new Int16Array(2 * this.perMessage);
  }

  get isDrained(): boolean {
    return this.writer.inFlight === 0 && this.receivedUpTo >= this.sentUpTo;
  }

  send(sampleCount: number, samples: Int16Array): boolean {
    if (this.writer.isFull) return false;
    if (this.heldStart !== undefined && sampleCount >= this.heldStart + this.perMessage) this.end();

    const heldUpTo = this.heldStart === undefined ? undefined : this.heldStart + this.heldLength;
    const earliest = heldUpTo ?? Math.max(this.sentUpTo, this.silentUpTo, this.receivedUpTo + this.unseen);
    if (sampleCount < earliest) this.handlers.late();
    const end = sampleCount + samples.length / 2;
    for (let count = Math.max(sampleCount, earliest); count < end;) {
      const start = (this.heldStart ??= count);
      const upTo = Math.min(end, start + this.perMessage);
      this.held.set(samples.subarray(2 * (count - sampleCount), 2 * (upTo - sampleCount)), 2 * (count - start));
      this.heldLength = upTo - start;
      if (this.heldLength === this.perMessage) this.pack(start);
      count = upTo;
    }
    this.submit();
    return true;
  }

  /** Fills the last message with zeros, since the converter holds its last value. */
  end(): void {
    if (this.heldStart !== undefined) this.pack(this.heldStart);
    this.heldStart = undefined;
    this.submit();
  }

  /** Call before the samples up to `count` are handed on. */
  advance(count: number): void {
    const mostDelay = count - this.earliestTaken;
    this.receivedUpTo = count;
    this.earliestTaken = Infinity;
    if (mostDelay <= 0) return;
    this.end();
    this.silentUpTo = Math.max(this.silentUpTo, this.sentUpTo + mostDelay);
    this.handlers.late();
  }

  /** Call after they have been. What is held cannot wait for another frame if the next call would be too late. */
  endIfDue(): void {
    if (this.heldStart !== undefined && this.heldStart < this.receivedUpTo + 2 * this.unseen) this.end();
  }

  private pack(start: number): void {
    if (this.batchBytes === this.batch.byteLength) this.submit();
    if (this.batchBytes === 0) this.batchStart = start;
    writeCount(this.batch, this.batchBytes, start);
    this.batchValues.set(this.held, (this.batchBytes + HEADER_BYTES) / 2);
    this.batchBytes += this.messageBytes;
    this.held.fill(0);
    this.heldLength = 0;
    this.heldStart = this.sentUpTo = start + this.perMessage;
  }

  private submit(): void {
    if (this.batchBytes === 0) return;
    const { batchStart, handlers } = this;
    const done = (wasTaken: boolean): void => {
      if (wasTaken) this.earliestTaken = Math.min(this.earliestTaken, batchStart);
      else handlers.late();
    };
    this.writer
      .write(new Uint8Array(this.batch.buffer, 0, this.batchBytes), done)
      .catch((error: unknown) => handlers.failed(error));
    this.batchBytes = 0;
  }
}
