// The BTS's end of the PCU interface. A PCU may come and go at any time, and so may the cell.

import { sameBytes } from "../../gsm/bytes";
import { DecodeError } from "../../gsm/codec/codec";
import { messageName } from "../../gsm/codec/protocol";
import { isPacketAccess, SCHEME_OCTETS } from "../../gsm/gprs/coding-schemes";
import { interfaceVersionOf, Pcu, PCU_INTERFACE_VERSION, type PcuMessage, type PcuOf } from "../../gsm/gprs/pcu";
import { BLOCK_OCTETS, decodeBroadcast, type Layer3Of } from "../../gsm/layer3/layer3";
import type { BcchType } from "../../gsm/tdma/broadcast-schedule";
import { pagingGroupOf, pagingLayout } from "../../gsm/tdma/paging";
import { frameNumber, framesIn } from "../../gsm/tdma/time";
import type { CellContext } from "../cell/context";
import type { GprsSettings, PacketCommand, PcuNews } from "../interface/packet";
import { CcchQueue } from "./ccch-queue";
import { describeCell } from "./cell-information";
import { PacketChannel } from "./packet-channel";
import type { PcuLink } from "./pcu-link";
import { Repeats } from "./repeats";

/** The system information that a PCU passes on to phones, each with the number that withdraws it. */
const SHARED_INFORMATION: Partial<Record<BcchType, number>> = { si1: 1, si2: 2, si3: 3, si13: 11 };
/** A block for the PCH comes behind the last digits of an IMSI. */
const IMSI_DIGITS = 3;
const LONGEST_HOLD = framesIn(1000);
const COMPLAINT_PERIOD = framesIn(10_000);
const UNMEASURED = {
  arfcn: 0,
  trx: 0,
  tn: 0,
  blockNumber: 0,
  level: 0,
  errorsPer10000: 0,
  quarterSymbolsLate: 0,
  quality: 0,
};

export class PcuAgent {
  private readonly channels: PacketChannel[] = [];
  private readonly ccch = new CcchQueue();
  private readonly repeats = new Repeats();
  private readonly broadcast = new Map<BcchType, Uint8Array>();
  private gprs?: GprsSettings;
  private si3?: Layer3Of<"systemInformation3">;
  private bsic = 0;
  /** The PCU that is there, if it can be spoken to. */
  private peer?: { readonly release: string; told?: PcuOf<"information">; hasAnswered?: boolean };
  private nextComplaint = 0;
  /** Ticks. A PCU that has hung uses them up once, and gets no more until it answers in time. */
  private patience = 0;

  constructor(
    private readonly cell: CellContext,
    private readonly link?: PcuLink,
  ) {
    link?.listen({ received: (primitive) => this.receive(primitive), closed: () => this.part() });
  }

  /** Whether a PCU is there and knows of the cell. */
  get isServing(): boolean {
    return this.peer?.told !== undefined;
  }

  /** At start-up, for every timeslot. */
  addChannel(cell: CellContext, trx: number, tn: number): PacketChannel {
    const channel = new PacketChannel(cell, trx, tn, (message) => this.send(message), this.repeats);
    this.channels.push(channel);
    return channel;
  }

  /** Whether the virtual air should stand still for a tick, because a block of the next frame is yet to come. */
  holdsUp(): boolean {
    if (!this.isServing || this.patience === 0) return false;
    for (let i = 0; i < this.channels.length; i++)
      if (this.channels[i].awaits(this.cell.frame + 1)) return this.patience-- > 0;
    return false;
  }

  obey(command: PacketCommand): void {
    if (command.type === "setGprs") {
      this.gprs = command.settings;
      this.inform();
    } else if (this.isServing) this.send({ ...command.request, type: "suspendRequest" });
  }

  /** The BSC has gone. */
  clear(): void {
    this.gprs = this.si3 = undefined;
    this.broadcast.clear();
    this.inform();
  }

  /** After a change to the carrier or to the channels' settings. */
  review(bsic = this.bsic): void {
    this.bsic = bsic;
    this.inform();
  }

  shareBroadcast(type: BcchType, block: Uint8Array | undefined): void {
    const withdrawal = SHARED_INFORMATION[type];
    if (withdrawal === undefined) return;
    if (block) this.broadcast.set(type, block);
    else this.broadcast.delete(type);
    if (this.isServing) this.sendBroadcast(block ?? Uint8Array.of(withdrawal));
    const message = type === "si3" && block ? decodeBroadcast(block) : undefined;
    if (!message || message instanceof DecodeError || message.type !== "systemInformation3") return;
    this.si3 = message;
    this.inform();
  }

  /** Returns whether this burst on the RACH was the PCU's to answer. */
  takeAccess(reference: number, fn: number, delay: number): boolean {
    if (!this.isServing || !isPacketAccess(reference)) return false;
    const quarterSymbolsLate = Math.max(0, Math.round(4 * delay));
    this.send({
      ...UNMEASURED,
      type: "accessIndication",
      sapi: "rach",
      reference,
      quarterSymbolsLate,
      fn,
      hasElevenBits: false,
    });
    return true;
  }

  /** The PCU starts a downlink transfer once it hears that its assignment has gone out. */
  takeCcchBlock(group: number, fn: number): Uint8Array | undefined {
    const entry = this.ccch.take(group, this.cell.frame);
    if (entry?.group !== undefined)
      this.send({ ...UNMEASURED, type: "dataConfirm", sapi: "pch", block: entry.block, fn });
    return entry?.block;
  }

  private inform(): void {
    const { peer, gprs, si3 } = this;
    if (!peer) return;
    const before = peer.told;
    peer.told = gprs && si3 && describeCell(gprs, si3, this.bsic, this.channels);
    if (!peer.told) {
      if (before) this.send({ ...before, active: false });
      return this.stopChannels();
    }
    if (!before || !sameBytes(Pcu.encode(before), Pcu.encode(peer.told))) this.send(peer.told);
    if (!before) for (const block of this.broadcast.values()) this.sendBroadcast(block);
  }

  private receive(primitive: Uint8Array): void {
    const message = Pcu.decode(primitive);
    if (!(message instanceof DecodeError) && message.type === "textIndication") {
      if (message.kind === "release") this.greet(message.text);
      else this.complain({ what: "alert", text: message.text });
      return;
    }
    if (!this.peer) return;
    this.peer.hasAnswered = true;
    const fault =
      message instanceof DecodeError ? `a primitive cannot be read: ${message.message}` : this.perform(message);
    if (fault) this.complain({ what: "unusable", text: fault });
  }

  /** Returns what is wrong with it. */
  private perform(message: PcuMessage): string | undefined {
    if (message.type === "container") return undefined;
    if (message.type !== "activationRequest" && message.type !== "dataRequest")
      return `only a BTS sends ${messageName(message.type)}`;
    if (message.type === "dataRequest" && (message.sapi === "agch" || message.sapi === "pch"))
      return this.queueForCcch(message);
    const channel = this.channels.find(({ trx, tn }) => trx === message.trx && tn === message.tn);
    if (!channel) return `there is no timeslot ${message.tn} on TRX ${message.trx}`;
    if (message.type === "activationRequest") {
      channel.isActivated = message.activate && this.isServing;
      return undefined;
    }
    const { sapi, block, fn } = message;
    if (sapi !== "pdtch" && sapi !== "ptcch") return `SAPI ${sapi} carries nothing on the downlink`;
    if (block.length > 0 && !SCHEME_OCTETS.includes(block.length))
      return `a block of ${block.length} octets is in none of CS-1 to CS-4`;
    if (channel.accept(fn, block)) this.patience = LONGEST_HOLD;
    if (channel.lateBlocks > 0 && this.complain({ what: "late", blocks: channel.lateBlocks })) channel.lateBlocks = 0;
    return undefined;
  }

  private queueForCcch({ sapi, block }: PcuOf<"dataRequest">): string | undefined {
    if (!this.si3) return undefined;
    const digits = sapi === "pch" ? String.fromCharCode(...block.subarray(0, IMSI_DIGITS)) : "";
    if (block.length !== digits.length + BLOCK_OCTETS || !/^\d*$/.test(digits))
      return `a block for the ${String(sapi).toUpperCase()} is malformed`;
    const group = digits ? pagingGroupOf(pagingLayout(this.si3.controlChannel), digits) : undefined;
    const entry = { block: block.subarray(digits.length), group, since: this.cell.frame };
    return this.ccch.add(entry) ? undefined : "the CCCH has no room for more of its blocks";
  }

  private greet(release: string): void {
    this.part();
    const version = interfaceVersionOf(release) ?? PCU_INTERFACE_VERSION;
    if (version !== PCU_INTERFACE_VERSION) return this.report({ what: "otherVersion", release, version });
    this.peer = { release };
    this.report({ what: "connected", release });
    this.inform();
  }

  private part(): void {
    if (!this.peer) return;
    const { release, told, hasAnswered } = this.peer;
    this.peer = undefined;
    this.stopChannels();
    this.report({ what: "gone", release, atOnce: told !== undefined && !hasAnswered });
  }

  private stopChannels(): void {
    this.ccch.clear();
    for (const channel of this.channels) channel.isActivated = false;
  }

  private sendBroadcast(block: Uint8Array): void {
    this.send({ ...UNMEASURED, type: "dataIndication", sapi: "bcch", block, fn: frameNumber(this.cell.frame) });
  }

  /** A fault can come with every block, so most go unreported. Returns whether this one was. */
  private complain(news: PcuNews): boolean {
    if (this.cell.frame < this.nextComplaint) return false;
    this.nextComplaint = this.cell.frame + COMPLAINT_PERIOD;
    this.report(news);
    return true;
  }

  private report(news: PcuNews): void {
    this.cell.emit({ type: "pcu", news });
  }

  private send(message: PcuMessage): void {
    this.link?.send(Pcu.encode(message));
  }
}
