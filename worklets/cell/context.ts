import type { CellEvent } from "../interface/cell";
import type { ProbeWriter } from "../interface/probe";
import type { Modem } from "../phy/modem";
import type { Phy } from "../phy/phy";
import type { SacchFilling } from "./sacch-filling";

/** What all of a transceiver's logical channels share. */
export interface CellContext {
  readonly phy: Phy;
  readonly modem: Modem;
  readonly probe: ProbeWriter;
  readonly fullScaleDbm: number;
  readonly sacchFilling: SacchFilling;
  emit(event: CellEvent): void;
}
