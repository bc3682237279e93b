import { type Band, BANDS } from "../../gsm/bands";
import type { Classmark2 } from "../../gsm/layer3/identities";

/** What the simulated handset can do. Classmark 1 is the first four of these. */
export function classmark(band: Band): Classmark2 {
  return {
    revision: "phase2",
    earlyClassmark: false,
    lacksA51: false,
    // Class 1 is 1 W in the high bands, and class 4 is 2 W in the low ones.
    powerClass: BANDS[band].high ? 0 : 3,
    pseudoSynchronisation: false,
    screening: 1,
    receivesSms: true,
    groupCalls: 0,
    extendedBand: band === "gsm900",
    hasClassmark3: false,
    options: 0,
    a53: true,
    a52: false,
  };
}
