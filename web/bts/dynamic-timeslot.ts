// A timeslot that the BSC switches between circuits and packets. ip.access does that with PDCH ACTIVATION and
// DEACTIVATION; Osmocom activates and releases a channel of the kind PDCH. They differ only in their messages.

import type { Channel } from "../../gsm/channel";
import { Machine, type StateTable, stay, to } from "../../gsm/machine";
import type { RslMessage, RslOf } from "../../gsm/rsl/rsl";
import { combinationsOf, type DynamicStyle } from "../../gsm/tdma/dynamic";
import type { Combination } from "../../gsm/tdma/multiframe";
import { reducedTime } from "../../gsm/tdma/time";
import type { TimeslotSettings } from "../../worklets/interface/cell";
import type { BtsContext } from "./context";
import { RslRefusal } from "./rsl-refusal";

type State = "circuit" | "toPacket" | "packet" | "toCircuit";

interface Events {
  enterPdch: undefined;
  leavePdch: undefined;
  /** With the first frame of the new combination. */
  switched: number;
  /** OML stopped it, or set it up anew. */
  reset: undefined;
}

const DYNAMIC_TIMESLOT: StateTable<State, Events, DynamicTimeslot> = {
  name: "Dynamic timeslot",
  spec: "ip.access, Osmocom",
  initial: "circuit",
  states: {
    circuit: { enterPdch: to("toPacket", "switchOver"), leavePdch: stay("ackLeaving") },
    toPacket: { switched: to("packet", "noteFrame", "ackEntering"), reset: to("circuit", "nackEntering") },
    packet: { leavePdch: to("toCircuit", "switchOver"), enterPdch: stay("ackEntering"), reset: to("circuit") },
    toCircuit: { switched: to("circuit", "ackLeaving"), reset: to("circuit", "ackLeaving") },
  },
};

export type SwitchRequest = RslOf<"pdchActivation" | "pdchDeactivation" | "channelActivation" | "rfChannelRelease">;

const DIALECTS = {
  ipAccessDynamic: { kind: "tchF", enter: "pdchActivation", leave: "pdchDeactivation" },
  osmocomDynamic: { kind: "pdch", enter: "channelActivation", leave: "rfChannelRelease" },
} as const;

export class DynamicTimeslot {
  readonly machine: Machine<State, Events, DynamicTimeslot>;
  /** What it is when it is no PDCH. */
  private circuit: Combination;
  private readonly channel: Channel;
  private since = 0;

  constructor(
    readonly style: DynamicStyle,
    private readonly tn: number,
    private readonly tsc: number,
    private readonly bts: BtsContext,
    private readonly send: (message: RslMessage) => void,
  ) {
    this.machine = new Machine(DYNAMIC_TIMESLOT, this, bts.trace.reporter(`${bts.name} · TS${tn}`).stateChanged);
    [this.circuit] = combinationsOf(style);
    this.channel = { kind: DIALECTS[style].kind, tn, sub: 0 };
  }

  get settings(): TimeslotSettings {
    const { state } = this.machine;
    return { combination: state === "toPacket" || state === "packet" ? "pdch" : this.circuit, tsc: this.tsc };
  }

  /** `isBusy`: whether any of its dedicated channels is in use. */
  request({ type, channel }: SwitchRequest, isBusy: boolean): void {
    const { kind, enter, leave } = DIALECTS[this.style];
    if (channel.kind !== kind || (type !== enter && type !== leave))
      throw new RslRefusal("serviceNotAvailable", `timeslot ${this.tn} is dynamic in the other style`);
    if (type === enter && isBusy) throw new RslRefusal("channelAlreadyActive", `timeslot ${this.tn} is in use`);
    const event = type === enter ? "enterPdch" : "leavePdch";
    if (!this.machine.expects(event))
      throw new RslRefusal("messageSequenceError", `timeslot ${this.tn} is still being switched`);
    this.machine.fire(event);
  }

  /** What it would have to be for this dedicated channel to be activated, if it can be that now. */
  settingsFor({ kind }: Channel, isBusy: boolean): TimeslotSettings | undefined {
    if (this.machine.state !== "circuit") return undefined;
    const combination = isBusy ? this.circuit : combinationsOf(this.style).find((offered) => offered === kind);
    return combination && { combination, tsc: this.tsc };
  }

  /** The worker takes commands in order, so the activation that follows need not wait. */
  become({ combination }: TimeslotSettings): void {
    if (combination === this.circuit) return;
    this.circuit = combination;
    this.bts.command({ type: "setTimeslot", tn: this.tn, settings: this.settings });
  }

  // The effects that the table names.

  switchOver(): void {
    this.bts.command({ type: "switchTimeslot", tn: this.tn, settings: this.settings });
  }

  noteFrame(fn: number): void {
    this.since = fn;
  }

  ackEntering(): void {
    this.send({ type: `${DIALECTS[this.style].enter}Ack`, channel: this.channel, time: reducedTime(this.since) });
  }

  nackEntering(): void {
    this.send({ type: `${DIALECTS[this.style].enter}Nack`, channel: this.channel, cause: "radioResourceNotAvailable" });
  }

  ackLeaving(): void {
    this.send({ type: `${DIALECTS[this.style].leave}Ack`, channel: this.channel });
  }
}
