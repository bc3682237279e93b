// Layers 1 and 2 of a dedicated channel and its SACCH. They are the same at the mast and in a
// phone, but for what fills the SACCH and where speech comes from and goes; each end adds that.

import type { Channel } from "../../gsm/channel";
import { fillFrame, isFillFrame, type Side } from "../../gsm/lapdm/frame";
import { BLOCK_OCTETS } from "../../gsm/layer3/layer3";
import type { T200Settings } from "../../gsm/oml/attributes";
import type { SpeechMode } from "../../gsm/speech/codecs";
import { type FrameUse, isAlwaysSent, leadsPair, speechFrameNumber } from "../../gsm/tdma/multiframe";
import { frameNumber } from "../../gsm/tdma/time";
import type { CipherSetting, LinkCommand, LinkEvent, TrafficMode } from "../interface/channel";
import type { HeardSlot } from "../phy/heard-slot";
import type { Bytes, Phy } from "../phy/phy";
import { AmrLink } from "./amr-link";
import { Ciphering } from "./ciphering";
import { BlockReceiver, BlockSender, CODED_BITS } from "./control-block";
import { createDataLinks, type DataLinks, SACCH_HEADER_OCTETS } from "./data-links";
import { Meter, SILENCE_DBM } from "./meter";
import { isSid, type SpeechFrame } from "./speech-frame";
import { TrafficReceiver } from "./traffic-receiver";
import { TrafficSender } from "./traffic-sender";

export interface EndSettings {
  readonly tsc: number;
  readonly mode?: TrafficMode;
  readonly cipher?: CipherSetting;
  readonly radioLinkTimeout: number;
  readonly t200?: T200Settings;
}

export abstract class ChannelEnd {
  readonly ciphering: Ciphering;
  /** What this end puts in the SACCH's header: the mast orders them, and the phone says what it uses. */
  powerLevel = 0;
  timingAdvance = 0;
  /** While it is active. */
  channel?: Channel;
  speechMode: SpeechMode | undefined;

  protected readonly meter = new Meter();
  protected readonly trafficOut: TrafficSender;
  protected sacchActive = false;
  protected links?: DataLinks;
  protected amr?: AmrLink;
  protected dtxAllowed = false;
  /** Whether a frame was left out in this SACCH period. Each end clears it as it reports it. */
  protected dtxUsed = false;

  private tsc = 0;
  private radioLinkTimeout = 0;
  /** The radio link counter S (TS 45.008 §5.2). */
  private credit = 0;
  private lastSacchWasFilling = true;
  // An SDCCH's blocks never overlap its SACCH's, so the two share these.
  private readonly sender: BlockSender;
  private readonly receiver: BlockReceiver;
  private readonly trafficIn: TrafficReceiver;
  /** A fraction that is passed to a function is boxed on the heap, and one in a field is not. */
  private readonly heard = { level: NaN, quality: NaN };
  private readonly sendsUplink: boolean;
  private readonly fill: Uint8Array;
  private readonly sacchBlock = new Uint8Array(BLOCK_OCTETS);
  private readonly receivedSacchFrame: Uint8Array;

  constructor(
    phy: Phy,
    private readonly side: Side,
    private readonly fullScaleDbm: number,
  ) {
    this.sendsUplink = side === "phone";
    this.ciphering = new Ciphering(phy, this.sendsUplink);
    this.sender = new BlockSender(phy);
    this.receiver = new BlockReceiver(phy);
    this.trafficOut = new TrafficSender(phy);
    this.trafficIn = new TrafficReceiver(phy);
    this.fill = fillFrame(side, BLOCK_OCTETS);
    this.receivedSacchFrame = this.receiver.block.subarray(SACCH_HEADER_OCTETS);
  }

  /** The LAPDm frame for a SACCH block that has nothing else to carry. */
  protected abstract sacchFilling(): Uint8Array;
  /** A SACCH period is over. `block` is the peer's, if it was received. */
  protected abstract onSacchPeriod(block: Uint8Array | undefined): void;
  protected abstract onRadioLinkFailure(): void;
  protected abstract onLink(event: LinkEvent): void;
  /** Asked every 20 ms in speech mode, even if the FACCH then takes the frame's place. */
  protected abstract nextSpeech(mode: SpeechMode, speechFrame: number, canChangeMode: boolean): SpeechFrame | undefined;
  protected abstract onSpeech(mode: SpeechMode, frame: SpeechFrame, speechFrame: number): void;
  /** A block other than filling went out or, with a level in dBm, came in. */
  protected onBlock?(frame: number, use: FrameUse, block: Uint8Array, level?: number): void;

  protected open(channel: Channel, { tsc, mode, cipher, radioLinkTimeout, t200 }: EndSettings): void {
    this.channel = channel;
    this.links = createDataLinks(this.side, channel.kind, this.onLink.bind(this), t200);
    this.tsc = tsc;
    this.credit = this.radioLinkTimeout = radioLinkTimeout;
    this.sacchActive = true;
    this.dtxUsed = false;
    this.ciphering.change(cipher);
    this.meter.read();
    this.sender.abandon();
    this.receiver.abandon();
    this.trafficOut.open(channel.kind === "tchH", tsc);
    this.trafficIn.open(channel.kind === "tchH");
    this.setMode(mode);
  }

  close(): void {
    this.channel = this.links = undefined;
    this.setMode(undefined);
    this.ciphering.change(undefined);
  }

  /** Without a mode, signalling. */
  setMode(mode: TrafficMode | undefined): void {
    this.speechMode = mode?.speech;
    this.dtxAllowed = mode?.dtx ?? false;
    this.amr = mode?.speech.codec === "amr" ? new AmrLink(mode.speech.multiRate) : undefined;
    this.trafficOut.inPause = false;
  }

  request({ link, request }: LinkCommand): void {
    (link.onSacch ? this.links?.sacch : this.links?.main)?.request(link.sapi, request);
  }

  /** The bits to send in `frame`, if any. */
  transmit(use: FrameUse, frame: number): Bytes | undefined {
    const { channel, links } = this;
    if (!channel || !links) return undefined;
    if (use.burst === 0) {
      this.ciphering.startBlock();
      if (use.channel === "tch") this.loadTraffic(channel, links, use, frame);
      else this.loadBlock(links, use, frame);
    }
    const burst = use.channel === "tch" ? this.trafficOut.take(use.burst) : this.sender.take(use.burst);
    if (burst) this.ciphering.encipher(burst, frameNumber(frame));
    return burst;
  }

  /** Returns whether a burst was found. */
  receive(use: FrameUse, frame: number, slot: HeardSlot): boolean {
    const { channel, links, meter } = this;
    if (!channel || !links) return false;
    const soft = (use.channel === "tch" ? this.trafficIn : this.receiver).slot(use.burst, frame);
    const found = slot.normalBurst(soft, this.tsc);
    const { measured } = slot;
    const level = Math.max(SILENCE_DBM, measured.level + this.fullScaleDbm);
    meter.full.level.add(level);
    if (found) meter.delay.add(measured.delay);

    if (use.channel === "tch") {
      this.ciphering.decipher(soft, frameNumber(frame));
      this.heard.level = level;
      this.heard.quality = NaN;
      if (found) this.heard.quality = measured.carrierToInterference;
      if (this.trafficIn.note(use.burst, this.heard)) this.finishTraffic(channel, links, use, frame);
    } else {
      meter.sub.level.add(level);
      if (this.receiver.complete) this.finishBlock(links, use, level);
    }
    return found;
  }

  private loadBlock(links: DataLinks, use: FrameUse, frame: number): void {
    const block = use.channel === "sacch" ? this.nextSacchBlock(links, frame) : links.main.nextBlock(frame);
    if (block) this.onBlock?.(frame, use, block);
    if (block || use.channel !== "sacch") this.sender.load(block ?? this.fill, this.tsc);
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

  private loadTraffic(channel: Channel, links: DataLinks, use: FrameUse, frame: number): void {
    const { trafficOut, speechMode, amr } = this;
    const number = speechFrameNumber(frame);
    const leads = leadsPair(number, this.sendsUplink);
    const speech = speechMode && this.nextSpeech(speechMode, number, trafficOut.canChangeMode(leads));
    if (!trafficOut.advance()) return;

    const facchCanStart = channel.kind === "tchF" || leads;
    const block = facchCanStart ? links.main.nextBlock(frame) : undefined;
    if (block) this.onBlock?.(frame, use, block);
    if (block || !speechMode) {
      if (facchCanStart) trafficOut.sendFacch(block ?? this.fill, amr);
    } else if (!speech && trafficOut.inPause && (amr || (this.dtxAllowed && !isAlwaysSent(channel, number)))) {
      this.dtxUsed = true;
    } else trafficOut.sendSpeech(speechMode, speech, leads, amr);
  }

  private finishTraffic(channel: Channel, links: DataLinks, use: FrameUse, frame: number): void {
    const { trafficIn, speechMode, amr } = this;
    const number = speechFrameNumber(frame) - 1;
    const leads = leadsPair(number, !this.sendsUplink);
    // A FACCH/H ends with the second frame of a pair.
    if ((channel.kind === "tchF" || !leads) && (!speechMode || trafficIn.hasFacch)) {
      const good = this.ciphering.decodeFacch(trafficIn);
      this.countTraffic(!speechMode || (!amr && isAlwaysSent(channel, number)));
      if (good) this.takeBlock(links, use, trafficIn.facchFrame, trafficIn.block, trafficIn.level());
    }
    if (!speechMode || trafficIn.isSpeechStolen) return;

    const good =
      speechMode.codec === "amr" ? !!amr && trafficIn.decodeAmr(amr, leads) : trafficIn.decodeFixedRate(speechMode);
    // AMR has no fixed frames that are always sent: its silence descriptors stand in (TS 45.008 §8.4).
    const isAmrSid = good && !!amr && isSid(speechMode, trafficIn.speech);
    this.countTraffic(amr ? isAmrSid : isAlwaysSent(channel, number), isAmrSid);
    if (good) this.onSpeech(speechMode, trafficIn.speech, number);
  }

  private countTraffic(isSub: boolean, firstHalfOnly = false): void {
    const { errors, bits } = this.trafficIn;
    this.meter.full.errors.add(errors, bits);
    if (!isSub) return;
    this.meter.sub.errors.add(errors, bits);
    const bursts = this.channel?.kind === "tchF" && !firstHalfOnly ? 8 : 4;
    this.meter.sub.level.add(bursts * this.trafficIn.level(firstHalfOnly), bursts);
  }

  private takeBlock(links: DataLinks, use: FrameUse, frame: number, block: Uint8Array, level: number): void {
    if (use.channel !== "sacch" && isFillFrame(block)) return;
    this.onBlock?.(frame, use, block, level);
    if (use.channel === "sacch") links.sacch.receive(this.receivedSacchFrame);
    else links.main.receive(block);
  }

  private finishBlock(links: DataLinks, use: FrameUse, level: number): void {
    const { receiver } = this;
    const good = this.ciphering.decode(receiver);
    this.meter.full.errors.add(receiver.errors, CODED_BITS);
    this.meter.sub.errors.add(receiver.errors, CODED_BITS);
    if (good) this.takeBlock(links, use, receiver.firstFrame, receiver.block, level);
    if (use.channel !== "sacch" || !this.sacchActive) return;

    this.onSacchPeriod(good ? receiver.block : undefined);
    if (this.credit === 0) return;
    this.credit = good ? Math.min(this.radioLinkTimeout, this.credit + 2) : this.credit - 1;
    if (this.credit === 0) this.onRadioLinkFailure();
  }
}
