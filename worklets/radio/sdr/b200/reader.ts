import { misbehaved } from "./faults";

const MOST_FAILED_ROUNDS = 4;

/** Keeps transfers queued on an IN endpoint, and hands on what they bring in order. */
export class Reader {
  private isStopped = false;

  constructor(
    private readonly usb: USBDevice,
    private readonly endpoint: number,
    private readonly queueing: { readonly transfers: number; readonly bytes: number },
  ) {}

  stop(): void {
    this.isStopped = true;
  }

  /** Resolves after `stop`, and rejects if the endpoint is lost. */
  async run(take: (packet: DataView) => void): Promise<void> {
    const { transfers } = this.queueing;
    const queue = Array.from({ length: transfers }, () => this.request());
    let failures = 0;
    for (let next = queue.shift(); next; next = queue.shift()) {
      const { status, data } = await next;
      if (this.isStopped) return;
      failures = status === "ok" && data?.byteLength ? 0 : failures + 1;
      if (failures > MOST_FAILED_ROUNDS * transfers) throw misbehaved("The USRP keeps refusing to send.");
      // One halt fails every transfer that was queued, and is cleared once.
      if (status === "stall" && failures % transfers === 1) await this.usb.clearHalt("in", this.endpoint);
      queue.push(this.request());
      if (status === "ok" && data) take(data);
    }
  }

  private request(): Promise<USBInTransferResult> {
    const transfer = this.usb.transferIn(this.endpoint, this.queueing.bytes);
    // Those behind the first to fail are never awaited.
    transfer.catch(() => undefined);
    return transfer;
  }
}
