// The TDMA scheduler of one TRX: for each timeslot of each frame it looks up the logical
// channel, and hands it what was heard or asks it for a burst.

import type { CellChannel, Channel } from "../../gsm/channel";
import { range } from "../../gsm/numbers";
import {
  cbchChannel,
  channelsOf,
  frameUse,
  isDedicated,
  type Multiframe,
  MULTIFRAMES,
} from "../../gsm/tdma/multiframe";
import { frameNumber, TIMESLOTS } from "../../gsm/tdma/time";
import type { CarrierSettings, CellCommand, CellEvent, ChannelCommand, TimeslotSettings } from "../interface/cell";
import type { ProbeWriter } from "../interface/probe";
import type { MediaNetwork } from "../media/media-network";
import type { PacketChannel } from "../packet/packet-channel";
import { PcuAgent } from "../packet/pcu-agent";
import type { PcuLink } from "../packet/pcu-link";
import type { HeardSlot } from "../phy/heard-slot";
import { Modem } from "../phy/modem";
import type { Bytes, Phy } from "../phy/phy";
import type { BurstRadio, BurstScheduler } from "../radio/burst-radio";
import { CommonChannels } from "./common-channels";
import type { CellContext } from "./context";
import { DedicatedChannel } from "./dedicated-channel";
import { PowerRamp } from "./power-ramp";
import { SacchFilling } from "./sacch-filling";

const MOST_SUB_CHANNELS = 8;
/** TS 45.008 §7.1: phones set their gain for the BCCH on the timeslot before it. */
const MOST_REDUCTION_BEFORE_BCCH_DB = 2;

interface Timeslot {
  running?: TimeslotSettings & { readonly multiframe: Multiframe; readonly cbch: Channel };
  readonly channels: readonly DedicatedChannel[];
  readonly packets: PacketChannel;
}

export class Transceiver implements BurstScheduler, CellContext {
  readonly modem: Modem;
  readonly fullScaleDbm: number;
  readonly sacchFilling = new SacchFilling();
  readonly pcu: PcuAgent;
  frame = 0;

  /** The first TRX has the BCCH carrier. */
  private readonly trx: number;
  private readonly common: CommonChannels;
  private readonly timeslots: readonly Timeslot[];
  private readonly ramp: PowerRamp;
  private settings?: CarrierSettings;
  private carrierReductionDb = 0;

  /** It adds itself to its cell's `trxs`. They share the first one's common channels and PCU. */
  constructor(
    readonly phy: Phy,
    private readonly radio: BurstRadio,
    readonly media: MediaNetwork,
    readonly probe: ProbeWriter,
    readonly emit: (event: CellEvent) => void,
    private readonly trxs: Transceiver[],
    pcuLink?: PcuLink,
  ) {
    this.modem = new Modem(phy);
    this.fullScaleDbm = radio.fullScaleDbm;
    const first = trxs.at(0);
    this.trx = trxs.push(this) - 1;
    this.common = first?.common ?? new CommonChannels(this);
    this.pcu = first?.pcu ?? new PcuAgent(this, pcuLink);
    this.timeslots = range(TIMESLOTS).map((tn) => ({
      packets: this.pcu.addChannel(this, this.trx, tn),
      channels: range(MOST_SUB_CHANNELS).map(() => new DedicatedChannel(this)),
    }));
    this.ramp = new PowerRamp(radio);
    radio.start(this);
  }

  receive(frame: number, tn: number, slot: HeardSlot): void {
    const { settings } = this;
    const { running, channels, packets } = this.timeslots[tn];
    if (!settings || !running) return;
    const use = frameUse(running.multiframe.uplink, frame);
    const heard =
      use.channel === "rach"
        ? this.common.receiveAccess(frame, slot, settings)
        : isDedicated(use)
          ? channels[use.sub].receive(use, frame, slot)
          : packets.receive(use, frame, slot);
    if (heard) this.probe.burst(frame, tn, true);
  }

  transmit(frame: number): void {
    const { settings } = this;
    this.frame = frame;
    if (!settings) return;
    this.ramp.step(frame);
    for (let tn = 0; tn < TIMESLOTS; tn++) this.transmitSlot(tn, settings);
    if (this.trx === 0 && frame % settings.loadPeriod === 0) this.common.reportLoad();
    if (frame % settings.interferencePeriod === 0) this.reportInterference();
  }

  noteGap(): void {
    this.emit({ type: "fellBehind" });
  }

  rampAgain(): void {
    this.ramp.restart();
  }

  obey(command: CellCommand): void {
    switch (command.type) {
      case "reset":
        this.pcu.clear();
        for (const trx of this.trxs) trx.clear();
        this.common.clear();
        return this.emit({ type: "wasReset" });
      case "setCarrier":
        this.setCarrier(command.settings);
        return this.emit({ type: "carrierSet", onAir: command.settings !== undefined });
      case "setTimeslot":
        this.setTimeslot(command.tn, command.settings);
        return this.emit({ type: "timeslotSet", tn: command.tn, running: command.settings !== undefined });
      case "switchTimeslot":
        this.setTimeslot(command.tn, command.settings);
        return this.emit({ type: "timeslotSwitched", tn: command.tn, fn: frameNumber(this.frame + 1) });
      case "setGprs":
      case "suspendGprs":
        return this.pcu.obey(command);
      case "reduceCarrier":
        this.carrierReductionDb = command.reductionDb;
        return;
      case "setSacchFilling":
        return this.sacchFilling.set(command.infoType, command.message);
      default:
        return "channel" in command ? this.obeyOnChannel(command) : this.common.obey(command);
    }
  }

  /** Phones measure the BCCH carrier at any time, so it is lowered only as far as the BSC has allowed (TS 45.008 §7.1). */
  allowedReductionDb(tn: number): number {
    if (this.trx > 0) return Infinity;
    if (tn === 0) return 0;
    return Math.min(this.carrierReductionDb, tn === TIMESLOTS - 1 ? MOST_REDUCTION_BEFORE_BCCH_DB : Infinity);
  }

  isActive({ kind, tn, sub, trx = this.trx }: CellChannel): boolean {
    return this.trxs[trx].timeslots[tn].channels[sub].channel?.kind === kind;
  }

  expectAccessBursts(channel: Channel, expected: boolean): void {
    this.radio.expectAccessBursts?.(channel, expected);
  }

  private transmitSlot(tn: number, { bsic }: CarrierSettings): void {
    const { frame, modem } = this;
    const { running, channels, packets } = this.timeslots[tn];
    const use = running && frameUse(running.multiframe.downlink, frame);
    let reductionDb = this.allowedReductionDb(tn);
    let burst: Bytes | undefined;
    if (use && isDedicated(use)) {
      burst = channels[use.sub].transmit(use, frame);
      if (burst) reductionDb = channels[use.sub].reductionDb;
    } else if (running && use?.channel === "cbch") {
      burst = this.common.transmitBroadcast(use, frame, running.cbch, running.tsc);
      reductionDb = 0;
    } else if (use && packets.settings) {
      burst = packets.transmit(use, frame);
      if (burst) reductionDb = 0;
    } else if (use && use.channel !== "idle") burst = this.common.transmit(use, frame, bsic);

    if (burst) this.probe.burst(frame, tn, false);
    // The BCCH carrier never falls silent (TS 45.002 §6.5.1), even while its own burst hops away.
    if (this.trx === 0 && (!burst || running?.hopping))
      this.radio.send(tn, modem.dummyBurst, burst ? this.allowedReductionDb(tn) : reductionDb, true);
    if (burst) this.radio.send(tn, burst, reductionDb);
  }

  private clear(): void {
    this.setCarrier(undefined);
    for (const tn of range(TIMESLOTS)) this.setTimeslot(tn, undefined);
    this.sacchFilling.clear();
    this.carrierReductionDb = 0;
  }

  private reportInterference(): void {
    const levels = this.timeslots.flatMap(({ running, channels }, tn) =>
      (running ? channelsOf(running.combination, tn) : []).flatMap((channel) => {
        const level = channels[channel.sub].interference.take();
        return level === undefined || this.isActive(channel) ? [] : [{ channel, level }];
      }),
    );
    this.emit({ type: "interference", levels });
  }

  private setCarrier(settings: CarrierSettings | undefined): void {
    this.settings = settings;
    this.ramp.aimAt(settings);
    this.reviewPacketChannels();
  }

  private setTimeslot(tn: number, settings: TimeslotSettings | undefined): void {
    const timeslot = this.timeslots[tn];
    timeslot.running = settings && {
      ...settings,
      cbch: cbchChannel(tn),
      multiframe: MULTIFRAMES[settings.combination][tn],
    };
    for (const channel of timeslot.channels) channel.close();
    this.radio.expectTimeslot?.(tn, settings);
    this.reviewPacketChannels();
  }

  private reviewPacketChannels(): void {
    const { settings } = this;
    for (const { running, packets } of this.timeslots) {
      const isPdch = settings && running?.combination === "pdch";
      packets.settings = isPdch ? { arfcn: settings.carrier.arfcn, bsic: settings.bsic, tsc: running.tsc } : undefined;
    }
    this.pcu.review(settings?.bsic);
  }

  private obeyOnChannel(command: ChannelCommand): void {
    const { channel } = command;
    const dedicated = this.timeslots[channel.tn].channels[channel.sub];
    if (command.type === "activate") {
      dedicated.activate(channel, command.settings);
      this.emit({ type: "activated", channel, fn: frameNumber(this.frame + 1) });
    } else if (command.type === "release") {
      dedicated.close();
      this.emit({ type: "released", channel });
    } else dedicated.obey(command);
  }
}
