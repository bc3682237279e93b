import { adapt, initialPlace, type MultiRate } from "../../gsm/speech/multi-rate";

/** The filter's time constant is 200 ms, and a request stands for 160 ms. */
const QUALITY_GAIN = 0.1;
const FRAMES_PER_DECISION = 8;

/**
 * One end's view of AMR's modes (TS 45.009 §3). Each receiver asks for the mode that suits what it
 * hears, and each frame says which it is in. Modes go by their place in the active set.
 */
export class AmrLink {
  sending: number;
  receiving: number;
  peerRequest: number;
  /** What the far end of the call can take. It caps our request. */
  ceiling: number;
  private wanted: number;
  private quality?: number;
  private frames = 0;

  constructor(readonly multiRate: MultiRate) {
    this.sending = this.receiving = this.peerRequest = this.wanted = initialPlace(multiRate);
    this.ceiling = multiRate.modes.length - 1;
  }

  get request(): number {
    return Math.min(this.wanted, this.ceiling);
  }

  /** The place of the fastest active mode that is not above `mode`. */
  placeOf(mode: number): number {
    let place = this.multiRate.modes.length - 1;
    while (place > 0 && this.multiRate.modes[place] > mode) place--;
    return place;
  }

  /** Take in-band bits. A place that the set does not have was received wrongly. */
  hear(place: number, isIndication: boolean): void {
    if (place >= this.multiRate.modes.length) return;
    if (isIndication) this.receiving = place;
    else this.peerRequest = place;
  }

  /** Once per frame that was received. */
  measure(carrierToInterference: number): void {
    this.quality ??= carrierToInterference;
    this.quality += QUALITY_GAIN * (carrierToInterference - this.quality);
    if (++this.frames % FRAMES_PER_DECISION === 0) this.wanted = adapt(this.multiRate, this.wanted, this.quality);
  }
}
