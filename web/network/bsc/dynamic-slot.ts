// A dynamic timeslot as the BSC sees it: a PDCH whenever none of its dedicated channels is wanted.

import { type Channel, channelCode } from "../../../gsm/channel";
import { Machine, type StateTable, stay, to } from "../../../gsm/machine";
import type { RslMessage, RslOf } from "../../../gsm/rsl/rsl";
import type { DynamicStyle } from "../../../gsm/tdma/dynamic";
import type { RadioChannel } from "./radio-channel";

type State = "circuit" | "toPacket" | "packet" | "toCircuit";

interface Events {
  unused: undefined;
  wanted: undefined;
  entered: undefined;
  left: undefined;
  refused: undefined;
  disabled: undefined;
}

const DYNAMIC_SLOT: StateTable<State, Events, DynamicSlot> = {
  name: "Dynamic timeslot at the BSC",
  spec: "ip.access, Osmocom",
  initial: "circuit",
  states: {
    circuit: { unused: to("toPacket", "enterPdch"), wanted: stay("activateHeld") },
    toPacket: { entered: to("packet", "review"), refused: to("circuit", "activateHeld") },
    packet: { wanted: to("toCircuit", "leavePdch") },
    // If the BTS refuses to leave, it refuses the activations too, and so their owners hear of it.
    toCircuit: { left: to("circuit", "activateHeld", "review"), refused: to("packet", "activateHeld") },
  },
  otherwise: { disabled: to("circuit", "activateHeld") },
};

const ANSWERS: Partial<Record<RslMessage["type"], keyof Events>> = {
  pdchActivationAck: "entered",
  pdchActivationNack: "refused",
  pdchDeactivationAck: "left",
  pdchDeactivationNack: "refused",
  channelActivationAck: "entered",
  channelActivationNack: "refused",
  rfChannelReleaseAck: "left",
};

export class DynamicSlot {
  readonly machine: Machine<State, Events, DynamicSlot> = new Machine(DYNAMIC_SLOT, this);
  private readonly held = new Map<number, RslOf<"channelActivation">>();
  private readonly channel: Channel;

  constructor(
    private readonly style: DynamicStyle,
    tn: number,
    private readonly channels: readonly RadioChannel[],
    private readonly send: (message: RslMessage) => void,
  ) {
    this.channel = { kind: style === "osmocomDynamic" ? "pdch" : "tchF", tn, sub: 0 };
  }

  /** The kind of channel that it is in use for. */
  get kindInUse(): Channel["kind"] | undefined {
    return this.channels.find(({ machine }) => machine.state !== "free")?.channel.kind;
  }

  /** The activation waits until the timeslot is no PDCH. */
  activate(message: RslOf<"channelActivation">): void {
    this.held.set(channelCode(message.channel), message);
    this.machine.fire("wanted");
  }

  /** Takes every message about the timeslot, after its channel has. */
  receive({ type }: RslMessage, { kind }: Channel): void {
    const answer = ANSWERS[type];
    if (answer && (kind === "pdch" || type.startsWith("pdch"))) this.machine.fire(answer);
    else if (type === "rfChannelReleaseAck") this.review();
  }

  // The effects that the table names.

  review(): void {
    this.machine.fire(this.kindInUse ? "wanted" : "unused");
  }

  enterPdch(): void {
    const { channel } = this;
    this.send(
      this.style === "osmocomDynamic"
        ? { type: "channelActivation", channel, activation: { reactivation: false, purpose: "pdch" } }
        : { type: "pdchActivation", channel },
    );
  }

  leavePdch(): void {
    this.send({
      type: this.style === "osmocomDynamic" ? "rfChannelRelease" : "pdchDeactivation",
      channel: this.channel,
    });
  }

  /** Except those whose channels were given up meanwhile. */
  activateHeld(): void {
    for (const { channel, machine } of this.channels) {
      const activation = this.held.get(channelCode(channel));
      if (activation && machine.state === "activating") this.send(activation);
    }
    this.held.clear();
  }
}
