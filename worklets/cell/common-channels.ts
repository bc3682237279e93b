// The channels that all phones share on timeslot 0: FCCH, SCH, BCCH, CCCH and RACH.

import { BCCH, CCCH, RACH } from "../../gsm/channel";
import { EMPTY_PAGING } from "../../gsm/layer3/layer3";
import type { FrameUse } from "../../gsm/tdma/multiframe";
import { colourCode } from "../../gsm/tdma/sync";
import { frameNumber } from "../../gsm/tdma/time";
import { BlockSender } from "../channel/control-block";
import type { CarrierSettings } from "../interface/cell";
import type { Bytes, Iq } from "../phy/phy";
import { AccessGrants } from "./access-grants";
import { Bcch } from "./bcch";
import type { CellContext } from "./context";

export class CommonChannels {
  readonly bcch = new Bcch();
  readonly grants: AccessGrants;
  private readonly sender: BlockSender;

  constructor(private readonly cell: CellContext) {
    this.sender = new BlockSender(cell.phy);
    this.grants = new AccessGrants((block) => {
      cell.emit({ type: "grantDropped", block });
    });
  }

  clear(): void {
    this.bcch.clear();
    this.grants.clear();
    this.sender.abandon();
  }

  transmit(use: FrameUse, frame: number, bsic: number): Bytes | undefined {
    const { modem, probe } = this.cell;
    if (use.channel === "fcch") return modem.frequencyBurst;
    if (use.channel === "sch") return modem.syncBurst(bsic, frameNumber(frame));
    if (use.burst === 0) {
      const isBcch = use.channel === "bcch";
      const block = isBcch ? this.bcch.block(frameNumber(frame)) : this.grants.take(frame);
      if (block) probe.block(frame, isBcch ? BCCH : CCCH, use.channel, block);
      if (block || !isBcch) this.sender.load(block ?? EMPTY_PAGING, colourCode(bsic));
    }
    return this.sender.take(use.burst);
  }

  /** Returns whether a phone asked for a channel. */
  receiveAccess(frame: number, iq: Iq, start: number, { bsic, maxTimingAdvance }: CarrierSettings): boolean {
    const { modem, probe, fullScaleDbm } = this.cell;
    const ra = modem.receiveAccess(iq, start, bsic);
    const delay = Math.max(0, Math.round(modem.delay));
    if (ra < 0 || delay > maxTimingAdvance) return false;
    probe.block(frame, RACH, "rach", Uint8Array.of(ra), modem.level + fullScaleDbm);
    this.cell.emit({ type: "accessHeard", ra, fn: frameNumber(frame), delay });
    return true;
  }
}
