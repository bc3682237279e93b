// Layers 1 and 2 of a dedicated channel and its SACCH. They are the same at the mast and in a
// phone, but for what fills the SACCH; each end adds that.

import { fillFrame, isFillFrame, type Side } from "../../gsm/lapdm/frame";
import { BLOCK_OCTETS } from "../../gsm/layer3/layer3";
import type { T200Settings } from "../../gsm/oml/attributes";
import type { FrameUse } from "../../gsm/tdma/multiframe";
import { frameNumber } from "../../gsm/tdma/time";
import type { CipherSetting, LinkCommand, LinkEvent } from "../interface/channel";
import type { Modem } from "../phy/modem";
import type { Bytes, Iq, Phy } from "../phy/phy";
import { Ciphering } from "./ciphering";
import { BlockReceiver, BlockSender, CODED_BITS } from "./control-block";
import { createDataLinks, type DataLinks, SACCH_HEADER_OCTETS } from "./data-links";
import { Meter } from "./meter";

export interface EndSettings {
  readonly tsc: number;
  readonly cipher?: CipherSetting;
  readonly radioLinkTimeout: number;
  readonly t200?: T200Settings;
}

export abstract class ChannelEnd {
  readonly ciphering: Ciphering;
  protected readonly meter = new Meter();
  /** What this end puts in the SACCH's header: the mast orders them, and the phone says what it uses. */
  powerLevel = 0;
  timingAdvance = 0;
  protected sacchActive = false;

  private links?: DataLinks;
  private tsc = 0;
  private radioLinkTimeout = 0;
  /** The radio link counter S (TS 45.008 §5.2). */
  private credit = 0;
  private lastSacchWasFilling = true;
  // A block's bursts are consecutive, so the main channel and the SACCH can share these.
  private readonly sender: BlockSender;
  private readonly receiver: BlockReceiver;
  private readonly fill: Uint8Array;
  private readonly sacchBlock = new Uint8Array(BLOCK_OCTETS);
  private readonly receivedSacchFrame: Uint8Array;

  constructor(
    phy: Phy,
    private readonly modem: Modem,
    private readonly side: Side,
    private readonly fullScaleDbm: number,
  ) {
    this.ciphering = new Ciphering(phy, side === "phone");
    this.sender = new BlockSender(phy);
    this.receiver = new BlockReceiver(phy);
    this.fill = fillFrame(side, BLOCK_OCTETS);
    this.receivedSacchFrame = this.receiver.block.subarray(SACCH_HEADER_OCTETS);
  }

  /** The LAPDm frame for a SACCH block that has nothing else to carry. */
  protected abstract sacchFilling(): Uint8Array;
  /** A SACCH period is over. `block` is the peer's, if it was received. */
  protected abstract onSacchPeriod(block: Uint8Array | undefined): void;
  protected abstract onRadioLinkFailure(): void;
  protected abstract onLink(event: LinkEvent): void;
  /** A block other than filling went out or, with a level in dBm, came in. */
  protected onBlock?(frame: number, use: FrameUse, block: Uint8Array, level?: number): void;

  get active(): boolean {
    return this.links !== undefined;
  }

  protected open({ tsc, cipher, radioLinkTimeout, t200 }: EndSettings): void {
    this.links = createDataLinks(this.side, this.onLink.bind(this), t200);
    this.tsc = tsc;
    this.credit = this.radioLinkTimeout = radioLinkTimeout;
    this.sacchActive = true;
    this.ciphering.change(cipher);
    this.meter.reset();
    this.sender.abandon();
    this.receiver.abandon();
  }

  close(): void {
    this.links = undefined;
    this.ciphering.change(undefined);
  }

  request({ link, request }: LinkCommand): void {
    (link.onSacch ? this.links?.sacch : this.links?.main)?.request(link.sapi, request);
  }

  /** The bits to send in `frame`, if any. */
  transmit(use: FrameUse, frame: number): Bytes | undefined {
    if (!this.links) return undefined;
    if (use.burst === 0) {
      const block =
        use.channel === "sacch"
          ? this.nextSacchBlock(this.links, frame)
          : (this.links.main.nextBlock(frame) ?? this.fill);
      if (!block) return undefined;
      if (block !== this.fill) this.onBlock?.(frame, use, block);
      this.ciphering.startBlock();
      this.sender.load(block, this.tsc);
    }
    const burst = this.sender.take(use.burst);
    if (burst) this.ciphering.encipher(burst, frameNumber(frame));
    return burst;
  }

  /** Receive the timeslot at sample `start`. Returns whether a burst was found. */
  receive(use: FrameUse, frame: number, iq: Iq, start: number): boolean {
    if (!this.links) return false;
    const found = this.modem.receiveNormal(this.receiver.slot(use.burst, frame), iq, start, this.tsc);
    this.meter.addBurst(this.modem, found, this.fullScaleDbm);
    if (this.receiver.complete) this.finishBlock(this.links, use);
    return found;
  }

  private nextSacchBlock(links: DataLinks, frame: number): Uint8Array | undefined {
    if (!this.sacchActive) return undefined;
    // TS 44.006 §4.2.2: an SMS may take at most every second block.
    const data = this.lastSacchWasFilling ? links.sacch.nextBlock(frame) : undefined;
    this.lastSacchWasFilling = !data;
    this.sacchBlock[0] = this.powerLevel;
    this.sacchBlock[1] = this.timingAdvance;
    this.sacchBlock.set(data ?? this.sacchFilling(), SACCH_HEADER_OCTETS);
    return this.sacchBlock;
  }

  private finishBlock(links: DataLinks, use: FrameUse): void {
    const { receiver } = this;
    const good = this.ciphering.decode(receiver);
    const isSacch = use.channel === "sacch";
    this.meter.addBlock(receiver.errors, CODED_BITS);
    if (good && (isSacch || !isFillFrame(receiver.block))) {
      this.onBlock?.(receiver.firstFrame, use, receiver.block, this.modem.level + this.fullScaleDbm);
      if (isSacch) links.sacch.receive(this.receivedSacchFrame);
      else links.main.receive(receiver.block);
    }
    if (!isSacch || !this.sacchActive) return;

    this.onSacchPeriod(good ? receiver.block : undefined);
    if (this.credit === 0) return;
    this.credit = good ? Math.min(this.radioLinkTimeout, this.credit + 2) : this.credit - 1;
    if (this.credit === 0) this.onRadioLinkFailure();
  }
}
