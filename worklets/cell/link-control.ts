// The loops that keep a phone on time and both ends no louder than they need be (TS 45.010 §5.6, TS 45.008 §4).

import { type Band, phonePower, powerLevelFor } from "../../gsm/bands";
import { rxLevel, rxQuality } from "../../gsm/levels";
import { clamp } from "../../gsm/numbers";
import type { PowerLoop } from "../../gsm/rsl/power-parameters";
import type { PowerOrder } from "../interface/cell";
import { LONGEST_TIMING_ADVANCE, type Reception } from "../interface/channel";

/** A little over half a symbol, so that a phone between two values does not flip between them. */
const TIMING_TOLERANCE = 0.6;
const LARGEST_TIMING_STEP = 2;

/** In dB: up for a weak or poor signal, and down for one that is strong and clean. */
function powerStep(
  { lowestLevel, highestLevel, worstQuality, raiseDb, lowerDb }: PowerLoop,
  level: number,
  quality: number,
): number {
  if (level < lowestLevel || quality > worstQuality) return raiseDb;
  return level > highestLevel && quality === 0 ? -lowerDb : 0;
}

/** A measurement says something about a setting only if the setting held for the whole period. */
class Settling {
  private last = NaN;

  isSteady(actual: number, ordered: number): boolean {
    const steady = actual === ordered && this.last === actual;
    this.last = actual;
    return steady;
  }
}

export class LinkControl {
  timingAdvance: number;
  phoneLevel: number;
  /** What the loop wants. The BCCH carrier may allow less. */
  reductionDb: number;

  private readonly timing = new Settling();
  private readonly uplink = new Settling();
  private readonly downlink = new Settling();

  constructor(
    private readonly band: Band,
    timingAdvance: number,
    private phoneOrder: PowerOrder,
    private mastOrder: PowerOrder,
  ) {
    this.timingAdvance = timingAdvance;
    this.phoneLevel = phoneOrder.value;
    this.reductionDb = mastOrder.loop ? 0 : mastOrder.value;
  }

  /** With a loop, the level is the most that the phone may use. */
  orderPhone(order: PowerOrder): void {
    this.phoneOrder = order;
    if (!order.loop || phonePower(this.band, this.phoneLevel) > phonePower(this.band, order.value))
      this.phoneLevel = order.value;
  }

  /** With a loop, the reduction is the most that it may make. */
  orderMast(order: PowerOrder): void {
    this.mastOrder = order;
    this.reductionDb = order.loop ? Math.min(this.reductionDb, order.value) : order.value;
  }

  /** `actual` is what the phone says it used. */
  followUplink(
    { sub, delay = 0 }: Reception,
    actual: { readonly powerLevel: number; readonly timingAdvance: number },
  ): void {
    if (this.timing.isSteady(actual.timingAdvance, this.timingAdvance) && Math.abs(delay) > TIMING_TOLERANCE) {
      const step = clamp(Math.round(delay), -LARGEST_TIMING_STEP, LARGEST_TIMING_STEP);
      this.timingAdvance = clamp(this.timingAdvance + step, 0, LONGEST_TIMING_ADVANCE);
    }
    const { band, phoneOrder } = this;
    const power = phonePower(band, this.phoneLevel);
    if (!phoneOrder.loop || !this.uplink.isSteady(phonePower(band, actual.powerLevel), power)) return;
    const wanted = power + powerStep(phoneOrder.loop, rxLevel(sub.level), rxQuality(sub.bitErrorRatio));
    this.phoneLevel = powerLevelFor(band, Math.min(wanted, phonePower(band, phoneOrder.value)));
  }

  /** When the phone cannot be heard, it may be too quiet. */
  followSilence(): void {
    if (this.phoneOrder.loop) this.phoneLevel = this.phoneOrder.value;
    if (this.mastOrder.loop) this.reductionDb = 0;
  }

  /** `level` and `quality` are the phone's RXLEV and RXQUAL. */
  followDownlink(level: number, quality: number, allowedDb: number): void {
    const { loop, value } = this.mastOrder;
    if (!loop || !this.downlink.isSteady(this.reductionDb, this.reductionDb)) return;
    this.reductionDb = clamp(this.reductionDb - powerStep(loop, level, quality), 0, Math.min(value, allowedDb));
  }
}
