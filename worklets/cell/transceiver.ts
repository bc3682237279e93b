// The TDMA scheduler of one carrier: for each timeslot of each frame it looks up the logical
// channel, and hands it the samples or asks it for a burst.

import { range } from "../../gsm/numbers";
import { type FrameUse, frameUse, type Multiframe, MULTIFRAMES } from "../../gsm/tdma/multiframe";
import { frameNumber, TIMESLOTS, UPLINK_LAG_SLOTS } from "../../gsm/tdma/time";
import type { CarrierSettings, CellCommand, CellEvent, ChannelCommand, TimeslotSettings } from "../interface/cell";
import type { ProbeWriter } from "../interface/probe";
import { IqWindow } from "../phy/iq-window";
import { Modem } from "../phy/modem";
import type { Bytes, Phy } from "../phy/phy";
import { FRAME_SAMPLES, FULL_POWER_AMPLITUDE, SLOT_SAMPLES } from "../phy/sampling";
import type { IqBlock, Processor, Radio } from "../radio/radio";
import { CommonChannels } from "./common-channels";
import type { CellContext } from "./context";
import { DedicatedChannel } from "./dedicated-channel";
import { SacchFilling } from "./sacch-filling";

const MOST_SUB_CHANNELS = 8;

interface Timeslot {
  multiframe?: Multiframe;
  readonly channels: readonly DedicatedChannel[];
}

export class Transceiver implements Processor {
  private readonly cell: CellContext;
  private readonly common: CommonChannels;
  private readonly timeslots: readonly Timeslot[];
  /** A burst may straddle two blocks. */
  private readonly uplink: IqWindow;
  private settings?: CarrierSettings;
  private nextFrame = 0;

  constructor(
    phy: Phy,
    private readonly radio: Radio,
    probe: ProbeWriter,
    emit: (event: CellEvent) => void,
  ) {
    this.cell = {
      phy,
      probe,
      emit,
      modem: new Modem(phy),
      fullScaleDbm: radio.fullScaleDbm,
      sacchFilling: new SacchFilling(),
    };
    this.common = new CommonChannels(this.cell);
    this.timeslots = range(TIMESLOTS).map(() => ({
      channels: range(MOST_SUB_CHANNELS).map(() => new DedicatedChannel(this.cell)),
    }));
    this.uplink = new IqWindow(phy, 2);
    radio.start(this);
  }

  process(received: IqBlock, transmit: IqBlock): void {
    const frame = transmit.sampleCount / FRAME_SAMPLES;
    this.nextFrame = frame + 1;
    if (!this.settings) {
      transmit.samples.fill(0);
      return;
    }
    this.receive(received, this.settings);
    for (let tn = 0; tn < TIMESLOTS; tn++) {
      const burst = this.burstToSend(frame, tn, this.settings);
      if (burst) this.cell.probe.burst(frame, tn, false);
      // The BCCH carrier never falls silent, so that phones can measure it at any time (TS 45.002 §6.5.1).
      this.cell.modem.modulate(
        transmit.samples,
        tn * SLOT_SAMPLES,
        burst ?? this.cell.modem.dummyBurst,
        FULL_POWER_AMPLITUDE,
      );
    }
  }

  obey(command: CellCommand): void {
    switch (command.type) {
      case "reset":
        this.setCarrier(undefined);
        for (const tn of range(TIMESLOTS)) this.setTimeslot(tn, undefined);
        this.common.clear();
        this.cell.sacchFilling.clear();
        this.cell.emit({ type: "wasReset" });
        break;
      case "setCarrier":
        this.setCarrier(command.settings);
        this.cell.emit({ type: "carrierSet", onAir: command.settings !== undefined });
        break;
      case "setTimeslot":
        this.setTimeslot(command.tn, command.settings);
        this.cell.emit({ type: "timeslotSet", tn: command.tn, running: command.settings !== undefined });
        break;
      case "setBcch":
        this.common.bcch.set(command.infoType, command.blocks);
        break;
      case "setSacchFilling":
        this.cell.sacchFilling.set(command.infoType, command.message);
        break;
      case "grantAccess":
        this.common.grants.add(command.block, this.nextFrame);
        break;
      default:
        this.obeyOnChannel(command);
    }
  }

  private receive(block: IqBlock, settings: CarrierSettings): void {
    if (block.sampleCount !== this.uplink.end) this.uplink.restart(block.sampleCount);
    this.uplink.slide(block.samples);
    // The block's last timeslot waits for the next block, since the receiver reads a little beyond it.
    const first = block.sampleCount / SLOT_SAMPLES - UPLINK_LAG_SLOTS - 1;
    for (let slot = Math.max(0, first); slot < first + TIMESLOTS; slot++) {
      const frame = Math.floor(slot / TIMESLOTS);
      const tn = slot % TIMESLOTS;
      const { multiframe, channels } = this.timeslots[tn];
      if (!multiframe) continue;
      const use = frameUse(multiframe.uplink, frameNumber(frame));
      const start = (slot + UPLINK_LAG_SLOTS) * SLOT_SAMPLES - this.uplink.start;
      const heard =
        use.channel === "rach"
          ? this.common.receiveAccess(frame, this.uplink.samples, start, settings)
          : isDedicated(use) && channels[use.sub].receive(use, frame, this.uplink.samples, start);
      if (heard) this.cell.probe.burst(frame, tn, true);
    }
  }

  private burstToSend(frame: number, tn: number, { bsic }: CarrierSettings): Bytes | undefined {
    const { multiframe, channels } = this.timeslots[tn];
    if (!multiframe) return undefined;
    const use = frameUse(multiframe.downlink, frameNumber(frame));
    if (isDedicated(use)) return channels[use.sub].transmit(use, frame);
    return use.channel === "idle" || use.channel === "cbch" ? undefined : this.common.transmit(use, frame, bsic);
  }

  private setCarrier(settings: CarrierSettings | undefined): void {
    this.settings = settings;
    if (settings) this.radio.goOnAir(settings.carrier, settings.powerReductionDb);
    else this.radio.goOffAir();
  }

  private setTimeslot(tn: number, settings: TimeslotSettings | undefined): void {
    const timeslot = this.timeslots[tn];
    timeslot.multiframe = settings && MULTIFRAMES[settings.combination];
    for (const channel of timeslot.channels) channel.close();
  }

  private obeyOnChannel(command: ChannelCommand): void {
    const { channel } = command;
    const { channels } = this.timeslots[channel.tn];
    if (command.type === "activate") {
      channels[channel.sub].activate(channel, command.settings);
      this.cell.emit({ type: "activated", channel, fn: frameNumber(this.nextFrame) });
    } else if (command.type === "release") {
      channels[channel.sub].close();
      this.cell.emit({ type: "released", channel });
    } else channels[channel.sub].obey(command);
  }
}

function isDedicated({ channel }: FrameUse): boolean {
  return channel === "sdcch" || channel === "sacch";
}
