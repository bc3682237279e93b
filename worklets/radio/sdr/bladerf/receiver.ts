// Joins the messages of each receive transfer into runs without a gap.

import type { StreamHandlers } from "../device";
import { Reader } from "../endpoints";
import { Endpoint, misbehaved } from "./firmware";
import { HEADER_BYTES, readCount, samplesIn, type StreamLayout } from "./messages";

/** 80 ms. */
const TRANSFERS_IN_FLIGHT = 32;

export class Receiver {
  private readonly run: Int16Array;
  private readonly reader: Reader;

  constructor(
    usb: USBDevice,
    private readonly layout: StreamLayout,
    private readonly received: StreamHandlers["received"],
  ) {
    this.run = new Int16Array(layout.transferBytes / 2);
    this.reader = new Reader(usb, {
      endpoint: Endpoint.samples,
      transfers: TRANSFERS_IN_FLIGHT,
      bytes: layout.transferBytes,
      lost: () => misbehaved("The bladeRF keeps refusing to send samples."),
    });
  }

  stop(): void {
    this.reader.stop();
  }

  /** Resolves after `stop`, and rejects if the stream is lost. */
  receive(): Promise<void> {
    return this.reader.run((data) => this.unpack(data));
  }

  private unpack(data: DataView): void {
    const { run } = this;
    const { messageBytes } = this.layout;
    const perMessage = samplesIn(messageBytes);
    let start = 0;
    let length = 0;
    for (let at = 0; at + messageBytes <= data.byteLength; at += messageBytes) {
      const count = readCount(data, at);
      if (length > 0 && count !== start + length) {
        this.received(start, run.subarray(0, 2 * length));
        length = 0;
      }
      if (length === 0) start = count;
      run.set(new Int16Array(data.buffer, data.byteOffset + at + HEADER_BYTES, 2 * perMessage), 2 * length);
      length += perMessage;
    }
    if (length > 0) this.received(start, run.subarray(0, 2 * length));
  }
}
