// A dedicated channel as RSL sees it (TS 48.058 §4).

import { type Channel, channelName } from "../../gsm/channel";
import { rxLevel, rxQuality } from "../../gsm/levels";
import { DATA_LINK } from "../../gsm/lapdm/states";
import { Machine, type StateTable, stay, to } from "../../gsm/machine";
import { clamp } from "../../gsm/numbers";
import type { RslCause } from "../../gsm/rsl/causes";
import type { RslMessage } from "../../gsm/rsl/rsl";
import { reducedTime } from "../../gsm/tdma/time";
import type {
  ChannelHappening,
  ChannelOrder,
  ChannelSettings,
  PhysicalContext,
  SacchPeriod,
} from "../../worklets/interface/cell";
import type { CipherSetting, LinkEvent } from "../../worklets/interface/channel";
import type { BtsContext } from "./context";
import { MediaConnection } from "./media-connection";
import { quoted } from "./rsl-refusal";

type State = "idle" | "starting" | "active" | "stopping";

interface Events {
  activate: ChannelSettings;
  release: undefined;
  /** Its timeslot was stopped or set up anew. */
  timeslotLost: undefined;
  phyStarted: number;
  phyStopped: undefined;
  modeChanged: undefined;
  measured: SacchPeriod;
  context: PhysicalContext;
  link: LinkEvent;
  handoverDetected: number;
  failed: RslCause;
}

const LOGICAL_CHANNEL: StateTable<State, Events, LogicalChannel> = {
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
      modeChanged: stay("ackModeChange"),
      measured: stay("reportMeasurement"),
      context: stay("confirmContext"),
      link: stay("passUp"),
      handoverDetected: stay("reportHandover"),
      failed: stay("reportFailure"),
      release: to("stopping", "stopPhy"),
      timeslotLost: to("idle", "reportIntervention"),
    },
    stopping: { phyStopped: to("idle", "ackRelease") },
  },
  otherwise: { activate: stay("nackAsBusy") },
};

/** In symbols (TS 48.058 §9.3.37). */
const TIMING_OFFSETS = [-63, 192] as const;

export class LogicalChannel {
  readonly machine: Machine<State, Events, LogicalChannel>;
  readonly media: MediaConnection;
  /** The last one that it was given. */
  cipher?: CipherSetting;
  private results = 0;
  private readonly name: string;

  constructor(
    readonly channel: Channel,
    private readonly bts: BtsContext,
    private readonly send: (message: RslMessage) => void,
  ) {
    this.name = `${bts.name} · ${channelName(channel)}`;
    this.machine = new Machine(LOGICAL_CHANNEL, this, bts.trace.reporter(this.name).stateChanged);
    this.media = new MediaConnection(channel, bts, send, this.name);
  }

  /** The worker takes commands in order, so they need not wait until it has confirmed the activation. */
  get isUsable(): boolean {
    return this.machine.state === "starting" || this.machine.state === "active";
  }

  order(order: ChannelOrder): void {
    this.bts.command({ ...order, channel: this.channel });
  }

  onEvent(event: ChannelHappening): void {
    const { machine, media } = this;
    switch (event.type) {
      case "activated":
        return machine.fire("phyStarted", event.fn);
      case "released":
        return machine.fire("phyStopped");
      case "modeChanged":
        return machine.fire("modeChanged");
      case "measured":
        return machine.fire("measured", event.period);
      case "context":
        return machine.fire("context", event);
      case "link":
        return machine.fire("link", event);
      case "linkState":
        return this.bts.trace
          .reporter(`${this.name}, SAPI ${event.sapi}`)
          .stateChanged({ ...event.change, chart: DATA_LINK });
      case "handoverDetected":
        return machine.fire("handoverDetected", event.delay);
      case "radioLinkFailed":
        return machine.fire("failed", "radioLinkFailure");
      case "handoverFailed":
        return machine.fire("failed", "handoverAccessFailure");
      case "mediaOpened":
        return media.machine.fire("opened", event.local);
      case "mediaChanged":
        return media.machine.fire(event.done ? "accepted" : "refused");
      case "mediaClosed":
        return media.machine.fire("portClosed", {
          statistics: event.statistics,
          cause: this.isUsable ? "terrestrialChannelFailure" : "normal",
        });
    }
  }

  // The effects that the table names.

  startPhy(settings: ChannelSettings): void {
    this.results = 0;
    this.cipher = settings.cipher;
    this.order({ type: "activate", settings });
  }

  stopPhy(): void {
    this.order({ type: "release" });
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

  ackModeChange(): void {
    this.send({ type: "modeModifyAck", channel: this.channel });
  }

  reportHandover(accessDelay: number): void {
    this.send({ type: "handoverDetection", channel: this.channel, accessDelay });
  }

  reportFailure(cause: RslCause): void {
    this.send({ type: "connectionFailureIndication", channel: this.channel, cause });
  }

  reportIntervention(): void {
    this.reportFailure("operatorIntervention");
  }

  confirmContext({ reductionDb, powerLevel, timingAdvance }: PhysicalContext): void {
    const powers = { bsPower: bsPower(reductionDb), msPower: { fast: false, level: powerLevel } };
    this.send({ type: "physicalContextConfirm", channel: this.channel, ...powers, timingAdvance });
  }

  reportMeasurement({ uplink: { full, sub, delay }, phone, report, reductionDb, downlinkDtx }: SacchPeriod): void {
    this.send({
      type: "measurementResult",
      channel: this.channel,
      number: this.results++ % 256,
      uplink: {
        downlinkDtx,
        levelFull: rxLevel(full.level),
        levelSub: rxLevel(sub.level),
        qualityFull: rxQuality(full.bitErrorRatio),
        qualitySub: rxQuality(sub.bitErrorRatio),
      },
      bsPower: bsPower(reductionDb),
      phone: phone && { ...phone, flags: 0 },
      report,
      timingOffset: delay === undefined ? undefined : clamp(Math.round(delay), ...TIMING_OFFSETS),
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
        erroneous: quoted(indication.message),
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

/** RSL counts in steps of 2 dB, and a loop's steps may be odd. */
function bsPower(reductionDb: number): { enhanced: boolean; fast: boolean; reduction: number } {
  return { enhanced: false, fast: false, reduction: 2 * Math.round(reductionDb / 2) };
}
