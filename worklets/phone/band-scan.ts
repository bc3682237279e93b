import { type Carrier, CARRIERS } from "../../gsm/bands";
import { powerRatio } from "../../gsm/levels";
import type { Iq, Phy } from "../phy/phy";
import { FRAME_SAMPLES } from "../phy/sampling";
import type { HandsetRadio } from "../radio/radio";

const CARRIERS_PER_FRAME = 16;
const MEASURED_SAMPLES = 256;
/** A carrier counts if it has this much more power than the band's quietest quarter. */
const ABOVE_NOISE = powerRatio(1.5);
const MOST_CANDIDATES = 8;

/** Measures every carrier of every band once, as a phone does when it knows no cell (TS 45.008 §6.2). */
export class BandScan {
  private readonly window: Iq;
  private readonly powers = new Float32Array(CARRIERS.length);
  private next = 0;

  constructor(
    private readonly phy: Phy,
    private readonly radio: HandsetRadio,
  ) {
    this.window = phy.iq(MEASURED_SAMPLES);
  }

  restart(): void {
    this.next = 0;
  }

  /** Measure in the frame before `now`. When all is measured, returns the carriers worth trying, strongest first. */
  step(now: number): Carrier[] | undefined {
    for (let i = 0; i < CARRIERS_PER_FRAME && this.next < CARRIERS.length; i++, this.next++) {
      const start = now - FRAME_SAMPLES + i * Math.floor(FRAME_SAMPLES / CARRIERS_PER_FRAME);
      this.radio.receive(CARRIERS[this.next].downlinkHz, start, this.window, MEASURED_SAMPLES);
      this.powers[this.next] = this.phy.kernels.meanPower(this.window.byteOffset, MEASURED_SAMPLES);
    }
    if (this.next < CARRIERS.length) return undefined;

    this.restart();
    const noise = this.powers.toSorted()[CARRIERS.length >> 2];
    return CARRIERS.map((carrier, index) => ({ carrier, power: this.powers[index] }))
      .filter(({ power }) => power > ABOVE_NOISE * noise)
      .sort((a, b) => b.power - a.power)
      .slice(0, MOST_CANDIDATES)
      .map(({ carrier }) => carrier);
  }
}
