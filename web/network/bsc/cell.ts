// The BSC's view of one cell: its RSL links, its channels, and who gets one.

import { CCCH, type Channel, channelCode, type ChannelKind } from "../../../gsm/channel";
import { DecodeError } from "../../../gsm/codec/codec";
import type { MobileIdentity } from "../../../gsm/layer3/identities";
import { encodeBroadcast, type Layer3Message } from "../../../gsm/layer3/layer3";
import { range } from "../../../gsm/numbers";
import { Rsl, type RslMessage, type RslOf } from "../../../gsm/rsl/rsl";
import { combinationsOf, isDynamic, type TimeslotKind } from "../../../gsm/tdma/dynamic";
import { channelsOf } from "../../../gsm/tdma/multiframe";
import { pagingGroupOf, pagingLayout } from "../../../gsm/tdma/paging";
import type { CellPlan } from "../plan";
import type { Bsc } from "./bsc";
import { DynamicSlot } from "./dynamic-slot";
import type { OmlManager } from "./oml-manager";
import { PhoneConnection } from "./phone-connection";
import { RadioChannel } from "./radio-channel";
import { cbchOf, controlChannelOf, systemInformation } from "./system-information";
import { arfcnsOf, timeslotsOf } from "./trx-plan";

/** T3122: how long a phone that got no channel must wait, in seconds. */
const WAIT_AFTER_REJECT = 3;

export class Cell {
  readonly cbch?: Channel;
  /** Those that hop come first, and then the later TRXs', since the BCCH carrier can never fall silent. */
  private readonly channels: readonly RadioChannel[];
  /** Only the first TRX has any. */
  private readonly dynamic = new Map<number, DynamicSlot>();

  constructor(
    readonly bsc: Bsc,
    readonly plan: CellPlan,
    private readonly objects: OmlManager,
    private readonly transmit: (trx: number, payload: Uint8Array) => void,
  ) {
    this.cbch = cbchOf(plan);
    this.channels = range(arfcnsOf(plan).length)
      .reverse()
      .flatMap((trx) => timeslotsOf(plan, trx).flatMap((kind, tn) => this.createChannels(trx, tn, kind)))
      .sort((a, b) => Number(!a.hopping) - Number(!b.hopping));
  }

  /** When a TRX's link has come up. */
  inform(trx: number): void {
    for (const message of systemInformation(this.bsc.context.plan, this.plan))
      if (trx === 0 || message.type === "sacchFilling") this.send(message, trx);
  }

  send(message: RslMessage, trx = 0): void {
    this.transmit(trx, Rsl.encode(message));
  }

  activate(message: RslOf<"channelActivation">, trx: number): void {
    const dynamic = this.dynamicSlot(trx, message.channel);
    if (dynamic) dynamic.activate(message);
    else this.send(message, trx);
  }

  /** OML may have enabled or disabled some. */
  followTimeslots(): void {
    for (const [tn, dynamic] of this.dynamic) {
      if (this.objects.isTimeslotEnabled(0, tn)) dynamic.review();
      else dynamic.machine.fire("disabled");
    }
  }

  sendOnAgch(message: Layer3Message): void {
    this.send({ type: "immediateAssignCommand", channel: CCCH, block: encodeBroadcast(message) });
  }

  page(imsi: string, identity: MobileIdentity): void {
    const group = pagingGroupOf(pagingLayout(controlChannelOf(this.bsc.context.plan, this.plan)), imsi);
    this.send({ type: "pagingCommand", channel: CCCH, group, identity });
  }

  /** A timeslot is taken from the packets only if no other will do. */
  freeChannel(...kinds: ChannelKind[]): RadioChannel | undefined {
    const free = this.channels.filter(
      ({ machine, channel, trx }) =>
        kinds.includes(channel.kind) && machine.state === "free" && this.objects.isTimeslotEnabled(trx, channel.tn),
    );
    const inUseAs = (tn: number): ChannelKind | undefined => this.dynamic.get(tn)?.kindInUse;
    return (
      free.find(({ channel, trx }) => !this.dynamicSlot(trx, channel)) ??
      free.find(({ channel }) => inUseAs(channel.tn) === channel.kind) ??
      free.find(({ channel }) => !inUseAs(channel.tn))
    );
  }

  receive(payload: Uint8Array, trx: number): void {
    const message = Rsl.decode(payload);
    if (message instanceof DecodeError)
      this.bsc.context.reporter.note("warning", `Unreadable RSL message: ${message.message}.`);
    else if (message.type === "channelRequired") this.onChannelRequired(message);
    else if ("channel" in message && message.channel) {
      const code = channelCode(message.channel);
      this.channels.find((radio) => radio.trx === trx && channelCode(radio.channel) === code)?.receive(message);
      this.dynamicSlot(trx, message.channel)?.receive(message, message.channel);
    }
  }

  close(): void {
    for (const channel of this.channels) channel.machine.fire("cellLost");
  }

  private createChannels(trx: number, tn: number, kind: TimeslotKind): RadioChannel[] {
    const channels = combinationsOf(kind)
      .flatMap((combination) => channelsOf(combination, tn))
      .map((channel) => new RadioChannel(this, channel, trx));
    if (isDynamic(kind)) this.dynamic.set(tn, new DynamicSlot(kind, tn, channels, (message) => this.send(message)));
    return channels;
  }

  private dynamicSlot(trx: number, { tn }: Channel): DynamicSlot | undefined {
    return trx === 0 ? this.dynamic.get(tn) : undefined;
  }

  private onChannelRequired(request: RslOf<"channelRequired">): void {
    const free = this.freeChannel("sdcch4", "sdcch8");
    if (free) return new PhoneConnection(this.bsc, free).assignImmediately(request);
    // The message has room for four; one is repeated to fill it (TS 44.018 §9.1.20.2).
    const rejections = range(4).map(() => ({ reference: request.reference, wait: WAIT_AFTER_REJECT }));
    this.sendOnAgch({ type: "immediateAssignmentReject", features: 0, pageMode: "normal", rejections });
  }
}
