// Ping: ICMP's echo request and reply in IPv4 (RFC 792).

import { checksum, IP_HEADER_OCTETS, ipPacket } from "../capture/packets";
import { struct } from "../codec/struct";
import { decode, encode, ipv4, octets, uint } from "../codec/values";

const ICMP = 1;
const TYPES = { reply: 0, request: 8 };
const ECHO_HEADER_OCTETS = 8;

const echo = struct({
  type: uint(8),
  code: uint(8),
  checksum: uint(16),
  identifier: uint(16),
  sequence: uint(16),
  data: octets(),
});

export interface Echo {
  readonly from: string;
  readonly sequence: number;
  readonly data: Uint8Array;
}

export function echoRequest({ from, sequence, data }: Echo, to: string): Uint8Array {
  const fields = { type: TYPES.request, code: 0, checksum: 0, identifier: 1, sequence, data };
  return ipPacket(
    { ip: from },
    { ip: to },
    ICMP,
    encode(echo, { ...fields, checksum: checksum(encode(echo, fields)) }),
  );
}

/** Nothing for any other packet. */
export function readEchoReply(packet: Uint8Array): Echo | undefined {
  const headerOctets = Math.max(IP_HEADER_OCTETS, 4 * (packet[0] & 15));
  if (packet.length < headerOctets + ECHO_HEADER_OCTETS || packet[0] >> 4 !== 4 || packet[9] !== ICMP) return undefined;
  const message = packet.subarray(headerOctets);
  const { type, sequence, data } = decode(echo, message);
  return type === TYPES.reply && checksum(message) === 0
    ? { from: decode(ipv4, packet.subarray(12)), sequence, data }
    : undefined;
}
