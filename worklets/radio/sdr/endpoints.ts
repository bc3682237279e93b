// Bulk endpoints with many transfers in flight. One halt fails every transfer that was queued, and is cleared once.

/** Of a whole queue's transfers, before an endpoint counts as lost. */
const MOST_FAILED_ROUNDS = 4;

export interface Queueing {
  readonly endpoint: number;
  /** The most in flight. */
  readonly transfers: number;
  /** The error for an endpoint that stays halted. */
  readonly lost: () => Error;
}

/** Keeps transfers queued on an IN endpoint, and hands on what they bring in order. */
export class Reader {
  private isStopped = false;

  constructor(
    private readonly usb: USBDevice,
    private readonly queueing: Queueing & { readonly bytes: number },
  ) {}

  stop(): void {
    this.isStopped = true;
  }

  /** Resolves after `stop`, and rejects if the endpoint is lost. */
  async run(take: (data: DataView) => void): Promise<void> {
    const { endpoint, transfers, lost } = this.queueing;
    const queue = Array.from({ length: transfers }, () => this.request());
    let failures = 0;
    for (let next = queue.shift(); next; next = queue.shift()) {
      const { status, data } = await next;
      if (this.isStopped) return;
      failures = status === "ok" && data?.byteLength ? 0 : failures + 1;
      if (failures > MOST_FAILED_ROUNDS * transfers) throw lost();
      if (status === "stall" && failures % transfers === 1) await this.usb.clearHalt("in", endpoint);
      queue.push(this.request());
      if (status === "ok" && data) take(data);
    }
  }

  private request(): Promise<USBInTransferResult> {
    const transfer = this.usb.transferIn(this.queueing.endpoint, this.queueing.bytes);
    // Those behind the first to fail are never awaited.
    transfer.catch(() => undefined);
    return transfer;
  }
}

/** Sends on an OUT endpoint without waiting. What a halt loses is not sent again. */
export class Writer {
  inFlight = 0;
  private failures = 0;
  private haltsCleared = 0;

  constructor(
    private readonly usb: USBDevice,
    private readonly queueing: Queueing,
  ) {}

  get isFull(): boolean {
    return this.inFlight >= this.queueing.transfers;
  }

  /** WebUSB copies `bytes` at once. `done` is told whether the device took them. Rejects if the endpoint is lost. */
  async write(bytes: Uint8Array<ArrayBuffer>, done: (wasTaken: boolean) => void): Promise<void> {
    const { endpoint, transfers, lost } = this.queueing;
    const { haltsCleared } = this;
    this.inFlight++;
    const { status } = await this.usb.transferOut(endpoint, bytes).finally(() => this.inFlight--);
    this.failures = status === "ok" ? 0 : this.failures + 1;
    if (this.failures > MOST_FAILED_ROUNDS * transfers) throw lost();
    done(status === "ok");
    if (status === "ok" || haltsCleared !== this.haltsCleared) return;
    this.haltsCleared++;
    await this.usb.clearHalt("out", endpoint);
  }
}
