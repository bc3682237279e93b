// Keeps receive transfers queued, and joins the messages of each into runs without a gap.

import type { StreamHandlers } from "../device";
import { Endpoint, misbehaved } from "./firmware";
import { HEADER_BYTES, readCount, samplesIn, TRANSFER_BYTES } from "./messages";

/** 80 ms. */
const TRANSFERS_IN_FLIGHT = 32;
const MOST_FAILURES_IN_A_ROW = 4 * TRANSFERS_IN_FLIGHT;

export class Receiver {
  private readonly run = new Int16Array(TRANSFER_BYTES / 2);
  private isStopped = false;

  constructor(
    private readonly usb: USBDevice,
    private readonly messageBytes: number,
    private readonly received: StreamHandlers["received"],
  ) {}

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
    const transfer = this.usb.transferIn(Endpoint.samples, TRANSFER_BYTES);
    // Those behind the first to fail are never awaited.
    transfer.catch(() => undefined);
    return transfer;
  }

  private unpack(data: DataView): void {
    const { messageBytes, run } = this;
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
