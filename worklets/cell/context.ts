import type { CellChannel, Channel } from "../../gsm/channel";
import type { CellEvent } from "../interface/cell";
import type { ProbeWriter } from "../interface/probe";
import type { MediaNetwork } from "../media/media-network";
import type { PcuAgent } from "../packet/pcu-agent";
import type { Modem } from "../phy/modem";
import type { Phy } from "../phy/phy";
import type { SacchFilling } from "./sacch-filling";

/** What a transceiver offers its logical channels. */
export interface CellContext {
  readonly phy: Phy;
  readonly modem: Modem;
  readonly probe: ProbeWriter;
  readonly media: MediaNetwork;
  readonly fullScaleDbm: number;
  readonly sacchFilling: SacchFilling;
  readonly pcu: PcuAgent;
  /** The last frame that was prepared for sending. */
  readonly frame: number;
  /** How far below full power this timeslot may go out. */
  allowedReductionDb(tn: number): number;
  isActive(channel: CellChannel): boolean;
  /** In place of normal bursts, while a handover is awaited. */
  expectAccessBursts(channel: Channel, expected: boolean): void;
  emit(event: CellEvent): void;
}
