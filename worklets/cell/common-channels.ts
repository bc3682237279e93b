// The channels that all phones share: FCCH, SCH, BCCH, CCCH, RACH and CBCH.

import { BCCH, CCCH, type Channel, RACH } from "../../gsm/channel";
import { EMPTY_PAGING } from "../../gsm/layer3/layer3";
import { cbchTurn, NULL_BLOCK, PAGE_BLOCKS } from "../../gsm/sms/broadcast";
import type { FrameUse } from "../../gsm/tdma/multiframe";
import { pagingGroupAt, type PagingLayout } from "../../gsm/tdma/paging";
import { colourCode } from "../../gsm/tdma/sync";
import { frameNumber } from "../../gsm/tdma/time";
import { BlockSender } from "../channel/control-block";
import type { CarrierSettings, CommonCommand } from "../interface/cell";
import type { HeardSlot } from "../phy/heard-slot";
import type { Bytes } from "../phy/phy";
import { AccessGrants } from "./access-grants";
import { Bcch } from "./bcch";
import { Cbch } from "./cbch";
import type { CellContext } from "./context";
import { PAGING_CAPACITY, PagingQueue } from "./paging-queue";

/** How far the number of waiting broadcast pages may stray before the BSC is told. */
const CBCH_TOLERANCE = 1;

export class CommonChannels {
  private readonly bcch = new Bcch();
  private readonly paging = new PagingQueue();
  /** Basic and extended. */
  private readonly cbch = [new Cbch(), new Cbch()];
  private readonly grants: AccessGrants;
  private readonly sender: BlockSender;
  private readonly cbchSender: BlockSender;
  private layout?: PagingLayout;
  private warning: readonly Uint8Array[] = [];
  private warningTurn = 0;
  private readonly rach = { slots: 0, busy: 0, accesses: 0 };

  constructor(private readonly cell: CellContext) {
    this.sender = new BlockSender(cell.phy);
    this.cbchSender = new BlockSender(cell.phy);
    this.grants = new AccessGrants(cell);
  }

  clear(): void {
    for (const queue of [this.bcch, this.paging, this.grants, ...this.cbch]) queue.clear();
    this.sender.abandon();
    this.cbchSender.abandon();
    this.layout = undefined;
    this.warning = [];
  }

  obey(command: CommonCommand): void {
    switch (command.type) {
      case "setBcch":
        this.cell.pcu.shareBroadcast(command.infoType, command.blocks.at(0));
        return this.bcch.set(command.infoType, command.blocks);
      case "setPagingLayout":
        // Groups are numbered within a layout.
        if (JSON.stringify(command.layout) !== JSON.stringify(this.layout)) this.paging.clear();
        this.layout = command.layout;
        return;
      case "grantAccess":
        return this.grants.add(command.block, command.assigned);
      case "page":
        if (!this.paging.add(command.group, command.page)) this.cell.emit({ type: "pageDropped" });
        return;
      case "setWarning":
        this.warning = command.blocks;
        return;
      case "setDefaultBroadcast":
        this.cbch[Number(command.extended)].fallback = command.blocks;
        return;
      case "broadcastPage":
        if (!this.cbch[Number(command.extended)].addPage(command.blocks)) this.cell.emit({ type: "broadcastDropped" });
        return;
      case "broadcastBlock":
        if (!this.cbch[Number(command.extended)].addBlock(command.block)) this.cell.emit({ type: "broadcastDropped" });
    }
  }

  transmit(use: FrameUse, frame: number, bsic: number): Bytes | undefined {
    const { modem, probe } = this.cell;
    const fn = frameNumber(frame);
    if (use.channel === "fcch") return modem.frequencyBurst;
    if (use.channel === "sch") return modem.syncBurst(bsic, fn);
    if (use.burst === 0) {
      const isBcch = use.channel === "bcch";
      const block = isBcch ? this.bcch.block(fn, this.cell.pcu.isServing) : this.ccchBlock(fn, use.sub);
      if (block) probe.block(frame, isBcch ? BCCH : CCCH, use.channel, block);
      if (block || !isBcch) this.sender.load(block ?? EMPTY_PAGING, colourCode(bsic));
    }
    return this.sender.take(use.burst);
  }

  /** `channel` is the SDCCH whose place it takes. */
  transmitBroadcast(use: FrameUse, frame: number, channel: Channel, tsc: number): Bytes | undefined {
    if (use.burst === 0) {
      const turn = cbchTurn(frameNumber(frame));
      const extended = turn >= PAGE_BLOCKS;
      const cbch = this.cbch[Number(extended)];
      const block = cbch.block(turn % PAGE_BLOCKS);
      if (block !== NULL_BLOCK) this.cell.probe.block(frame, channel, "cbch", block);
      if (turn % PAGE_BLOCKS === 0 && Math.abs(cbch.surplus) > CBCH_TOLERANCE)
        this.cell.emit({ type: "cbchLoad", cbch: channel, extended, surplus: cbch.surplus });
      this.cbchSender.load(block, tsc);
    }
    return this.cbchSender.take(use.burst);
  }

  /** Returns whether a phone asked for a channel. */
  receiveAccess(frame: number, slot: HeardSlot, { bsic, maxTimingAdvance, rachBusyDbm }: CarrierSettings): boolean {
    const { probe, fullScaleDbm } = this.cell;
    const ra = slot.accessBurst(bsic);
    const delay = Math.max(0, Math.round(slot.measured.delay));
    const level = slot.measured.level + fullScaleDbm;
    const isRequest = ra >= 0 && delay <= maxTimingAdvance;
    this.rach.slots++;
    if (isRequest || level >= rachBusyDbm) this.rach.busy++;
    if (!isRequest) return false;
    this.rach.accesses++;
    probe.block(frame, RACH, "rach", Uint8Array.of(ra), level);
    const fn = frameNumber(frame);
    if (!this.cell.pcu.takeAccess(ra, fn, slot.measured.delay)) this.cell.emit({ type: "accessHeard", ra, fn, delay });
    return true;
  }

  /** A new period starts. */
  reportLoad(): void {
    this.cell.emit({
      type: "ccchLoad",
      pagesWaiting: this.paging.count,
      pagingCapacity: PAGING_CAPACITY,
      rach: { ...this.rach },
    });
    this.rach.slots = this.rach.busy = this.rach.accesses = 0;
  }

  /** A paging block that nobody is paged in is lent to grants, and after them to a warning. */
  private ccchBlock(fn: number, block: number): Uint8Array | undefined {
    const group = this.layout ? pagingGroupAt(this.layout, fn, block) : -1;
    const urgent = this.paging.take(group) ?? this.grants.take() ?? this.cell.pcu.takeCcchBlock(group, fn);
    if (urgent || group < 0 || this.warning.length === 0 || !this.layout) return urgent;
    // Each group must see every segment, whatever the number of groups.
    if (group === 0) this.warningTurn++;
    return this.warning[(this.warningTurn + group) % this.warning.length];
  }
}
