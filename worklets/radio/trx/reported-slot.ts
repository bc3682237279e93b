import type { UplinkSlot } from "../../../gsm/trx";
import { SILENCE_DBM } from "../../channel/meter";
import type { HeardSlot } from "../../phy/heard-slot";
import { Modem } from "../../phy/modem";
import type { Phy, SoftBits } from "../../phy/phy";

type Report = Omit<UplinkSlot, "fn" | "tn">;

const NOTHING: Report = { level: SILENCE_DBM, delay: 0, carrierToInterference: -Infinity };
const UNSURE = 127;

/** A timeslot that osmo-trx has demodulated. */
export class ReportedSlot implements HeardSlot {
  measured = NOTHING;
  private readonly modem: Modem;

  constructor(phy: Phy) {
    this.modem = new Modem(phy);
  }

  /** Without a report, silence. */
  of(report = NOTHING): HeardSlot {
    this.measured = report;
    return this;
  }

  normalBurst(soft: SoftBits): boolean {
    const reported = this.measured.soft;
    for (let i = 0; i < soft.length; i++) soft[i] = reported ? Math.max(-UNSURE, UNSURE - reported[i]) : 0;
    return reported !== undefined;
  }

  accessBurst(bsic: number, long = false): number {
    return this.normalBurst(this.modem.soft) ? this.modem.decodeAccess(bsic, long) : -1;
  }

  power(): number {
    return this.measured.level;
  }
}
