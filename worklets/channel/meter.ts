import type { Reception } from "../interface/channel";
import type { Modem } from "../phy/modem";

/** Far below any receiver's noise: what perfect silence counts as, so that the mean stays finite. */
const SILENCE_DBM = -140;

/** Averages what a receiver measured over one SACCH period (TS 45.008 §8.1.3, §8.2.3). */
export class Meter {
  private bursts = 0;
  private levelSum = 0;
  private found = 0;
  private delaySum = 0;
  private qualitySum = 0;
  private bits = 0;
  private errors = 0;

  addBurst(modem: Modem, found: boolean, fullScaleDbm: number): void {
    this.bursts++;
    this.levelSum += Math.max(SILENCE_DBM, modem.level + fullScaleDbm);
    if (!found) return;
    this.found++;
    this.delaySum += modem.delay;
    this.qualitySum += modem.carrierToInterference;
  }

  addBlock(errors: number, bits: number): void {
    this.errors += errors;
    this.bits += bits;
  }

  /** The means so far. A new period starts. */
  read(): Reception {
    const reception = {
      level: this.bursts > 0 ? this.levelSum / this.bursts : SILENCE_DBM,
      bitErrorRatio: this.bits > 0 ? this.errors / this.bits : 0.5,
      ...(this.found > 0 && { delay: this.delaySum / this.found, carrierToInterference: this.qualitySum / this.found }),
    };
    this.reset();
    return reception;
  }

  reset(): void {
    this.bursts = this.levelSum = this.found = this.delaySum = this.qualitySum = this.bits = this.errors = 0;
  }
}
