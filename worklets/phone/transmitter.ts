import { type Carrier, phonePower } from "../../gsm/bands";
import { UPLINK_LAG_SLOTS } from "../../gsm/tdma/time";
import type { Modem } from "../phy/modem";
import type { Bytes, Iq, Phy } from "../phy/phy";
import { FRAME_SAMPLES, SAMPLES_PER_SYMBOL, SLOT_SAMPLES } from "../phy/sampling";
import { type HandsetRadio, SLOT_MARGIN } from "../radio/radio";
import type { KnownCell } from "./known-cells";

/** A burst is prepared this many frames after the one just heard. */
export const TRANSMIT_LEAD = 2;

/** Sends a phone's bursts, timed by what it hears of the cell (TS 45.010 §6.4). */
export class Transmitter {
  private readonly slot: Iq;

  constructor(
    phy: Phy,
    private readonly modem: Modem,
    private readonly radio: HandsetRadio,
  ) {
    this.slot = phy.iq(SLOT_SAMPLES + 2 * SLOT_MARGIN);
  }

  /** In the frame that lies `TRANSMIT_LEAD` after the cell's current one. */
  send(
    { downlink, carrier }: KnownCell,
    bits: Bytes,
    tn: number,
    timingAdvance: number,
    powerLevel: number,
    tuned: Carrier = carrier,
  ): void {
    const onTime = downlink.frameStart + TRANSMIT_LEAD * FRAME_SAMPLES + (tn + UPLINK_LAG_SLOTS) * SLOT_SAMPLES;
    const start = onTime - SAMPLES_PER_SYMBOL * timingAdvance;
    this.modem.modulate(this.slot, SLOT_MARGIN, bits, 1);
    this.radio.transmit(tuned.uplinkHz, start, this.slot, phonePower(carrier.band, powerLevel));
  }
}
