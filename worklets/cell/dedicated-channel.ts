import type { Channel } from "../../gsm/channel";
import { DecodeError } from "../../gsm/codec/codec";
import { SIGNALLING_SAPI } from "../../gsm/lapdm/lapdm";
import { Layer3, type Layer3Of } from "../../gsm/layer3/layer3";
import { clamp } from "../../gsm/numbers";
import {
  AMR_NO_REQUEST,
  AMR_SID,
  amrFrameType,
  amrRequest,
  LONGEST_PAYLOAD,
  type SpeechMode,
} from "../../gsm/speech/codecs";
import type { FrameUse } from "../../gsm/tdma/multiframe";
import { ChannelEnd } from "../channel/channel-end";
import { POWER_LEVEL_MASK, TIMING_ADVANCE_MASK } from "../channel/data-links";
import { Mean } from "../channel/meter";
import { isSid, type SpeechFrame } from "../channel/speech-frame";
import type { ChannelCommand, ChannelHappening, ChannelSettings } from "../interface/cell";
import { type LinkEvent, LONGEST_TIMING_ADVANCE } from "../interface/channel";
import type { Endpoint } from "../interface/media";
import { type RtpOwner, RtpSession } from "../media/rtp-session";
import type { HeardSlot } from "../phy/heard-slot";
import type { Bytes } from "../phy/phy";
import type { CellContext } from "./context";
import { HandoverWatch } from "./handover-watch";
import { LinkControl } from "./link-control";
import { SacchFilling } from "./sacch-filling";

const MEASUREMENT_REPORT = Layer3.messages.measurementReport.code;

function validResults(report: Uint8Array): Layer3Of<"measurementReport">["results"] | undefined {
  const message = Layer3.decode(report);
  if (message instanceof DecodeError || message.type !== "measurementReport") return undefined;
  return message.results.invalid ? undefined : message.results;
}

/** The mast's end of a dedicated channel. */
export class DedicatedChannel extends ChannelEnd implements RtpOwner {
  /** What it hears while it is idle, in dBm. */
  readonly interference = new Mean();
  private readonly outgoing: SpeechFrame = { bytes: new Uint8Array(LONGEST_PAYLOAD), length: 0 };
  private filling: SacchFilling;
  private turn = 0;
  private periods = 0;
  private report?: Uint8Array;
  private control?: LinkControl;
  private handover?: HandoverWatch;
  private rtp?: RtpSession;

  constructor(private readonly cell: CellContext) {
    super(cell.phy, "network", cell.fullScaleDbm);
    this.filling = cell.sacchFilling;
  }

  get now(): number {
    return this.cell.frame;
  }

  /** How far below full power its bursts go out. */
  get reductionDb(): number {
    return Math.min(this.control?.reductionDb ?? 0, this.allowedReductionDb);
  }

  activate(channel: Channel, settings: ChannelSettings): void {
    this.endHandover();
    this.open(channel, settings);
    this.links?.main.watchStates((sapi, { from, to, event }) =>
      this.emit({ type: "linkState", sapi, change: { from, to, event } }),
    );
    this.control = new LinkControl(settings.band, settings.timingAdvance ?? 0, settings.phonePower, settings.mastPower);
    this.filling = settings.sacchFilling
      ? new SacchFilling(undefined, settings.sacchFilling)
      : new SacchFilling(this.cell.sacchFilling);
    this.handover = settings.handover && new HandoverWatch(settings.handover);
    if (this.handover) this.cell.expectAccessBursts(channel, true);
    // TS 48.058 §4.1.3: the SACCH waits until there is a timing advance to put in it.
    this.sacchActive = !settings.handover || settings.timingAdvance !== undefined;
    this.turn = this.periods = 0;
    this.report = undefined;
    this.applyControl();
  }

  override close(): void {
    this.endHandover();
    this.closeMedia();
    this.interference.take();
    super.close();
  }

  obey(command: Exclude<ChannelCommand, { type: "activate" | "release" }>): void {
    switch (command.type) {
      case "deactivateSacch":
        this.sacchActive = false;
        return;
      case "changeCipher":
        return this.ciphering.changeWithPeer(command.cipher);
      case "changeMode":
        this.setMode(command.mode);
        if (command.ciphering) this.ciphering.change(command.ciphering.cipher);
        return this.emit({ type: "modeChanged" });
      case "orderPhonePower":
        this.control?.orderPhone(command.order);
        return this.applyControl();
      case "orderMastPower":
        return this.control?.orderMast(command.order);
      case "setOwnSacchFilling":
        return this.filling.set(command.infoType, command.message);
      case "reportContext":
        return this.emit({
          type: "context",
          reductionDb: this.reductionDb,
          powerLevel: this.powerLevel,
          timingAdvance: this.timingAdvance,
        });
      case "openMedia":
        this.rtp = new RtpSession(this.cell.media, command.source, this);
        return;
      case "changeMedia":
        return this.rtp?.change(command.settings, (done) => this.emit({ type: "mediaChanged", done }));
      case "closeMedia":
        return this.closeMedia();
      case "link":
        return this.request(command);
    }
  }

  override transmit(use: FrameUse, frame: number): Bytes | undefined {
    const step = use.burst === 0 && this.active ? this.handover?.poll(frame) : undefined;
    if (step === "giveUp") this.emit({ type: "handoverFailed" });
    else if (step) {
      const message = Layer3.encode({ type: "physicalInformation", timingAdvance: this.timingAdvance });
      this.links?.main.request(SIGNALLING_SAPI, { type: "unitDataRequest", message });
    }
    return super.transmit(use, frame);
  }

  override receive(use: FrameUse, frame: number, slot: HeardSlot): boolean {
    if (!this.active && use.channel === "sacch") this.interference.add(slot.power() + this.cell.fullScaleDbm);
    if (this.active && this.handover && !this.handover.detected) return this.listenForHandover(this.handover, slot);
    return super.receive(use, frame, slot);
  }

  mediaOpened(local: Endpoint): void {
    this.emit({ type: "mediaOpened", local });
  }

  mediaFailed(): void {
    this.closeMedia();
  }

  protected sacchFilling(): Uint8Array {
    return this.filling.frame(this.turn++);
  }

  protected onSacchPeriod(block: Uint8Array | undefined): void {
    const { report, reductionDb, dtxUsed, control } = this;
    const phone = block && { powerLevel: block[0] & POWER_LEVEL_MASK, timingAdvance: block[1] & TIMING_ADVANCE_MASK };
    const uplink = this.meter.read();
    // The phone came during the first period, which would pass for a bad link.
    if (this.periods++ === 0 && !block) return;
    this.emit({ type: "measured", period: { uplink, phone, report, reductionDb, downlinkDtx: dtxUsed } });
    this.report = undefined;
    this.dtxUsed = false;

    if (phone) control?.followUplink(uplink, phone);
    else control?.followSilence();
    const downlink = report && validResults(report);
    if (downlink) control?.followDownlink(downlink.levelSub, downlink.qualitySub, this.allowedReductionDb);
    this.applyControl();
  }

  protected onRadioLinkFailure(): void {
    this.emit({ type: "radioLinkFailed" });
  }

  /** A measurement report goes to the BSC inside MEASUREMENT RESULT, not by itself (TS 48.058 §4.5.1). */
  protected onLink(event: LinkEvent): void {
    const { link, indication } = event;
    const isSacchUnitData = link.onSacch && link.sapi === SIGNALLING_SAPI && indication.type === "unitDataIndication";
    if (isSacchUnitData && ((indication.message[0] << 8) | indication.message[1]) === MEASUREMENT_REPORT)
      this.report = indication.message;
    else this.emit(event);
  }

  protected nextSpeech(_mode: SpeechMode, _speechFrame: number, canChangeMode: boolean): SpeechFrame | undefined {
    const { amr, rtp, outgoing } = this;
    const frame = rtp?.buffer.peek();
    if (amr && frame) {
      const type = amrFrameType(frame.bytes);
      const request = amrRequest(frame.bytes);
      if (request !== AMR_NO_REQUEST) amr.ceiling = amr.placeOf(request);
      // Waiting one frame also lines up the sender's later changes with the frames that can announce them.
      if (type !== AMR_SID && amr.placeOf(type) !== amr.sending && !canChangeMode) return undefined;
    }
    if (frame) outgoing.bytes.set(frame.bytes);
    outgoing.length = frame?.length ?? 0;
    rtp?.buffer.drop();
    return frame && outgoing;
  }

  protected onSpeech(mode: SpeechMode, frame: SpeechFrame, speechFrame: number): void {
    this.rtp?.send(frame, speechFrame, isSid(mode, frame));
  }

  protected override onBlock(frame: number, use: FrameUse, block: Uint8Array, level?: number): void {
    if (level !== undefined) this.handover = undefined;
    if (this.channel) this.cell.probe.block(frame, this.channel, use.channel, block, level);
  }

  private get active(): boolean {
    return this.channel !== undefined;
  }

  private get allowedReductionDb(): number {
    return this.cell.allowedReductionDb(this.channel?.tn ?? 0);
  }

  private listenForHandover(watch: HandoverWatch, slot: HeardSlot): boolean {
    const { channel, control } = this;
    if (slot.accessBurst(watch.settings.bsic) !== watch.settings.reference || !channel || !control) return false;
    control.timingAdvance = clamp(Math.round(slot.measured.delay), 0, LONGEST_TIMING_ADVANCE);
    this.applyControl();
    this.sacchActive = true;
    watch.detect();
    this.cell.expectAccessBursts(channel, false);
    this.emit({ type: "handoverDetected", delay: control.timingAdvance });
    return true;
  }

  private endHandover(): void {
    if (this.channel && this.handover) this.cell.expectAccessBursts(this.channel, false);
    this.handover = undefined;
  }

  private applyControl(): void {
    this.powerLevel = this.control?.phoneLevel ?? 0;
    this.timingAdvance = this.control?.timingAdvance ?? 0;
  }

  private closeMedia(): void {
    if (this.rtp) this.emit({ type: "mediaClosed", statistics: this.rtp.close() });
    this.rtp = undefined;
  }

  private emit(happening: ChannelHappening): void {
    if (this.channel) this.cell.emit({ ...happening, channel: this.channel });
  }
}
