// Layers 1 and 2 of a simulated phone: which mode it is in, and who takes each command. It is told nothing about the
// cell: carrier, frequency, timing and frame number all come out of the samples.

import type { Random } from "../../gsm/random";
import type { PhoneCommand, PhoneEvent } from "../interface/phone";
import type { WindowTap } from "../phy/downlink";
import { Modem } from "../phy/modem";
import type { Phy } from "../phy/phy";
import { FRAME_SAMPLES } from "../phy/sampling";
import type { HandsetRadio } from "../radio/radio";
import { BandScan } from "./band-scan";
import { CellSearch } from "./cell-search";
import { DedicatedMode } from "./dedicated-mode";
import { IdleMode, UNKNOWN_LAYOUT } from "./idle-mode";
import { type KnownCell, KnownCells } from "./known-cells";
import { PhoneChannel } from "./phone-channel";
import { Earpiece } from "./speech/earpiece";
import type { SpeechLedger } from "./speech/ledger";
import { Listener } from "./speech/listener";
import { Talker } from "./speech/talker";
import { Transmitter } from "./transmitter";

const NEIGHBOUR_REPORT_FRAMES = 4 * 51;

export class PhoneModem {
  /** Sees what it hears of its own cell. */
  tap?: WindowTap;

  private mode: "off" | "searching" | "idle" | "dedicated" = "off";
  private readonly cells: KnownCells;
  private readonly channel: PhoneChannel;
  private readonly search: CellSearch;
  private readonly idle: IdleMode;
  private readonly dedicated: DedicatedMode;

  /** It adds its own ledger to `talkers`. */
  constructor(
    phy: Phy,
    radio: HandsetRadio,
    random: Random,
    talkers: SpeechLedger[],
    private readonly emit: (event: PhoneEvent) => void,
  ) {
    const { fullScaleDbm } = radio;
    const modem = new Modem(phy);
    const context = { phy, modem, transmitter: new Transmitter(phy, modem, radio), fullScaleDbm, emit };
    const talker = new Talker(phy, random);
    talkers.push(talker.ledger);
    this.cells = new KnownCells(phy, modem, radio);
    this.channel = new PhoneChannel(phy, fullScaleDbm, {
      cells: this.cells,
      talker,
      earpiece: new Earpiece(phy),
      listener: new Listener(phy, talkers),
      emit,
    });
    this.search = new CellSearch(new BandScan(phy, radio), this.cells);
    this.idle = new IdleMode(context);
    this.dedicated = new DedicatedMode(context, this.channel);
  }

  /** Once per frame. Everything before sample `now` can be heard. */
  process(now: number): void {
    const found = this.mode === "searching" ? this.search.step(now) : undefined;
    if (found) this.campOn(found);
    if (this.cell) this.runFrames(this.cell, now);
    if (this.cell) this.watchNeighbours(now);
  }

  obey(command: PhoneCommand): void {
    const { cell, channel } = this;
    switch (command.type) {
      case "search":
        this.enter("searching");
        return this.search.start(command.avoid);
      case "reselect": {
        const next = this.mode === "idle" ? this.cells.serveFrom(command.cell) : undefined;
        return next ? this.campOn(next) : this.loseCell();
      }
      case "switchOff":
        return this.enter("off");
      case "camp":
        if (!cell) return;
        this.enter("idle");
        return this.idle.enter(cell, command);
      case "setNeighbours":
        return this.cells.setNeighbours(command.arfcns, command.version);
      case "access":
        if (this.mode === "idle") this.idle.requestAccess(command);
        return;
      case "packets":
        return this.idle.orderPackets(command.order);
      case "dedicate":
        if (!cell) return;
        this.enter("dedicated");
        return this.dedicated.enter(cell, command.assignment);
      case "move": {
        if (!cell || this.mode !== "dedicated") return;
        const next = this.cells.serveFrom(command.assignment.cell);
        return next ? this.dedicated.move(cell, next, command) : this.emit({ type: "radioLinkFailed" });
      }
      case "changeCipher":
        return channel.ciphering.change(command.cipher);
      case "changeMode":
        return channel.setMode(command.mode);
      case "talk":
        return channel.talk(command.on);
      case "plugIn":
        return channel.plugIn(command.headset);
      case "link":
        return channel.request(command);
    }
  }

  /** The serving cell, while the phone is in step with it. */
  private get cell(): KnownCell | undefined {
    return this.mode === "idle" || this.mode === "dedicated" ? this.cells.serving : undefined;
  }

  private runFrames(cell: KnownCell, now: number): void {
    const { downlink } = cell;
    downlink.tap = this.tap;
    for (; downlink.hasFrame(now); downlink.nextFrame()) {
      if (this.mode === "dedicated") this.dedicated.runFrame(cell);
      else if (!this.idle.runFrame(cell)) this.loseCell();
    }
    downlink.tap = undefined;
  }

  private watchNeighbours(now: number): void {
    const { cells } = this;
    cells.watchNeighbours(now);
    if (cells.arfcns.length > 0 && (now / FRAME_SAMPLES) % NEIGHBOUR_REPORT_FRAMES === 0)
      this.emit({ type: "neighboursMeasured", neighbours: cells.measured });
  }

  private enter(mode: typeof this.mode): void {
    this.mode = mode;
    this.dedicated.leave();
    this.idle.leave();
  }

  private campOn(cell: KnownCell): void {
    this.enter("idle");
    this.idle.enter(cell, UNKNOWN_LAYOUT);
    this.emit({ type: "cellFound", carrier: cell.carrier, bsic: cell.downlink.bsic });
  }

  private loseCell(): void {
    this.enter("off");
    this.emit({ type: "cellLost" });
  }
}
