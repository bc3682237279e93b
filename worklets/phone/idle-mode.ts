// A phone that has no dedicated channel: it reads the BCCH, CCCH and CBCH, asks for access, and may transfer packets.

import { sameBytes } from "../../gsm/bytes";
import type { Channel } from "../../gsm/channel";
import { isPacketAccess } from "../../gsm/gprs/coding-schemes";
import { EMPTY_PAGING } from "../../gsm/layer3/layer3";
import { NULL_BLOCK } from "../../gsm/sms/broadcast";
import { frameUse, type Multiframe, multiframeOf, MULTIFRAMES } from "../../gsm/tdma/multiframe";
import { colourCode } from "../../gsm/tdma/sync";
import { frameNumber } from "../../gsm/tdma/time";
import { BlockReader } from "../channel/block-reader";
import type { PhoneCommand } from "../interface/phone";
import type { PacketOrder } from "../interface/phone-packets";
import type { Downlink } from "../phy/downlink";
import type { PhoneContext } from "./context";
import type { KnownCell } from "./known-cells";
import { PacketModem } from "./packet/packet-modem";
import { TRANSMIT_LEAD } from "./transmitter";
import { Tuner } from "./tuner";

type Layout = Omit<Extract<PhoneCommand, { type: "camp" }>, "type">;

interface Access {
  readonly ra: number;
  readonly powerLevel: number;
  skipSlots: number;
}

interface Cbch {
  readonly channel: Channel;
  readonly tsc: number;
  readonly tuner: Tuner;
}

/** Until the system information says otherwise, only the blocks that every cell has are read. */
export const UNKNOWN_LAYOUT: Layout = { combined: true };

export class IdleMode {
  private beacon: Multiframe = MULTIFRAMES.ccchSdcch4[0];
  private cbch?: Cbch;
  private access?: Access;

  private readonly beaconReader: BlockReader;
  private readonly cbchReader: BlockReader;
  private readonly packets: PacketModem;

  constructor(private readonly phone: PhoneContext) {
    this.beaconReader = new BlockReader(phone.phy, phone.modem);
    this.cbchReader = new BlockReader(phone.phy, phone.modem);
    this.packets = new PacketModem(phone);
  }

  enter({ carrier }: KnownCell, { combined, cbch }: Layout): void {
    this.beacon = MULTIFRAMES[combined ? "ccchSdcch4" : "ccch"][0];
    this.cbch = cbch && { channel: cbch.channel, tsc: cbch.tsc, tuner: new Tuner(cbch.tuning, carrier) };
  }

  leave(): void {
    this.access = undefined;
    this.packets.mac.abort();
    this.beaconReader.abandon();
    this.cbchReader.abandon();
  }

  requestAccess({ ra, powerLevel, skipSlots }: Access): void {
    this.access = { ra, powerLevel, skipSlots };
  }

  orderPackets(order: PacketOrder): void {
    const { mac } = this.packets;
    mac.obey(order);
    if (this.access && isPacketAccess(this.access.ra) && !mac.needsAccess) this.access = undefined;
  }

  /** Returns false if the cell has gone. */
  runFrame(cell: KnownCell): boolean {
    const { downlink } = cell;
    this.readBeacon(downlink);
    if (this.cbch) this.readCbch(downlink, this.cbch);
    if (downlink.state !== "locked") return false;

    const frame = downlink.frame + TRANSMIT_LEAD;
    this.packets.process(cell, frame);
    if (this.access) this.tryAccess(cell, this.access, frame);
    return true;
  }

  private readBeacon(downlink: Downlink): void {
    const { beaconReader: reader } = this;
    const use = frameUse(this.beacon.downlink, downlink.frame);
    downlink.follow(use);
    if (use.channel !== "bcch" && use.channel !== "ccch") return;
    if (reader.read(downlink, use, 0, colourCode(downlink.bsic)) && !sameBytes(reader.block, EMPTY_PAGING))
      this.report(use.channel, reader, use.sub);
  }

  private readCbch(downlink: Downlink, { channel, tsc, tuner }: Cbch): void {
    const { cbchReader: reader } = this;
    const use = frameUse(multiframeOf(channel).downlink, downlink.frame);
    if (use.channel !== "sdcch" || use.sub !== channel.sub) return;
    if (reader.read(downlink, use, channel.tn, tsc, tuner.at(downlink.frame)) && !sameBytes(reader.block, NULL_BLOCK))
      this.report("cbch", reader, use.sub);
  }

  private report(logical: "bcch" | "ccch" | "cbch", { block, firstFrame }: BlockReader, number: number): void {
    const { modem, fullScaleDbm, emit } = this.phone;
    const level = modem.level + fullScaleDbm;
    emit({ type: "broadcast", logical, block: block.slice(), fn: frameNumber(firstFrame), number, level });
  }

  private tryAccess(cell: KnownCell, access: Access, frame: number): void {
    if (frameUse(this.beacon.uplink, frame).channel !== "rach" || access.skipSlots-- > 0) return;
    const { modem, transmitter, emit } = this.phone;
    transmitter.send(cell, modem.accessBurst(access.ra, cell.downlink.bsic), 0, 0, access.powerLevel);
    this.access = undefined;
    emit({ type: "accessSent", ra: access.ra, fn: frameNumber(frame) });
  }
}
