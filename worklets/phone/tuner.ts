import { type Carrier, findCarrier } from "../../gsm/bands";
import { hopIndex, type Hopping } from "../../gsm/tdma/hopping";
import { frameNumber } from "../../gsm/tdma/time";

/** The carrier of one channel, frame by frame. */
export class Tuner {
  private readonly carriers: readonly Carrier[];

  /** `home` is the cell's BCCH carrier, which says what band is meant. */
  constructor(
    private readonly hopping: Hopping,
    home: Carrier,
  ) {
    this.carriers = hopping.arfcns.map((arfcn) => findCarrier(arfcn, home.band) ?? home);
  }

  at(frame: number): Carrier {
    return this.carriers[hopIndex(this.hopping, frameNumber(frame))];
  }
}
