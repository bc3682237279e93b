import type { Carrier } from "../../gsm/bands";
import type { FrameUse } from "../../gsm/tdma/multiframe";
import type { Downlink } from "../phy/downlink";
import type { Modem } from "../phy/modem";
import type { Phy } from "../phy/phy";
import { SLOT_START } from "../phy/sampling";
import { BlockReceiver } from "./control-block";

/** Reads the blocks of the common channels on one timeslot. */
export class BlockReader extends BlockReceiver {
  constructor(
    phy: Phy,
    private readonly modem: Modem,
  ) {
    super(phy);
  }

  /** Receive one burst of the current frame. Returns whether that completed a good block. */
  read(downlink: Downlink, use: FrameUse, tn: number, tsc: number, carrier?: Carrier): boolean {
    this.modem.receiveNormal(this.slot(use.burst, downlink.frame), downlink.hear(tn, carrier), SLOT_START, tsc);
    return this.complete && this.decode();
  }
}
