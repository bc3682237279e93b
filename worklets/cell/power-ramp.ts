import { clamp } from "../../gsm/numbers";
import type { CarrierSettings } from "../interface/cell";
import type { Radio } from "../radio/radio";

const START_BELOW_DB = 20;
const STEP_DB = 2;
const FRAMES_PER_STEP = 13;

/** Takes a carrier to its power in steps, from well below it, so that nothing is ever hit by a jump. */
export class PowerRamp {
  private target?: CarrierSettings;
  private reductionDb = 0;

  constructor(private readonly radio: Pick<Radio, "goOnAir" | "goOffAir">) {}

  /** Going off the air is at once. */
  aimAt(settings: CarrierSettings | undefined): void {
    const isNewCarrier = settings?.carrier.downlinkHz !== this.target?.carrier.downlinkHz;
    this.target = settings;
    if (!settings) this.radio.goOffAir();
    else if (isNewCarrier) this.restart();
  }

  restart(): void {
    if (!this.target) return;
    this.reductionDb = this.target.powerReductionDb + START_BELOW_DB;
    this.radio.goOnAir(this.target.carrier, this.reductionDb);
  }

  step(frame: number): void {
    if (!this.target || this.reductionDb === this.target.powerReductionDb || frame % FRAMES_PER_STEP !== 0) return;
    this.reductionDb += clamp(this.target.powerReductionDb - this.reductionDb, -STEP_DB, STEP_DB);
    this.radio.goOnAir(this.target.carrier, this.reductionDb);
  }
}
