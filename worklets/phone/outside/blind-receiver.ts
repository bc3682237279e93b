// Demodulates a downlink timeslot without being told what it holds: TRXC names no training sequence.

import { range } from "../../../gsm/numbers";
import { BURST_BITS } from "../../../gsm/tdma/burst";
import { TIMESLOTS } from "../../../gsm/tdma/time";
import type { Modem } from "../../phy/modem";
import type { Iq, Phy, SoftBits } from "../../phy/phy";
import { SAMPLES_PER_SYMBOL, SLOT_START } from "../../phy/sampling";

const TRAINING_SEQUENCES = 8;
/** In dB. A wrong training sequence does not fit this well. */
const CONVINCING = 10;
/** In symbols. */
const REACH = 6;
const SURE_ZERO = 127;

export class BlindReceiver {
  /** Of the last burst. */
  readonly soft: SoftBits;
  delay = 0;

  private readonly trial: SoftBits;
  /** By timeslot, the last that convinced. */
  private readonly sequences = range(TIMESLOTS).map(() => 0);

  constructor(
    phy: Phy,
    private readonly modem: Modem,
  ) {
    this.soft = phy.softBits(BURST_BITS);
    this.trial = phy.softBits(BURST_BITS);
  }

  /** The timeslot starts `SLOT_START` samples into `window`. */
  receive(window: Iq, fn: number, tn: number): void {
    // Where a BCCH carrier has them (TS 45.002 §7, table 3).
    const place = tn === 0 && fn % 51 < 50 ? (fn % 51) % 10 : undefined;
    if (place === 0 && this.receiveTone(window)) return;
    if (place === 1 && this.receiveSync(window)) return;
    this.receiveNormal(window, tn);
  }

  private receiveTone(window: Iq): boolean {
    if (this.modem.findFrequencyBurst(window, SLOT_START / SAMPLES_PER_SYMBOL + REACH) < 0) return false;
    this.soft.fill(SURE_ZERO);
    this.delay = 0;
    return true;
  }

  private receiveSync(window: Iq): boolean {
    if (this.modem.receiveSync(window, SLOT_START, REACH) < 0) return false;
    this.keep(this.modem.soft);
    return true;
  }

  /** A dummy burst has no training sequence, and so comes out as noise. */
  private receiveNormal(window: Iq, tn: number): void {
    const { modem, trial, sequences } = this;
    let best = -Infinity;
    for (let tried = 0; tried < TRAINING_SEQUENCES && best < CONVINCING; tried++) {
      const tsc = (sequences[tn] + tried) % TRAINING_SEQUENCES;
      modem.receiveNormal(trial, window, SLOT_START, tsc);
      if (tried > 0 && !(modem.carrierToInterference > best)) continue;
      best = modem.carrierToInterference;
      this.keep(trial);
      if (best >= CONVINCING) sequences[tn] = tsc;
    }
  }

  private keep(soft: SoftBits): void {
    this.soft.set(soft);
    this.delay = this.modem.delay;
  }
}
