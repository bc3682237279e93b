import type { PhoneEvent } from "../interface/phone";
import type { Modem } from "../phy/modem";
import type { Phy } from "../phy/phy";
import type { Transmitter } from "./transmitter";

/** What a phone offers each of its modes. */
export interface PhoneContext {
  readonly phy: Phy;
  readonly modem: Modem;
  readonly transmitter: Transmitter;
  readonly fullScaleDbm: number;
  readonly emit: (event: PhoneEvent) => void;
}
