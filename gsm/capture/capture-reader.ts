// Cuts a pcap or pcapng file into packets, as its pieces come. Both formats take either byte order.

import { concat } from "../bytes";
import {
  BLOCK_FRAMING_OCTETS,
  BYTE_ORDER_MAGIC,
  ENHANCED_PACKET,
  INTERFACE_DESCRIPTION,
  SECTION_HEADER,
} from "./pcapng";

export interface CapturedPacket {
  /** Since 1970. */
  readonly milliseconds: number;
  readonly linkType: number;
  readonly bytes: Uint8Array;
}

/** Its message is for the user. */
export class CaptureError extends Error {}

const PCAP_TICKS_PER_SECOND: Partial<Record<number, number>> = { 0xa1b2c3d4: 1e6, 0xa1b23c4d: 1e9 };
const PCAP_HEADER_OCTETS = 24;
const PCAP_RECORD_OCTETS = 16;
const TIME_RESOLUTION_OPTION = 9;
const SHORTEST_RECORD = BLOCK_FRAMING_OCTETS;
const ENHANCED_PACKET_HEADER_OCTETS = 28;
const LONGEST_RECORD = 1 << 24;
const MOST_INTERFACES = 1024;

export function isCapture(start: Uint8Array): boolean {
  if (start.length < 4) return false;
  const view = new DataView(start.buffer, start.byteOffset);
  return [true, false].some((little) => view.getUint32(0, little) in { ...PCAP_TICKS_PER_SECOND, [SECTION_HEADER]: 0 });
}

export class CaptureReader {
  private held: Uint8Array = new Uint8Array(0);
  private offset = 0;
  private format?: "pcap" | "pcapng";
  private little = true;
  private interfaces: { readonly linkType: number; readonly ticksPerSecond: number }[] = [];

  /** Whether what has come so far ends between two records. */
  get isWhole(): boolean {
    return this.held.length === 0;
  }

  push(piece: Uint8Array): CapturedPacket[] {
    const packets: CapturedPacket[] = [];
    let rest = concat(this.held, piece);
    for (let length; rest.length >= SHORTEST_RECORD && (length = this.lengthOf(rest)) <= rest.length;) {
      const packet = this.read(rest.subarray(0, length));
      if (packet) packets.push(packet);
      rest = rest.subarray(length);
      this.offset += length;
    }
    this.held = rest;
    return packets;
  }

  private lengthOf(record: Uint8Array): number {
    if (!this.format && !isCapture(record)) throw new CaptureError("It is neither pcap nor pcapng.");
    const view = new DataView(record.buffer, record.byteOffset);
    if (this.format !== "pcap" && view.getUint32(0) === SECTION_HEADER) {
      this.format = "pcapng";
      this.little = view.getUint32(8, true) === BYTE_ORDER_MAGIC;
    }
    if (!this.format) return PCAP_HEADER_OCTETS;
    const length =
      this.format === "pcap" ? PCAP_RECORD_OCTETS + view.getUint32(8, this.little) : view.getUint32(4, this.little);
    return length >= SHORTEST_RECORD && length <= LONGEST_RECORD ? length : this.damaged();
  }

  private read(record: Uint8Array): CapturedPacket | undefined {
    const view = new DataView(record.buffer, record.byteOffset, record.length);
    const word = (at: number): number => (at + 4 <= record.length ? view.getUint32(at, this.little) : this.damaged());
    if (!this.format) {
      this.format = "pcap";
      this.little = view.getUint32(0, true) in PCAP_TICKS_PER_SECOND;
      this.interfaces = [{ linkType: word(20) & 0xffff, ticksPerSecond: PCAP_TICKS_PER_SECOND[word(0)] ?? 1 }];
    } else if (this.format === "pcap") {
      const [{ linkType, ticksPerSecond }] = this.interfaces;
      return {
        milliseconds: 1000 * (word(0) + word(4) / ticksPerSecond),
        linkType,
        bytes: record.subarray(PCAP_RECORD_OCTETS),
      };
    } else if (word(0) === SECTION_HEADER) this.interfaces = [];
    else if (word(0) === INTERFACE_DESCRIPTION) {
      if (this.interfaces.length === MOST_INTERFACES) this.damaged();
      this.interfaces.push({ linkType: view.getUint16(8, this.little), ticksPerSecond: this.resolution(view) });
    } else if (word(0) === ENHANCED_PACKET) {
      const { linkType, ticksPerSecond } = this.interfaces.at(word(8)) ?? this.damaged();
      const milliseconds = (1000 * (word(12) * 2 ** 32 + word(16))) / ticksPerSecond;
      return { milliseconds, linkType, bytes: record.subarray(ENHANCED_PACKET_HEADER_OCTETS).subarray(0, word(20)) };
    }
    return undefined;
  }

  private resolution(description: DataView): number {
    for (
      let at = 16;
      at + 8 < description.byteLength;
      at += 4 + ((description.getUint16(at + 2, this.little) + 3) & ~3)
    ) {
      const exponent = description.getUint8(at + 4);
      if (description.getUint16(at, this.little) === TIME_RESOLUTION_OPTION)
        return exponent & 0x80 ? 2 ** (exponent & 0x7f) : 10 ** exponent;
    }
    return 1e6;
  }

  private damaged(): never {
    throw new CaptureError(`It is damaged at byte ${this.offset}.`);
  }
}
