// An external osmo-trx as the cell's radio. It reports every timeslot, and those reports are the clock.

import type { Carrier } from "../../../gsm/bands";
import type { Channel } from "../../../gsm/channel";
import { modulo, range } from "../../../gsm/numbers";
import { frameNumber, framesIn, HYPERFRAME, TIMESLOTS } from "../../../gsm/tdma/time";
import {
  decodeClock,
  decodeResponse,
  decodeUplink,
  encodeCommand,
  encodeDownlink,
  SLOT_TYPES,
  type TrxCommand,
  TRXD_VERSION,
  type TrxPort,
  type UplinkSlot,
} from "../../../gsm/trx";
import type { TimeslotSettings } from "../../interface/cell";
import { LONGEST_TIMING_ADVANCE } from "../../interface/channel";
import type { RadioProblem } from "../../interface/radio-fault";
import type { TrxChoice, TrxControl, TrxDatagram, TrxLink, TrxStatus } from "../../interface/trx";
import { runInRealTime } from "../../pacer";
import type { Bytes, Phy } from "../../phy/phy";
import { FRAME_SAMPLES } from "../../phy/sampling";
import type { BurstRadio, BurstScheduler } from "../burst-radio";
import type { RadioClock } from "../radio";
import { Commander, type TrxSettings } from "./commander";
import { mixedTrainingSequences, noBursts } from "./problems";
import { ReportedSlot } from "./reported-slot";

/** osmo-trx takes a frame nearly five frames before it has reported the same one. The rest, 32 ms, is for delays. */
export const LEAD_FRAMES = 12;
/**
 * Its frame number is random, and matters to it only for the place in the 102- and 52-multiframes. The
 * cell keeps its own, a multiple of this apart, so that the lab's clock jumps by seconds and not by hours.
 */
const COMMON_PERIOD = 2652;
/** A longer gap is skipped, since the bursts for it would be late anyway. */
const MOST_FILLED_SLOTS = TIMESLOTS * LEAD_FRAMES;
const HYPERFRAME_SLOTS = TIMESLOTS * HYPERFRAME;
const SILENT_TICKS = framesIn(3000);
const POWER_OFF_TICKS = framesIn(2000);
/** Until bursts flow and the ramp can start. */
const STANDBY_REDUCTION_DB = 60;
/** In symbols. */
const LATEST_NORMAL_BURST = 3;

export class TrxRadio implements BurstRadio, RadioClock, TrxControl {
  /** Levels come in dBm. */
  readonly fullScaleDbm = 0;

  private readonly commander: Commander;
  private readonly heard: ReportedSlot;
  private readonly timeslots: (TimeslotSettings | undefined)[] = range(TIMESLOTS).map(() => undefined);
  private readonly handovers = new Map<string, TrxCommand>();
  private readonly slots = { received: 0, lost: 0 };
  private scheduler!: BurstScheduler;
  private afterFrame?: () => boolean;
  /** While the cell wants to be on the air. */
  private reductionDb?: number;
  private started = true;
  private linkProblem?: RadioProblem;
  /** The next uplink timeslot, counted from the lab's frame 0. */
  private slot = 0;
  /** While bursts flow: what to add to a frame of ours to get osmo-trx's. */
  private offset?: number;
  private silentTicks = 0;
  private hasClock = false;
  private outgoing: TrxDatagram[] = [];

  constructor(
    phy: Phy,
    private readonly choice: TrxChoice,
    private readonly link: TrxLink,
  ) {
    this.heard = new ReportedSlot(phy);
    this.commander = new Commander(choice.peer, (command) => link.send([["control", encodeCommand(command)]]));
  }

  get now(): number {
    return this.frame * FRAME_SAMPLES;
  }

  start(scheduler: BurstScheduler): void {
    this.scheduler = scheduler;
  }

  /** While no bursts flow, time goes on by the wall clock, and the cell hears silence. */
  async run(afterFrame: () => boolean): Promise<void> {
    this.afterFrame = afterFrame;
    this.link.listen({
      received: (port, datagram) => this.receive(port, datagram),
      closed: (problem) => (this.linkProblem = problem),
    });
    this.update();
    const noLag = (): void => undefined;
    try {
      await runInRealTime(() => this.tick(), noLag);
    } finally {
      this.stop();
      let patience = POWER_OFF_TICKS;
      await runInRealTime(() => (this.commander.tick(), this.commander.mayBeOn && patience-- > 0), noLag);
    }
  }

  /** Any carrier but the licensed one leaves it off. */
  goOnAir(carrier: Carrier, reductionDb: number): void {
    this.reductionDb = carrier.downlinkHz === this.choice.licensed.downlinkHz ? reductionDb : undefined;
    this.update();
  }

  goOffAir(): void {
    this.reductionDb = undefined;
    this.update();
  }

  expectTimeslot(tn: number, settings: TimeslotSettings | undefined): void {
    this.timeslots[tn] = settings;
    this.update();
  }

  expectAccessBursts({ tn, sub }: Channel, expected: boolean): void {
    this.handovers.set(`handover ${tn} ${sub}`, [expected ? "HANDOVER" : "NOHANDOVER", tn, sub]);
    this.update();
  }

  send(tn: number, bits: Bytes, reductionDb: number): void {
    if (this.offset === undefined) return;
    const fn = frameNumber(this.frame + LEAD_FRAMES + this.offset);
    this.outgoing.push(["data", encodeDownlink(fn, tn, reductionDb, bits)]);
  }

  stop(): void {
    this.started = false;
    this.update();
  }

  resume(): void {
    this.started = this.afterFrame !== undefined;
    this.update();
  }

  status(): TrxStatus {
    const [first] = this.timeslots;
    const odd = this.timeslots.findIndex((timeslot) => first && timeslot && timeslot.tsc !== first.tsc);
    const problem = this.linkProblem ?? this.commander.problem ?? (odd >= 0 ? mixedTrainingSequences(odd) : undefined);
    // The bridge switches it off when it loses the page.
    const isOn = this.commander.mayBeOn && !this.linkProblem;
    return {
      started: this.started && !this.linkProblem,
      transmitting: isOn ? { hz: this.choice.licensed.downlinkHz, attenuationDb: this.attenuationDb } : undefined,
      problems: problem ? [problem] : [],
      slots: { ...this.slots },
    };
  }

  private get frame(): number {
    return Math.floor(this.slot / TIMESLOTS);
  }

  private get attenuationDb(): number {
    const floorDb = this.offset === undefined ? STANDBY_REDUCTION_DB : 0;
    return this.choice.attenuationDb + Math.max(floorDb, this.reductionDb ?? 0);
  }

  /** The one place that decides whether anything is radiated. */
  private wanted(): TrxSettings | undefined {
    const [first] = this.timeslots;
    if (!this.started || this.reductionDb === undefined || !first) return undefined;
    const { uplinkHz, downlinkHz } = this.choice.licensed;
    const carrier: TrxCommand[] = [
      ["SETFORMAT", TRXD_VERSION],
      ["RXTUNE", Math.round(uplinkHz / 1000)],
      ["TXTUNE", Math.round(downlinkHz / 1000)],
      ["SETTSC", first.tsc],
      ["SETMAXDLY", LONGEST_TIMING_ADVANCE],
      ["SETMAXDLYNB", LATEST_NORMAL_BURST],
      ["SETPOWER", this.attenuationDb],
    ];
    return new Map([
      ...carrier.map((command): [string, TrxCommand] => [command[0], command]),
      ...this.timeslots.map((timeslot, tn): [string, TrxCommand] => [
        `slot ${tn}`,
        ["SETSLOT", tn, SLOT_TYPES[timeslot?.combination ?? "unused"]],
      ]),
      ...this.handovers,
    ]);
  }

  private update(): void {
    this.commander.want(this.wanted());
    this.followPhase();
  }

  private followPhase(): void {
    if (this.commander.phase === "on") return;
    this.silentTicks = 0;
    this.hasClock = false;
    if (this.offset === undefined) return;
    this.offset = undefined;
    this.update();
  }

  private tick(): boolean {
    const { commander } = this;
    commander.tick();
    if (commander.phase === "on" && ++this.silentTicks > SILENT_TICKS)
      commander.startOver(noBursts(this.choice.peer, this.hasClock));
    this.followPhase();
    if (this.offset === undefined) this.fillUpTo(this.slot + TIMESLOTS);
    return this.afterFrame !== undefined;
  }

  private receive(port: TrxPort, datagram: Uint8Array): void {
    if (port === "clock") this.hasClock ||= this.silentTicks > SILENT_TICKS / 2 && decodeClock(datagram) !== undefined;
    else if (port === "control") {
      const response = decodeResponse(datagram);
      if (response) this.commander.receive(response);
      this.followPhase();
    } else if (this.commander.phase === "on") {
      const report = decodeUplink(datagram);
      if (report) this.receiveSlot(report);
    }
  }

  private receiveSlot(report: UplinkSlot): void {
    const missing = modulo(TIMESLOTS * (report.fn - (this.offset ?? 0)) + report.tn - this.slot, HYPERFRAME_SLOTS);
    if (this.offset === undefined) {
      this.alignWith(report);
      this.commander.problem = undefined;
      this.scheduler.rampAgain();
    } else if (missing >= HYPERFRAME_SLOTS - MOST_FILLED_SLOTS) {
      // It was overtaken on the way, and has been counted as lost.
      return;
    } else if (missing > MOST_FILLED_SLOTS) {
      this.slots.lost += this.alignWith(report);
      this.scheduler.noteGap();
    } else {
      this.slots.lost += missing;
      this.fillUpTo(this.slot + missing);
    }
    this.silentTicks = 0;
    this.slots.received++;
    this.take(report);
  }

  /** Returns how many timeslots that skips. */
  private alignWith({ fn, tn }: UplinkSlot): number {
    const skipped = modulo(TIMESLOTS * fn + tn - this.slot, TIMESLOTS * COMMON_PERIOD);
    this.slot += skipped;
    this.offset = fn - this.frame;
    return skipped;
  }

  private fillUpTo(slot: number): void {
    while (this.slot < slot) this.take(undefined);
  }

  private take(report: UplinkSlot | undefined): void {
    const { frame, scheduler } = this;
    const tn = this.slot % TIMESLOTS;
    scheduler.receive(frame, tn, this.heard.of(report));
    if (tn === TIMESLOTS - 1) scheduler.transmit(frame + LEAD_FRAMES);
    this.slot++;
    if (tn < TIMESLOTS - 1) return;
    if (this.outgoing.length > 0) this.link.send(this.outgoing);
    this.outgoing = [];
    if (!this.afterFrame?.()) this.afterFrame = undefined;
  }
}
