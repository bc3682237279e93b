import type { Reception, Signal } from "../interface/channel";

/** Far below any receiver's noise: what perfect silence counts as, so that the mean stays finite. */
export const SILENCE_DBM = -140;

export class Mean {
  private sum = 0;
  private weight = 0;

  add(value: number, weight = 1): void {
    this.sum += value;
    this.weight += weight;
  }

  /** The mean so far, if there is one. A new one starts. */
  take(): number | undefined {
    const mean = this.weight > 0 ? this.sum / this.weight : undefined;
    this.sum = this.weight = 0;
    return mean;
  }
}

class SignalMeter {
  readonly level = new Mean();
  /** The errors, weighted by the bits that they are among. */
  readonly errors = new Mean();

  read(): Signal {
    return { level: this.level.take() ?? SILENCE_DBM, bitErrorRatio: this.errors.take() ?? 0.5 };
  }
}

/** Averages what a receiver measured over one SACCH period (TS 45.008 §8.1.3, §8.2.3). */
export class Meter {
  readonly full = new SignalMeter();
  readonly sub = new SignalMeter();
  readonly delay = new Mean();

  /** The means so far. A new period starts. */
  read(): Reception {
    return { full: this.full.read(), sub: this.sub.read(), delay: this.delay.take() };
  }
}
