// The TCP or UDP segment in a captured packet.

import type { CapturedPacket } from "./capture-reader";
import { type Endpoint, IP_HEADER_OCTETS, TCP, UDP, UDP_HEADER_OCTETS } from "./packets";

export interface Segment {
  readonly from: Endpoint;
  readonly to: Endpoint;
  /** Absent for UDP. */
  readonly tcp?: { readonly sequence: number; readonly opens: boolean };
  readonly payload: Uint8Array;
}

const ETHERNET = 1;
/** The length of the link's header: BSD loopback, Ethernet, raw IP twice, and Linux's two cooked headers. */
const LINK_HEADERS: Partial<Record<number, number>> = { 0: 4, [ETHERNET]: 14, 101: 0, 228: 0, 113: 16, 276: 20 };
const SHORTEST_TCP_HEADER = 20;
/** The flag for more fragments, and the offset of this one. */
const FRAGMENT_BITS = 0x3fff;
const SYN = 2;

export function isKnownLink({ linkType }: CapturedPacket): boolean {
  return linkType in LINK_HEADERS;
}

/** Nothing for any packet but whole IPv4. */
export function segmentOf({ linkType, bytes }: CapturedPacket): Segment | undefined {
  let start = LINK_HEADERS[linkType] ?? bytes.length;
  while (linkType === ETHERNET && bytes[start - 2] === 0x81 && bytes[start - 1] === 0) start += 4; // VLAN tags
  const packet = bytes.subarray(start);
  const short = (data: Uint8Array, at: number): number => 256 * data[at] + data[at + 1];
  if (packet.length < IP_HEADER_OCTETS + UDP_HEADER_OCTETS) return undefined;
  if (packet[0] >> 4 !== 4 || (short(packet, 6) & FRAGMENT_BITS) !== 0) return undefined;
  // A network card that cuts segments itself leaves the length at zero.
  const body = packet.subarray(4 * (packet[0] & 15), short(packet, 2) || undefined);
  const from = { ip: packet.subarray(12, 16).join("."), port: short(body, 0) };
  const to = { ip: packet.subarray(16, 20).join("."), port: short(body, 2) };
  if (packet[9] === UDP) return { from, to, payload: body.subarray(UDP_HEADER_OCTETS) };
  if (packet[9] !== TCP || body.length < SHORTEST_TCP_HEADER) return undefined;
  const tcp = { sequence: 65536 * short(body, 4) + short(body, 6), opens: (body[13] & SYN) !== 0 };
  return { from, to, tcp, payload: body.subarray(4 * (body[12] >> 4)) };
}
