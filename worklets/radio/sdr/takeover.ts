import type { RadioStatus } from "../../interface/usb-radio";
import type { IqBlock } from "../radio";
import type { OpenDevice } from "./connection";
import type { Bench, Probe } from "./measurements";

/** Samples that were on their way when the receiver was retuned. */
const STALE_FRAMES = 6;

export interface LentRadio {
  readonly fullScaleDbm: number;
  /** Resolves when the device is tuned to the takeover's `receiveHz`. */
  settle(): Promise<void>;
  forgetOffset(): void;
}

/** A measurement, while it has the radio in place of the cell. */
export class Takeover implements Bench {
  readonly fullScaleDbm: number;
  activity: NonNullable<RadioStatus["activity"]>;
  /** From its first `listen` on. */
  receiveHz?: number;
  private probe?: Probe;
  private reject?: (error: Error) => void;

  constructor(
    private readonly radio: LentRadio,
    readonly open: OpenDevice,
    step: string,
    readonly transmits: boolean,
  ) {
    this.fullScaleDbm = radio.fullScaleDbm;
    this.activity = { step, done: 0 };
  }

  run<Result>(measure: (bench: Bench, open: OpenDevice) => Promise<Result>): Promise<Result> {
    const aborted = new Promise<never>((_, reject) => (this.reject = reject));
    return Promise.race([measure(this, this.open), aborted]);
  }

  /** `run` rejects with this reason, which is for the user. */
  abort(reason: string): void {
    this.reject?.(new Error(reason));
  }

  process(received: IqBlock, transmit: IqBlock): void {
    if (this.probe?.(received, transmit)) this.probe = undefined;
  }

  async listen(hz: number, frames: number, probe: Probe): Promise<void> {
    this.receiveHz = hz;
    await this.radio.settle();
    let heard = -STALE_FRAMES;
    await new Promise<void>((resolve) => {
      this.probe = (received, transmit) => {
        const isOver = ++heard > 0 && (probe(received, transmit) || heard === frames);
        // Retuning changes the DC offset, and what was left of the old one would pass for a signal.
        if (heard === 0) this.radio.forgetOffset();
        if (isOver) resolve();
        return isOver;
      };
    });
  }

  progress(done: number): void {
    this.activity = { ...this.activity, done };
  }
}
