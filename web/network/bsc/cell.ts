// The BSC's view of one cell: its RSL link, its channels, and who gets one.

import { CCCH, channelCode } from "../../../gsm/channel";
import { DecodeError } from "../../../gsm/codec/codec";
import { encodeBroadcast, type Layer3Message } from "../../../gsm/layer3/layer3";
import { range } from "../../../gsm/numbers";
import { Rsl, type RslMessage, type RslOf } from "../../../gsm/rsl/rsl";
import { MULTIFRAMES } from "../../../gsm/tdma/multiframe";
import type { CellPlan } from "../plan";
import type { BscContext } from "./context";
import type { OmlManager } from "./oml-manager";
import { RadioChannel } from "./radio-channel";
import { systemInformation } from "./system-information";

/** T3122: how long a phone that got no channel must wait, in seconds. */
const WAIT_AFTER_REJECT = 3;

export class Cell {
  readonly channels = new Map<number, RadioChannel>();

  constructor(
    readonly context: BscContext,
    readonly plan: CellPlan,
    private readonly objects: OmlManager,
    private readonly transmit: (payload: Uint8Array) => void,
  ) {
    for (const [tn, combination] of plan.timeslots.entries()) {
      const { kind, subs } = MULTIFRAMES[combination].dedicated ?? {};
      for (const sub of subs ?? [])
        if (kind) this.channels.set(channelCode({ kind, tn, sub }), new RadioChannel(this, { kind, tn, sub }));
    }
    for (const message of systemInformation(context.plan, plan)) this.send(message);
  }

  send(message: RslMessage): void {
    this.transmit(Rsl.encode(message));
  }

  sendOnAgch(message: Layer3Message): void {
    this.send({ type: "immediateAssignCommand", channel: CCCH, block: encodeBroadcast(message) });
  }

  receive(payload: Uint8Array): void {
    const message = Rsl.decode(payload);
    if (message instanceof DecodeError)
      this.context.reporter.note("warning", `Unreadable RSL message: ${message.message}.`);
    else if (message.type === "channelRequired") this.onChannelRequired(message);
    else if ("channel" in message && message.channel) this.channels.get(channelCode(message.channel))?.receive(message);
  }

  close(): void {
    for (const channel of this.channels.values()) channel.machine.fire("cellLost");
  }

  private onChannelRequired(request: RslOf<"channelRequired">): void {
    const free = [...this.channels.values()].find(
      ({ machine, channel }) => machine.state === "free" && this.objects.isTimeslotEnabled(channel.tn),
    );
    if (free) {
      free.machine.fire("seize", request);
      return;
    }
    // The message has room for four; one is repeated to fill it (TS 44.018 §9.1.20.2).
    const rejections = range(4).map(() => ({ reference: request.reference, wait: WAIT_AFTER_REJECT }));
    this.sendOnAgch({ type: "immediateAssignmentReject", features: 0, pageMode: "normal", rejections });
  }
}
