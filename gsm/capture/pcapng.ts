// The three pcapng blocks that a capture of raw IP packets needs. The format takes either byte order.

import { concat } from "../bytes";
import { encode, uint } from "../codec/values";

export const SECTION_HEADER = 0x0a0d0d0a;
export const INTERFACE_DESCRIPTION = 1;
export const ENHANCED_PACKET = 6;
export const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
/** A block has its type and length before its body, and its length again after it. */
export const BLOCK_FRAMING_OCTETS = 12;
const VERSION_1_0 = 0x00010000;
const UNKNOWN_LENGTH = [0xffffffff, 0xffffffff];
const LINK_TYPE_RAW_IP = 101;

function words(values: readonly number[]): Uint8Array {
  return concat(...values.map((value) => encode(uint(32), value)));
}

function block(type: number, fields: readonly number[], data: Uint8Array = new Uint8Array(0)): Uint8Array {
  const padding = new Uint8Array(-data.length & 3);
  const length = BLOCK_FRAMING_OCTETS + 4 * fields.length + data.length + padding.length;
  return concat(words([type, length, ...fields]), data, padding, words([length]));
}

export function captureHeader(): Uint8Array {
  return concat(
    block(SECTION_HEADER, [BYTE_ORDER_MAGIC, VERSION_1_0, ...UNKNOWN_LENGTH]),
    block(INTERFACE_DESCRIPTION, [LINK_TYPE_RAW_IP << 16, 0]),
  );
}

export function capturedPacket(millisecondsSince1970: number, packet: Uint8Array): Uint8Array {
  const microseconds = Math.round(1000 * millisecondsSince1970);
  return block(
    ENHANCED_PACKET,
    [0, Math.floor(microseconds / 2 ** 32), microseconds % 2 ** 32, packet.length, packet.length],
    packet,
  );
}
