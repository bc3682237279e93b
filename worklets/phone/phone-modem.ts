// Layers 1 and 2 of a simulated phone. It is told nothing about the cell: carrier, frequency,
// timing and frame number all come out of the samples.

import { type Carrier, phonePower } from "../../gsm/bands";
import { sameBytes } from "../../gsm/bytes";
import type { Channel } from "../../gsm/channel";
import { isPacketAccess } from "../../gsm/gprs/coding-schemes";
import { EMPTY_PAGING } from "../../gsm/layer3/layer3";
import { clamp, modulo } from "../../gsm/numbers";
import type { Random } from "../../gsm/random";
import { NULL_BLOCK } from "../../gsm/sms/broadcast";
import {
  type FrameUse,
  frameUse,
  isDedicated,
  type Multiframe,
  multiframeOf,
  MULTIFRAMES,
} from "../../gsm/tdma/multiframe";
import { colourCode } from "../../gsm/tdma/sync";
import { frameNumber, framesIn, UPLINK_LAG_SLOTS } from "../../gsm/tdma/time";
import { BlockReader } from "../channel/block-reader";
import type { Assignment, Handover, PhoneCommand, PhoneEvent } from "../interface/phone";
import type { WindowTap } from "../phy/downlink";
import { Modem } from "../phy/modem";
import type { Bytes, Iq, Phy } from "../phy/phy";
import { FRAME_SAMPLES, SAMPLES_PER_SYMBOL, SLOT_SAMPLES, SLOT_START } from "../phy/sampling";
import { type HandsetRadio, SLOT_MARGIN } from "../radio/radio";
import { BandScan } from "./band-scan";
import { type KnownCell, KnownCells } from "./known-cells";
import { PacketModem } from "./packet/packet-modem";
import { PhoneChannel } from "./phone-channel";
import { Earpiece } from "./speech/earpiece";
import type { SpeechLedger } from "./speech/ledger";
import { Listener } from "./speech/listener";
import { Talker } from "./speech/talker";
import { Tuner } from "./tuner";

/** A burst is prepared this many frames after the one just heard. */
const TRANSMIT_LEAD = 2;
/** Three chances at an FCCH and its SCH. */
const FRAMES_PER_CANDIDATE = 35;
const NEIGHBOUR_REPORT_FRAMES = 204;
const SYNCHRONISED_ACCESS_BURSTS = 4;
const T3124_FRAMES = framesIn(675);

export class PhoneModem {
  /** Sees what it hears of its own cell. */
  tap?: WindowTap;

  private mode: "off" | "scanning" | "synchronising" | "camped" | "dedicated" = "off";
  private now = 0;
  private candidates: Carrier[] = [];
  private avoid: readonly Carrier[] = [];
  private giveUpAt = 0;
  /** Until the system information says otherwise, only the blocks that every cell has are read. */
  private beacon: Multiframe = MULTIFRAMES.ccchSdcch4[0];
  private cbch?: { readonly channel: Channel; readonly tsc: number; readonly tuner?: Tuner };
  /** Of the dedicated channel. */
  private tuner?: Tuner;
  private access?: { readonly ra: number; readonly powerLevel: number; skipSlots: number };
  private handover?: Handover & { bursts: number; frames: number };

  private readonly modem: Modem;
  private readonly scan: BandScan;
  private readonly cells: KnownCells;
  private readonly beaconReader: BlockReader;
  private readonly cbchReader: BlockReader;
  private readonly channel: PhoneChannel;
  private readonly packets: PacketModem;
  private readonly slot: Iq;

  /** It adds its own ledger to `talkers`. */
  constructor(
    phy: Phy,
    private readonly radio: HandsetRadio,
    random: Random,
    talkers: SpeechLedger[],
    private readonly emit: (event: PhoneEvent) => void,
  ) {
    const talker = new Talker(phy, random);
    talkers.push(talker.ledger);
    this.modem = new Modem(phy);
    this.scan = new BandScan(phy, radio);
    this.cells = new KnownCells(phy, this.modem, radio);
    this.beaconReader = new BlockReader(phy, this.modem);
    this.cbchReader = new BlockReader(phy, this.modem);
    this.channel = new PhoneChannel(phy, radio.fullScaleDbm, {
      cells: this.cells,
      talker,
      earpiece: new Earpiece(phy),
      listener: new Listener(phy, talkers),
      emit,
    });
    this.packets = new PacketModem(phy, this.modem, radio.fullScaleDbm, this.send.bind(this), (news) =>
      emit({ type: "packets", news }),
    );
    this.slot = phy.iq(SLOT_SAMPLES + 2 * SLOT_MARGIN);
  }

  /** Once per frame. Everything before sample `now` can be heard. */
  process(now: number): void {
    this.now = now;
    if (this.mode === "scanning") this.continueScan();
    const cell = this.cells.serving;
    if (!cell) return;
    if (this.mode === "synchronising") this.continueSynchronising(cell);
    cell.downlink.tap = this.tap;
    for (; this.isLocked && cell.downlink.needs(7) <= now; cell.downlink.nextFrame()) {
      if (this.channel.channel) this.runDedicatedFrame(cell, this.channel.channel);
      else this.runIdleFrame(cell);
    }
    cell.downlink.tap = undefined;
    if (!this.isLocked) return;
    this.cells.watchNeighbours(now);
    if (this.cells.arfcns.length > 0 && (now / FRAME_SAMPLES) % NEIGHBOUR_REPORT_FRAMES === 0) {
      this.emit({ type: "neighboursMeasured", neighbours: this.cells.measured });
    }
  }

  obey(command: PhoneCommand): void {
    switch (command.type) {
      case "search":
        this.enter("scanning");
        this.avoid = command.avoid;
        return this.scan.restart();
      case "reselect":
        if (this.mode === "camped" && this.cells.serveFrom(command.cell) && this.cells.serving)
          this.campOn(this.cells.serving);
        else this.loseCell();
        return;
      case "switchOff":
        return this.enter("off");
      case "camp":
        if (this.isLocked) this.enter("camped");
        this.beacon = MULTIFRAMES[command.combined ? "ccchSdcch4" : "ccch"][0];
        this.cbch = command.cbch && { ...command.cbch, tuner: this.tunerFor(command.cbch) };
        return;
      case "setNeighbours":
        return this.cells.setNeighbours(command.arfcns, command.version);
      case "access":
        if (this.mode === "camped") this.access = { ...command };
        return;
      case "dedicate":
        if (!this.isLocked) return;
        this.enter("dedicated");
        this.tuner = this.tunerFor(command.assignment);
        return this.channel.activate(command.assignment);
      case "move":
        return this.move(command);
      case "changeCipher":
        return this.channel.ciphering.change(command.cipher);
      case "changeMode":
        return this.channel.setMode(command.mode);
      case "talk":
        return this.channel.talk(command.on);
      case "plugIn":
        return this.channel.plugIn(command.headset);
      case "packets":
        this.packets.mac.obey(command.order);
        if (this.access && isPacketAccess(this.access.ra) && !this.packets.mac.needsAccess) this.access = undefined;
        return;
      case "link":
        return this.channel.request(command);
    }
  }

  private get isLocked(): boolean {
    return this.mode === "camped" || this.mode === "dedicated";
  }

  private tunerFor({ tuning }: Pick<Assignment, "tuning">): Tuner | undefined {
    return this.cells.serving && new Tuner(tuning, this.cells.serving.carrier);
  }

  private enter(mode: typeof this.mode): void {
    this.mode = mode;
    this.access = this.handover = this.tuner = undefined;
    this.channel.close();
    this.packets.mac.abort();
    this.beaconReader.abandon();
    this.cbchReader.abandon();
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
    this.cells.tuneTo(this.candidates.shift(), this.now);
    this.mode = this.cells.serving ? "synchronising" : "scanning";
    this.giveUpAt = this.now + FRAMES_PER_CANDIDATE * FRAME_SAMPLES;
  }

  private continueSynchronising(cell: KnownCell): void {
    const { downlink } = cell;
    while (downlink.needs() <= this.now && !downlink.search());
    if (downlink.state === "locked") this.campOn(cell);
    else if (this.now >= this.giveUpAt) this.tryNextCandidate();
  }

  private campOn({ carrier, downlink }: KnownCell): void {
    this.enter("camped");
    this.beacon = MULTIFRAMES.ccchSdcch4[0];
    this.cbch = undefined;
    this.emit({ type: "cellFound", carrier, bsic: downlink.bsic });
  }

  private loseCell(): void {
    this.enter("off");
    this.emit({ type: "cellLost" });
  }

  private move({ assignment, first, handover }: PhoneCommand & { type: "move" }): void {
    const { cells, channel } = this;
    const before = cells.serving?.downlink.frameStart ?? 0;
    if (this.mode !== "dedicated") return;
    if (!cells.serveFrom(assignment.cell)) return this.emit({ type: "radioLinkFailed" });
    this.tuner = this.tunerFor(assignment);
    channel.move(assignment, first);
    this.handover = handover && { ...handover, bursts: 0, frames: 0 };
    channel.awaitsTimingAdvance = handover?.synchronised === false;
    if (!handover?.synchronised) return;
    // TS 45.010 §6.6: the two cells send in step, so what the new one lags is the difference in distance.
    const lag =
      modulo((cells.serving?.downlink.frameStart ?? 0) - before + FRAME_SAMPLES / 2, FRAME_SAMPLES) - FRAME_SAMPLES / 2;
    channel.timingAdvance = clamp(Math.round(channel.timingAdvance + (2 * lag) / SAMPLES_PER_SYMBOL), 0, 63);
  }

  private runIdleFrame(cell: KnownCell): void {
    const { downlink } = cell;
    const { access, cbch } = this;
    const use = frameUse(this.beacon.downlink, downlink.frame);
    downlink.follow(use);
    if (use.channel === "bcch" || use.channel === "ccch")
      this.readCommon(cell, this.beaconReader, use.channel, use, 0, colourCode(downlink.bsic));
    if (cbch) {
      const cbchUse = frameUse(multiframeOf(cbch.channel).downlink, downlink.frame);
      if (cbchUse.channel === "sdcch" && cbchUse.sub === cbch.channel.sub)
        this.readCommon(
          cell,
          this.cbchReader,
          "cbch",
          cbchUse,
          cbch.channel.tn,
          cbch.tsc,
          cbch.tuner?.at(downlink.frame),
        );
    }
    if (downlink.state !== "locked") return this.loseCell();

    const frame = downlink.frame + TRANSMIT_LEAD;
    this.packets.process(cell, frame);
    if (!access || frameUse(this.beacon.uplink, frame).channel !== "rach" || access.skipSlots-- > 0) return;
    this.send(cell, this.modem.accessBurst(access.ra, downlink.bsic), 0, 0, access.powerLevel);
    this.access = undefined;
    this.emit({ type: "accessSent", ra: access.ra, fn: frameNumber(frame) });
  }

  private readCommon(
    { downlink }: KnownCell,
    reader: BlockReader,
    logical: "bcch" | "ccch" | "cbch",
    use: FrameUse,
    tn: number,
    tsc: number,
    carrier?: Carrier,
  ): void {
    if (
      !reader.read(downlink, use, tn, tsc, carrier) ||
      sameBytes(reader.block, logical === "cbch" ? NULL_BLOCK : EMPTY_PAGING)
    )
      return;
    const level = this.modem.level + this.radio.fullScaleDbm;
    this.emit({
      type: "broadcast",
      logical,
      block: reader.block.slice(),
      fn: frameNumber(reader.firstFrame),
      number: use.sub,
      level,
    });
  }

  private runDedicatedFrame(cell: KnownCell, own: Channel): void {
    const { downlink } = cell;
    const { channel } = this;
    const multiframe = multiframeOf(own);
    const heard = frameUse(multiframe.downlink, downlink.frame);
    if (
      isOwn(heard, own) &&
      channel.receive(
        heard,
        downlink.frame,
        this.modem.slotAt(downlink.hear(own.tn, this.tuner?.at(downlink.frame)), SLOT_START),
      )
    )
      downlink.correctTiming();

    const frame = downlink.frame + TRANSMIT_LEAD;
    const use = frameUse(multiframe.uplink, frame);
    if (this.handover && this.continueHandover(cell, this.handover, isOwn(use, own) && use.channel !== "sacch", own.tn))
      return;
    const burst = isOwn(use, own) && channel.transmit(use, frame);
    if (burst) this.send(cell, burst, own.tn, channel.timingAdvance, channel.powerLevel);
  }

  /** Access bursts, until the timing advance is known (TS 44.018 §3.4.4.2). Returns whether it goes on. */
  private continueHandover(
    cell: KnownCell,
    handover: NonNullable<typeof this.handover>,
    isOurTurn: boolean,
    tn: number,
  ): boolean {
    if (handover.synchronised ? handover.bursts === SYNCHRONISED_ACCESS_BURSTS : !this.channel.awaitsTimingAdvance) {
      this.handover = undefined;
      return false;
    }
    if (++handover.frames === T3124_FRAMES) this.emit({ type: "radioLinkFailed" });
    if (!isOurTurn) return true;
    handover.bursts++;
    this.send(cell, this.modem.accessBurst(handover.reference, cell.downlink.bsic), tn, 0, this.channel.powerLevel);
    return true;
  }

  private send(
    { downlink, carrier }: KnownCell,
    bits: Bytes,
    tn: number,
    timingAdvance: number,
    powerLevel: number,
    tuned = this.tuner?.at(downlink.frame + TRANSMIT_LEAD) ?? carrier,
  ): void {
    const onTime = downlink.frameStart + TRANSMIT_LEAD * FRAME_SAMPLES + (tn + UPLINK_LAG_SLOTS) * SLOT_SAMPLES;
    this.modem.modulate(this.slot, SLOT_MARGIN, bits, 1);
    this.radio.transmit(
      tuned.uplinkHz,
      onTime - SAMPLES_PER_SYMBOL * timingAdvance,
      this.slot,
      phonePower(carrier.band, powerLevel),
    );
  }
}

function isOwn(use: FrameUse, { sub }: Channel): boolean {
  return use.sub === sub && isDedicated(use);
}
