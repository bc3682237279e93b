// One timeslot as a PDCH. The PCU decides what goes in each block; this asks it in time, and tells it what was heard.

import { sameBytes } from "../../gsm/bytes";
import type { Channel } from "../../gsm/channel";
import { DATA_PAYLOAD, isDummyBlock } from "../../gsm/gprs/coding-schemes";
import type { PcuMessage } from "../../gsm/gprs/pcu";
import { clamp, modulo } from "../../gsm/numbers";
import { BURSTS_PER_BLOCK, type FrameUse, frameUse, PDCH } from "../../gsm/tdma/multiframe";
import { frameNumber, HYPERFRAME } from "../../gsm/tdma/time";
import type { CellContext } from "../cell/context";
import { CODED_BITS } from "../channel/control-block";
import type { HeardSlot } from "../phy/heard-slot";
import type { Bytes } from "../phy/phy";
import { RadioBlockReceiver, RadioBlockSender } from "./radio-block";
import type { Repeats } from "./repeats";

/** How long the PCU has for an answer: 60 ms. */
const ASKING_LEAD_FRAMES = 13;
/** A block is asked for no more than this far ahead, so its frame number modulo this finds its place. */
const PLACES = 16;
const PTCCH_MESSAGES = 4;
const NO_BLOCK = new Uint8Array(0);

export interface PacketSlotSettings {
  readonly arfcn: number;
  readonly bsic: number;
  readonly tsc: number;
}

export class PacketChannel {
  /** While its timeslot is a PDCH. */
  settings?: PacketSlotSettings;
  /** Whether the PCU has said that it uses it. */
  isActivated = false;
  /** Blocks that came after their frame. Whoever reports them resets this. */
  lateBlocks = 0;

  private readonly channel: Channel;
  private readonly waiting = Array.from({ length: PLACES }, () => ({
    frame: -1,
    block: undefined as Uint8Array | undefined,
  }));
  private readonly traffic: RadioBlockSender;
  private readonly timing: RadioBlockSender;
  private readonly receiver: RadioBlockReceiver;
  private readonly heard = { bursts: 0, level: 0, delay: 0, quality: 0 };
  private lastTiming: Uint8Array = NO_BLOCK;

  constructor(
    private readonly cell: CellContext,
    readonly trx: number,
    readonly tn: number,
    private readonly send: (message: PcuMessage) => void,
    private readonly repeats: Repeats,
  ) {
    this.channel = { kind: "pdch", tn, sub: 0 };
    this.traffic = new RadioBlockSender(cell.phy);
    this.timing = new RadioBlockSender(cell.phy);
    this.receiver = new RadioBlockReceiver(cell.phy);
  }

  /** Whether the block that starts in this frame was asked for and has not come. */
  awaits(frame: number): boolean {
    const place = this.waiting[frame % PLACES];
    return this.isActivated && this.settings !== undefined && place.frame === frame && !place.block;
  }

  /** An empty block leaves its frames unused. Returns whether it came in time. */
  accept(fn: number, block: Uint8Array): boolean {
    const frame = this.cell.frame + modulo(fn - this.cell.frame, HYPERFRAME);
    const place = this.waiting[frame % PLACES];
    const isInTime = place.frame === frame && frame > this.cell.frame;
    if (isInTime) place.block = block;
    else if (block.length > 0) this.lateBlocks++;
    return isInTime;
  }

  /** Called for every frame. */
  transmit(use: FrameUse, frame: number): Bytes | undefined {
    const { settings } = this;
    if (!settings || !this.isActivated) return undefined;
    this.askFor(frame + ASKING_LEAD_FRAMES, settings);
    if (use.channel === "idle") return undefined;
    const sender = use.channel === "ptcch" ? this.timing : this.traffic;
    if (use.burst === 0) {
      const place = this.waiting[frame % PLACES];
      if (place.frame === frame && place.block?.length) {
        sender.load(place.block, settings.tsc);
        if (use.channel === "ptcch" ? this.hasNewTiming(place.block) : this.isNews(place.block, frame, false))
          this.cell.probe.block(frame, this.channel, use.channel, place.block);
      } else sender.abandon();
    }
    return sender.take(use.burst);
  }

  /** Returns whether a burst was heard. */
  receive(use: FrameUse, frame: number, slot: HeardSlot): boolean {
    const { settings, heard } = this;
    if (!settings || !this.isActivated || use.channel === "idle") return false;
    if (use.channel === "ptcch") return this.receiveAccess(frame, slot, settings);
    if (use.burst === 0) heard.bursts = heard.level = heard.delay = heard.quality = 0;
    const found = slot.normalBurst(this.receiver.slot(use.burst), settings.tsc);
    if (found) {
      heard.bursts++;
      heard.level += slot.measured.level + this.cell.fullScaleDbm;
      heard.delay += slot.measured.delay;
      heard.quality += slot.measured.carrierToInterference;
    }
    if (this.receiver.complete) this.indicate(frame + 1 - BURSTS_PER_BLOCK, use.sub, settings);
    return found;
  }

  private askFor(frame: number, { arfcn }: PacketSlotSettings): void {
    const { channel, burst, sub } = frameUse(PDCH.downlink, frame);
    if (burst !== 0 || (channel !== "pdtch" && channel !== "ptcch")) return;
    const place = this.waiting[frame % PLACES];
    place.frame = frame;
    place.block = undefined;
    const fn = frameNumber(frame);
    const blockNumber = channel === "pdtch" ? sub : Math.floor(fn / PDCH.downlink.length) % PTCCH_MESSAGES;
    this.send({ type: "readyToSend", sapi: channel, fn, arfcn, trx: this.trx, tn: this.tn, blockNumber });
  }

  /** Filling and repeated data stay out of the trace. */
  private isNews(block: Uint8Array, frame: number, uplink: boolean): boolean {
    return block[0] >> 6 === DATA_PAYLOAD ? this.repeats.isNew(block, frame) : !isDummyBlock(block, uplink);
  }

  private hasNewTiming(block: Uint8Array): boolean {
    const hasChanged = !sameBytes(block, this.lastTiming);
    this.lastTiming = block;
    return hasChanged;
  }

  /** The PCU takes its time from these, so it gets one for a block in which nothing was heard too. */
  private indicate(frame: number, blockNumber: number, { arfcn }: PacketSlotSettings): void {
    const { heard, receiver } = this;
    // Sixteen parity bits would let noise through every twenty minutes.
    const block = heard.bursts > 0 ? receiver.decode() : undefined;
    const bursts = Math.max(1, heard.bursts);
    const level = clamp(Math.round(heard.level / bursts), -128, 0);
    if (block && this.isNews(block, frame, true)) this.cell.probe.block(frame, this.channel, "pdtch", block, level);
    this.send({
      type: "dataIndication",
      sapi: "pdtch",
      block: block ?? NO_BLOCK,
      fn: frameNumber(frame),
      arfcn,
      trx: this.trx,
      tn: this.tn,
      blockNumber,
      level,
      errorsPer10000: block ? Math.round((10_000 * receiver.errors) / CODED_BITS) : 10_000,
      quarterSymbolsLate: Math.round((4 * heard.delay) / bursts),
      quality: clamp(Math.round((10 * heard.quality) / bursts), -1000, 1000),
    });
  }

  /** TS 45.010 §5.7: the PCU measures a phone's timing advance anew from each of these. */
  private receiveAccess(frame: number, slot: HeardSlot, { arfcn, bsic }: PacketSlotSettings): boolean {
    const short = slot.accessBurst(bsic);
    const reference = short < 0 ? slot.accessBurst(bsic, true) : short;
    if (reference < 0) return false;
    this.send({
      type: "accessIndication",
      sapi: "ptcch",
      reference,
      quarterSymbolsLate: Math.round(4 * slot.measured.delay),
      fn: frameNumber(frame),
      arfcn,
      hasElevenBits: short < 0,
      trx: this.trx,
      tn: this.tn,
    });
    return true;
  }
}
