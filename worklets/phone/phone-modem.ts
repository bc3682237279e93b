// Layers 1 and 2 of a simulated phone. It is told nothing about the cell: carrier, frequency,
// timing and frame number all come out of the samples.

import { type Carrier, phonePower } from "../../gsm/bands";
import { sameBytes } from "../../gsm/bytes";
import { EMPTY_PAGING } from "../../gsm/layer3/layer3";
import { type FrameUse, frameUse, type Multiframe, MULTIFRAMES } from "../../gsm/tdma/multiframe";
import { frameNumber, UPLINK_LAG_SLOTS } from "../../gsm/tdma/time";
import type { Assignment, PhoneCommand, PhoneEvent } from "../interface/phone";
import { Modem } from "../phy/modem";
import type { Bytes, Iq, Phy } from "../phy/phy";
import { FRAME_SAMPLES, SAMPLES_PER_SYMBOL, SLOT_SAMPLES } from "../phy/sampling";
import { type HandsetRadio, SLOT_MARGIN } from "../radio/radio";
import { BandScan } from "./band-scan";
import { Downlink, SLOT_START } from "./downlink";
import { PhoneChannel } from "./phone-channel";

/** A burst is prepared this many frames after the one just heard. */
const TRANSMIT_LEAD = 2;
/** Three chances at an FCCH and its SCH. */
const FRAMES_PER_CANDIDATE = 35;

export class PhoneModem {
  private mode: "off" | "scanning" | "synchronising" | "camped" | "dedicated" = "off";
  private now = 0;
  private carrier?: Carrier;
  private candidates: Carrier[] = [];
  private avoid: readonly Carrier[] = [];
  private giveUpAt = 0;
  /** Until the system information says otherwise, only the blocks that every cell has are read. */
  private beacon: Multiframe = MULTIFRAMES.ccchSdcch4;
  private access?: { readonly ra: number; readonly powerLevel: number; skipSlots: number };
  private assignment?: Assignment;

  private readonly modem: Modem;
  private readonly scan: BandScan;
  private readonly downlink: Downlink;
  private readonly channel: PhoneChannel;
  private readonly slot: Iq;

  constructor(
    phy: Phy,
    private readonly radio: HandsetRadio,
    private readonly emit: (event: PhoneEvent) => void,
  ) {
    this.modem = new Modem(phy);
    this.scan = new BandScan(phy, radio);
    this.channel = new PhoneChannel(phy, this.modem, radio.fullScaleDbm, emit);
    this.slot = phy.iq(SLOT_SAMPLES + 2 * SLOT_MARGIN);
    this.downlink = new Downlink(phy, this.modem, (sampleCount, into, count) => {
      radio.receive(this.carrier?.downlinkHz ?? 0, sampleCount, into, count);
    });
  }

  /** Once per frame. Everything before sample `now` can be heard. */
  process(now: number): void {
    this.now = now;
    if (this.mode === "scanning") this.continueScan();
    if (this.mode === "synchronising") this.continueSynchronising();
    while (this.isLocked && this.downlink.needs(7) <= now) {
      if (this.assignment) this.runDedicatedFrame(this.assignment);
      else this.runIdleFrame();
      this.downlink.nextFrame();
    }
  }

  obey(command: PhoneCommand): void {
    switch (command.type) {
      case "search":
        this.enter("scanning");
        this.avoid = command.avoid;
        this.scan.restart();
        break;
      case "switchOff":
        this.enter("off");
        break;
      case "camp":
        if (this.isLocked) this.enter("camped");
        this.beacon = command.combined ? MULTIFRAMES.ccchSdcch4 : MULTIFRAMES.ccch;
        break;
      case "access":
        if (this.mode === "camped") this.access = { ...command };
        break;
      case "dedicate":
        if (!this.isLocked) break;
        this.enter("dedicated");
        this.assignment = command.assignment;
        this.channel.activate(command.assignment);
        break;
      case "changeCipher":
        this.channel.ciphering.change(command.cipher);
        break;
      case "link":
        this.channel.request(command);
    }
  }

  private get isLocked(): boolean {
    return this.mode === "camped" || this.mode === "dedicated";
  }

  private enter(mode: typeof this.mode): void {
    this.mode = mode;
    this.access = this.assignment = undefined;
    this.channel.close();
  }

  private continueScan(): void {
    const found = this.scan.step(this.now);
    if (!found) return;
    this.candidates = found.filter(
      ({ downlinkHz }) => !this.avoid.some((carrier) => carrier.downlinkHz === downlinkHz),
    );
    this.tryNextCandidate();
  }

  private tryNextCandidate(): void {
    this.carrier = this.candidates.shift();
    this.mode = this.carrier ? "synchronising" : "scanning";
    this.giveUpAt = this.now + FRAMES_PER_CANDIDATE * FRAME_SAMPLES;
    this.downlink.searchFrom(this.now);
  }

  private continueSynchronising(): void {
    const { downlink, carrier } = this;
    while (downlink.state !== "locked" && downlink.needs() <= this.now) downlink.search();
    if (downlink.state === "locked" && carrier) {
      this.mode = "camped";
      this.beacon = MULTIFRAMES.ccchSdcch4;
      this.emit({ type: "cellFound", carrier, bsic: downlink.bsic });
    } else if (this.now >= this.giveUpAt) this.tryNextCandidate();
  }

  private runIdleFrame(): void {
    const { downlink, access } = this;
    if (
      downlink.followBeacon(frameUse(this.beacon.downlink, downlink.frame)) &&
      !sameBytes(downlink.block, EMPTY_PAGING)
    ) {
      this.emit({
        type: "broadcast",
        block: downlink.block.slice(),
        level: this.modem.level + this.radio.fullScaleDbm,
      });
    }
    if (downlink.state !== "locked") {
      this.enter("off");
      this.emit({ type: "cellLost" });
      return;
    }
    const frame = downlink.frame + TRANSMIT_LEAD;
    if (!access || frameUse(this.beacon.uplink, frame).channel !== "rach" || access.skipSlots-- > 0) return;
    this.send(this.modem.accessBurst(access.ra, downlink.bsic), 0, 0, access.powerLevel);
    this.access = undefined;
    this.emit({ type: "accessSent", ra: access.ra, fn: frameNumber(frame) });
  }

  private runDedicatedFrame({ channel: { kind, tn, sub } }: Assignment): void {
    const { downlink, channel } = this;
    const multiframe = kind === "sdcch4" ? MULTIFRAMES.ccchSdcch4 : MULTIFRAMES.sdcch8;
    const heard = frameUse(multiframe.downlink, downlink.frame);
    if (isOwn(heard, sub) && channel.receive(heard, downlink.frame, downlink.hear(tn), SLOT_START))
      downlink.correctTiming();

    const frame = downlink.frame + TRANSMIT_LEAD;
    const use = frameUse(multiframe.uplink, frame);
    const burst = isOwn(use, sub) && channel.transmit(use, frame);
    if (burst) this.send(burst, tn, channel.timingAdvance, channel.powerLevel);
  }

  private send(bits: Bytes, tn: number, timingAdvance: number, powerLevel: number): void {
    if (!this.carrier) return;
    const onTime = this.downlink.frameStart + TRANSMIT_LEAD * FRAME_SAMPLES + (tn + UPLINK_LAG_SLOTS) * SLOT_SAMPLES;
    this.modem.modulate(this.slot, SLOT_MARGIN, bits, 1);
    const { uplinkHz, band } = this.carrier;
    this.radio.transmit(uplinkHz, onTime - SAMPLES_PER_SYMBOL * timingAdvance, this.slot, phonePower(band, powerLevel));
  }
}

function isOwn(use: FrameUse, sub: number): boolean {
  return use.sub === sub && (use.channel === "sdcch" || use.channel === "sacch");
}
