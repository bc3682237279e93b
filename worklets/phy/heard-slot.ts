import type { Modem } from "./modem";
import type { Iq, SoftBits } from "./phy";

/** One timeslot as it was received. It is valid until the next is handed over. */
export interface HeardSlot {
  /** Returns whether a burst stood out. The soft bits are worth decoding even if none did. */
  normalBurst(soft: SoftBits, tsc: number): boolean;
  /** Returns the 8 bits of an access burst for this cell, or the 11 of a `long` one, or -1. */
  accessBurst(bsic: number, long?: boolean): number;
  /** The power in it, whatever it holds, in dBFS. */
  power(): number;
  /** What the last of the two burst methods measured. */
  readonly measured: BurstMeasures;
}

export interface BurstMeasures {
  /** dBFS */
  readonly level: number;
  /** Symbols; positive is late. */
  readonly delay: number;
  /** dB */
  readonly carrierToInterference: number;
}

/** A timeslot of samples, demodulated only if it is asked for. */
export class SampledSlot implements HeardSlot {
  private iq!: Iq;
  private start = 0;

  constructor(readonly measured: Modem) {}

  at(iq: Iq, start: number): HeardSlot {
    this.iq = iq;
    this.start = start;
    return this;
  }

  normalBurst(soft: SoftBits, tsc: number): boolean {
    return this.measured.receiveNormal(soft, this.iq, this.start, tsc);
  }

  accessBurst(bsic: number, long = false): number {
    return this.measured.receiveAccess(this.iq, this.start, bsic, long);
  }

  power(): number {
    return this.measured.measureLevel(this.iq, this.start);
  }
}
