// A dedicated channel as RSL sees it (TS 48.058 §4.1, §4.7).

import { type Channel, channelName } from "../../gsm/channel";
import { rxLevel, rxQuality } from "../../gsm/levels";
import { Machine, type StateTable, stay, to } from "../../gsm/machine";
import { clamp } from "../../gsm/numbers";
import type { RslMessage } from "../../gsm/rsl/rsl";
import { reducedTime } from "../../gsm/tdma/time";
import type { ChannelSettings, SacchPeriod } from "../../worklets/interface/cell";
import type { CipherSetting, LinkEvent } from "../../worklets/interface/channel";
import type { BtsContext } from "./context";

type State = "idle" | "starting" | "active" | "stopping";

interface Events {
  activate: ChannelSettings;
  release: undefined;
  /** Its timeslot was stopped or set up anew. */
  timeslotLost: undefined;
  phyStarted: number;
  phyStopped: undefined;
  measured: SacchPeriod;
  link: LinkEvent;
  radioLinkFailed: undefined;
}

export const LOGICAL_CHANNEL: StateTable<State, Events, LogicalChannel> = {
  name: "Logical channel",
  spec: "TS 48.058 §4.1, §4.7",
  initial: "idle",
  states: {
    idle: { activate: to("starting", "startPhy"), release: stay("ackRelease") },
    starting: {
      phyStarted: to("active", "ackActivation"),
      release: to("stopping", "stopPhy"),
      timeslotLost: to("idle", "nackAsUnavailable"),
    },
    active: {
      measured: stay("reportMeasurement"),
      link: stay("passUp"),
      radioLinkFailed: stay("reportRadioLinkFailure"),
      release: to("stopping", "stopPhy"),
      timeslotLost: to("idle", "reportIntervention"),
    },
    stopping: { phyStopped: to("idle", "ackRelease") },
  },
  otherwise: { activate: stay("nackAsBusy") },
};

export class LogicalChannel {
  readonly machine: Machine<State, Events, LogicalChannel>;
  cipher?: CipherSetting["algorithm"];
  lastPeriod?: SacchPeriod;
  private results = 0;
  private readonly name: string;

  constructor(
    readonly channel: Channel,
    private readonly bts: BtsContext,
    private readonly send: (message: RslMessage) => void,
  ) {
    this.name = `${bts.name} · ${channelName(channel)}`;
    this.machine = new Machine(LOGICAL_CHANNEL, this, bts.trace.reporter(this.name).stateChanged);
  }

  /** The worker takes commands in order, so they need not wait until it has confirmed the activation. */
  get isUsable(): boolean {
    return this.machine.state === "starting" || this.machine.state === "active";
  }

  startPhy(settings: ChannelSettings): void {
    this.results = 0;
    this.cipher = settings.cipher?.algorithm;
    this.lastPeriod = undefined;
    this.bts.command({ type: "activate", channel: this.channel, settings });
  }

  stopPhy(): void {
    this.bts.command({ type: "release", channel: this.channel });
  }

  ackActivation(fn: number): void {
    this.send({ type: "channelActivationAck", channel: this.channel, time: reducedTime(fn) });
  }

  nackAsBusy(): void {
    this.send({ type: "channelActivationNack", channel: this.channel, cause: "channelAlreadyActive" });
  }

  nackAsUnavailable(): void {
    this.send({ type: "channelActivationNack", channel: this.channel, cause: "radioResourceNotAvailable" });
  }

  ackRelease(): void {
    this.send({ type: "rfChannelReleaseAck", channel: this.channel });
  }

  reportRadioLinkFailure(): void {
    this.send({ type: "connectionFailureIndication", channel: this.channel, cause: "radioLinkFailure" });
  }

  reportIntervention(): void {
    this.send({ type: "connectionFailureIndication", channel: this.channel, cause: "operatorIntervention" });
  }

  reportMeasurement(period: SacchPeriod): void {
    const { uplink, phone, report } = (this.lastPeriod = period);
    const level = rxLevel(uplink.level);
    const quality = rxQuality(uplink.bitErrorRatio);
    this.send({
      type: "measurementResult",
      channel: this.channel,
      number: this.results++ % 256,
      uplink: { downlinkDtx: false, levelFull: level, levelSub: level, qualityFull: quality, qualitySub: quality },
      // Every timeslot of the BCCH carrier goes out at full power (TS 45.008 §7.1).
      bsPower: { enhanced: false, fast: false, reduction: 0 },
      phone: phone && { ...phone, flags: 0 },
      report,
      timingOffset: uplink.delay === undefined ? undefined : clamp(Math.round(uplink.delay), -63, 192),
    });
  }

  passUp({ link: { sapi, onSacch }, indication }: LinkEvent): void {
    const { channel } = this;
    if (indication.type === "messageRefused") {
      this.bts.trace
        .reporter(this.name)
        .note("warning", `A message for SAPI ${sapi} was not sent: its link is down or full, or it is too long.`);
      this.send({
        type: "errorReport",
        cause: "resourceNotAvailable",
        channel,
        erroneous: indication.message.slice(0, 255),
      });
      return;
    }
    this.send({
      ...indication,
      channel,
      link: { channel: onSacch ? "sacch" : "main", notApplicable: false, priority: 0, sapi },
    });
  }
}
