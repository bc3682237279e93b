// IPv4 packets to wrap traced messages in, so that capture tools find their dissectors.

import { concat } from "../bytes";
import { spare, struct } from "../codec/struct";
import { encode, ipv4, uint } from "../codec/values";

export interface Endpoint {
  readonly ip: string;
  readonly port: number;
}

export const TCP = 6;
export const UDP = 17;

const ipHeader = struct({
  versionAndLength: spare(16, 0x4500),
  length: uint(16),
  unfragmented: spare(32, 0x4000),
  timeToLive: spare(8, 64),
  protocol: uint(8),
  checksum: uint(16),
  source: ipv4,
  destination: ipv4,
});
export const IP_HEADER_OCTETS = 20;

const tcpHeader = struct({
  source: uint(16),
  destination: uint(16),
  sequence: uint(32),
  acknowledged: uint(32),
  pushAndAck: spare(16, 0x5018),
  window: spare(16, 0xffff),
  checksum: uint(16),
  urgent: spare(16),
});

const udpHeader = struct({ source: uint(16), destination: uint(16), length: uint(16), noChecksum: spare(16) });
export const UDP_HEADER_OCTETS = 8;

/** RFC 1071 */
export function checksum(bytes: Uint8Array): number {
  const sum = bytes.reduce((total, octet, index) => total + (index % 2 === 0 ? octet << 8 : octet), 0);
  return 0xffff - (sum % 0xffff || 0xffff);
}

export function ipPacket(
  from: Pick<Endpoint, "ip">,
  to: Pick<Endpoint, "ip">,
  protocol: number,
  payload: Uint8Array,
): Uint8Array {
  const fields = {
    length: IP_HEADER_OCTETS + payload.length,
    protocol,
    source: from.ip,
    destination: to.ip,
    checksum: 0,
  };
  return concat(encode(ipHeader, { ...fields, checksum: checksum(encode(ipHeader, fields)) }), payload);
}

export function udpPacket(from: Endpoint, to: Endpoint, payload: Uint8Array): Uint8Array {
  const header = encode(udpHeader, {
    source: from.port,
    destination: to.port,
    length: UDP_HEADER_OCTETS + payload.length,
  });
  return ipPacket(from, to, UDP, concat(header, payload));
}

export function tcpPacket(
  from: Endpoint,
  to: Endpoint,
  sequence: number,
  acknowledged: number,
  payload: Uint8Array,
): Uint8Array {
  const segment = (sum: number): Uint8Array =>
    concat(
      encode(tcpHeader, { source: from.port, destination: to.port, sequence, acknowledged, checksum: sum }),
      payload,
    );
  const blank = segment(0);
  const pseudoHeader = concat(encode(ipv4, from.ip), encode(ipv4, to.ip), [0, TCP], encode(uint(16), blank.length));
  return ipPacket(from, to, TCP, segment(checksum(concat(pseudoHeader, blank))));
}
