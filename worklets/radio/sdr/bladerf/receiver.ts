// Keeps receive transfers queued, and joins the messages of each into runs without a gap.

import type { StreamHandlers } from "../device";
import { Endpoint, misbehaved } from "./firmware";
import { HEADER_BYTES, readCount, samplesIn, type StreamLayout } from "./messages";

/** 80 ms. */
const TRANSFERS_IN_FLIGHT = 32;
const MOST_FAILURES_IN_A_ROW = 4 * TRANSFERS_IN_FLIGHT;

export class Receiver {
  private readonly run: Int16Array;
  private isStopped = false;

  constructor(
    private readonly usb: USBDevice,
    private readonly layout: StreamLayout,
    private readonly received: StreamHandlers["received"],
  ) {
    this.run = new Int16Array(layout.transferBytes / 2);
  }

  stop(): void {
    this.isStopped = true;
  }

  /** Resolves after `stop`, and rejects if the stream is lost. */
  async receive(): Promise<void> {
    const queue = Array.from({ length: TRANSFERS_IN_FLIGHT }, () => this.request());
    let failures = 0;
    for (let next = queue.shift(); next; next = queue.shift()) {
      const { status, data } = await next;
      if (this.isStopped) return;
      failures = status === "ok" && data?.byteLength ? 0 : failures + 1;
      if (failures > MOST_FAILURES_IN_A_ROW) throw misbehaved("The bladeRF keeps refusing to send samples.");
      // One halt fails every transfer that was queued, and is cleared once.
      if (status === "stall" && failures % TRANSFERS_IN_FLIGHT === 1) await this.usb.clearHalt("in", Endpoint.samples);
      queue.push(this.request());
      if (status === "ok" && data) this.unpack(data);
    }
  }

  private request(): Promise<USBInTransferResult> {
    const transfer = this.usb.transferIn(Endpoint.samples, this.layout.transferBytes);
    // Those behind the first to fail are never awaited.
    transfer.catch(() => undefined);
    return transfer;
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
