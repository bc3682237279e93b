// A phone's RLC/MAC: which blocks are for it, and what it sends when (TS 44.060 §7 to §9). Time counts radio blocks.

import { DecodeError } from "../../../gsm/codec/codec";
import { decode } from "../../../gsm/codec/values";
import { DATA_PAYLOAD, isDummyBlock } from "../../../gsm/gprs/coding-schemes";
import { type Addressee, DownlinkControl, type DownlinkMessage, UplinkControl } from "../../../gsm/gprs/control";
import { type DownlinkData, downlinkData, withoutSpareBits } from "../../../gsm/gprs/data-block";
import { range } from "../../../gsm/numbers";
import { TIMESLOTS } from "../../../gsm/tdma/time";
import type {
  PacketAssignment,
  PacketIdentity,
  PacketNews,
  PacketOptions,
  PacketOrder,
} from "../../interface/phone-packets";
import { DownlinkFlow } from "./downlink-flow";
import { UplinkFlow } from "./uplink-flow";

const BLOCK_MS = 20;
/** T3164, T3166, T3182 and T3190 all run for five seconds. */
const PATIENCE_BLOCKS = 5000 / BLOCK_MS;
const USF_MASK = 7;

type MessageOf<Type> = Extract<DownlinkMessage, { type: Type }>;

/** A block that the network has reserved for an answer. */
interface Poll {
  readonly block: number;
  readonly tn: number;
  readonly answer: "control" | DownlinkFlow;
}

/** In a TIMESLOT_ALLOCATION (TS 44.060 §12.18). */
function timeslotBit(tn: number): number {
  return 0x80 >> tn;
}

export class MediumAccess {
  arfcn = 0;
  tsc = 0;
  timingAdvance = 0;
  options: PacketOptions = { countdown: 0, t3168: 0, t3192: 0, powerLevel: 0 };
  /** RXLEV and RXQUAL of the last block. */
  level = 0;
  quality = 0;

  private identity: PacketIdentity = { tlli: 0 };
  private now = 0;
  private uplink?: UplinkFlow;
  private downlink?: DownlinkFlow;
  private uplinkDeadline = Infinity;
  private downlinkDeadline = Infinity;
  private polls: Poll[] = [];
  /** By timeslot, the uplink block that its USF has last been given. */
  private readonly granted = new Float64Array(TIMESLOTS).fill(-1);
  /** The LLC frame that is being sent, and how its TBF was asked for. */
  private frame?: Uint8Array;
  private asked?: "onRach" | "inAck";

  constructor(private readonly emit: (news: PacketNews) => void) {}

  get isActive(): boolean {
    return this.uplink !== undefined || this.downlink !== undefined || this.polls.length > 0;
  }

  get needsAccess(): boolean {
    return this.asked === "onRach" && !this.uplink;
  }

  listensTo(tn: number): boolean {
    return this.uplink?.usfs[tn] !== undefined || ((this.downlink?.timeslots ?? 0) & timeslotBit(tn)) !== 0;
  }

  obey(order: PacketOrder): void {
    switch (order.what) {
      case "configure":
        this.identity = order.identity;
        this.options = order.options;
        return;
      case "send":
        this.frame = order.frame;
        return this.askOnRach();
      case "assign":
        return this.takeAssignment(order.assignment);
      case "stop":
        this.frame = undefined;
        return this.abort();
    }
  }

  /** The phone has left the packet channels. */
  abort(): void {
    this.downlink = undefined;
    this.polls = [];
    this.endUplink("failed");
  }

  /** Called as each block starts, whether or not there is a TBF. */
  advanceTo(block: number): void {
    this.now = block;
    if (this.polls.length > 0 && this.polls[0].block < block)
      this.polls = this.polls.filter((poll) => poll.block >= block);
    if (block > this.uplinkDeadline) this.endUplink("failed");
    if (!this.downlink || block <= this.downlinkDeadline) return;
    this.downlink = undefined;
    this.askOnRach();
  }

  /** The downlink block that has just ended. */
  receive(tn: number, block: Uint8Array): void {
    if (this.uplink?.usfs[tn] === (block[0] & USF_MASK)) this.granted[tn] = this.now + 1;
    if (isDummyBlock(block, false)) return;
    try {
      if (block[0] >> 6 === DATA_PAYLOAD) return this.receiveData(tn, decode(downlinkData, withoutSpareBits(block)));
    } catch (error) {
      if (error instanceof DecodeError) return;
      throw error;
    }
    const message = DownlinkControl.decode(block);
    if (!(message instanceof DecodeError) && this.receiveControl(message)) this.reserve(tn, message.poll, "control");
  }

  /** What to send in the uplink block that starts now. */
  blockFor(tn: number): Uint8Array | undefined {
    for (const poll of this.polls) if (poll.block === this.now && poll.tn === tn) return this.answer(poll);
    return this.granted[tn] === this.now ? this.uplink?.nextBlock() : undefined;
  }

  /** While a downlink TBF runs, the request goes in its next acknowledgement instead. */
  private askOnRach(): void {
    if (!this.frame || this.asked || (this.downlink && !this.downlink.isComplete)) return;
    this.asked = "onRach";
    this.emit({ what: "needsAccess" });
  }

  private takeAssignment({ arfcn, tn, tsc, tfi, timingAdvance, uplink }: PacketAssignment): void {
    // In a transfer, a phone is not listening for assignments on the CCCH.
    if (this.uplink || (uplink && !this.frame)) return;
    this.tune({ tsc, carrier: { arfcn } }, timingAdvance);
    if (!uplink) return this.startDownlink(tfi, timeslotBit(tn), false);
    this.downlink = undefined;
    this.startUplink(
      tfi,
      uplink.scheme,
      range(TIMESLOTS).map((slot) => (slot === tn ? uplink.usf : undefined)),
      this.identity.tlli,
    );
  }

  private tune(
    frequency: { tsc: number; carrier: { arfcn: number } } | undefined,
    timingAdvance: number | undefined,
  ): void {
    this.arfcn = frequency?.carrier.arfcn ?? this.arfcn;
    this.tsc = frequency?.tsc ?? this.tsc;
    this.timingAdvance = timingAdvance ?? this.timingAdvance;
  }

  private startUplink(tfi: number, scheme: number, usfs: (number | undefined)[], tlli?: number): void {
    if (!this.frame || this.uplink) return;
    this.uplink = new UplinkFlow(this.frame, { tfi, scheme, tlli, countdown: this.options.countdown }, usfs);
    this.uplinkDeadline = this.now + PATIENCE_BLOCKS;
  }

  private endUplink(what: "sent" | "failed"): void {
    if (this.frame) this.emit({ what });
    this.uplink = this.frame = this.asked = undefined;
    this.uplinkDeadline = Infinity;
  }

  /** An assignment that is repeated, or that only changes timeslots, leaves the flow as it is. */
  private startDownlink(tfi: number, timeslots: number, anew: boolean): void {
    if (this.downlink?.tfi === tfi && !this.downlink.isComplete && !anew) this.downlink.timeslots = timeslots;
    else this.downlink = new DownlinkFlow(tfi, timeslots);
    this.downlinkDeadline = this.now + PATIENCE_BLOCKS;
  }

  private receiveData(tn: number, block: DownlinkData): void {
    const { downlink } = this;
    if (downlink?.tfi !== block.tfi || (downlink.timeslots & timeslotBit(tn)) === 0) return;
    for (const frame of downlink.receive(block)) this.emit({ what: "received", frame });
    this.downlinkDeadline = this.now + PATIENCE_BLOCKS;
    this.reserve(tn, block.poll, downlink);
  }

  /** Returns whether it was for this phone. */
  private receiveControl(message: DownlinkMessage): boolean {
    if (message.type === "packetUplinkAck") return this.receiveAck(message);
    if (!("addressee" in message) || !this.isFor(message.addressee)) return false;
    this.tune(message.frequency, message.timingAdvance.value);
    if (message.type === "packetDownlinkAssignment") {
      const tfi = message.tfi ?? this.downlink?.tfi;
      if (tfi !== undefined) this.startDownlink(tfi, message.timeslots, message.startsAnew);
    } else if (message.allocation.tfi !== undefined) {
      const slots: ({ usf: number } | undefined)[] = message.allocation.timeslots.slots;
      this.startUplink(
        message.allocation.tfi,
        message.codingScheme,
        slots.map((slot) => slot?.usf),
      );
    }
    return true;
  }

  private receiveAck({ tfi, tlli, acknowledgement, timingAdvance }: MessageOf<"packetUplinkAck">): boolean {
    // A final one comes again if the answer to it was lost.
    if (this.uplink?.tfi !== tfi) return tlli !== undefined && this.isFor({ kind: "tlli", tlli });
    if (tlli !== undefined && !this.isFor({ kind: "tlli", tlli })) {
      this.endUplink("failed");
      return false;
    }
    this.tune(undefined, timingAdvance?.value);
    if (acknowledgement.final) this.endUplink("sent");
    else if (this.uplink.acknowledge(acknowledgement)) this.uplinkDeadline = this.now + PATIENCE_BLOCKS;
    return true;
  }

  private isFor(addressee: Addressee): boolean {
    if (addressee.kind === "tlli")
      return addressee.tlli === this.identity.tlli || addressee.tlli === this.identity.oldTlli;
    return addressee.tfi === (addressee.kind === "uplinkTfi" ? this.uplink : this.downlink)?.tfi;
  }

  private reserve(tn: number, blocksLater: number | undefined, answer: Poll["answer"]): void {
    if (blocksLater !== undefined) this.polls.push({ block: this.now + blocksLater, tn, answer });
  }

  private answer({ answer: flow }: Poll): Uint8Array {
    if (flow === "control") return UplinkControl.encode({ type: "packetControlAck", tlli: this.identity.tlli });
    const wanted = this.asked ? undefined : this.frame;
    if (wanted) {
      this.asked = "inAck";
      this.uplinkDeadline = this.now + this.options.t3168 / BLOCK_MS;
    }
    if (flow.isComplete && flow === this.downlink)
      this.downlinkDeadline = this.now + Math.max(this.options.t3192, wanted ? this.options.t3168 : 0) / BLOCK_MS;
    return UplinkControl.encode({
      type: "packetDownlinkAck",
      tfi: flow.tfi,
      acknowledgement: flow.acknowledgement,
      request: wanted && {
        throughputClass: 0,
        priority: 0,
        unacknowledged: false,
        isNoLlcAck: true,
        octets: wanted.length,
      },
      level: this.level,
      quality: this.quality,
      levelVariance: 0,
    });
  }
}
