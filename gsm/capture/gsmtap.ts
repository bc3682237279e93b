// GSMTAP version 2: the header under which Wireshark shows a block from the air.

import type { ChannelKind } from "../channel";
import { spare, struct } from "../codec/struct";
import { encode, flag, octets, uint } from "../codec/values";
import { clamp } from "../numbers";
import type { LogicalChannel } from "../tdma/multiframe";

export const GSMTAP_PORT = 4729;

const CHANNEL_TYPES: Partial<Record<ChannelKind, number>> = {
  bcch: 1,
  ccch: 2,
  rach: 3,
  sdcch4: 7,
  sdcch8: 8,
  tchF: 9,
  tchH: 10,
};
const CBCH = 15;
const ASSOCIATED = 0x80;

export function gsmtapChannelType(kind: ChannelKind, channel?: LogicalChannel): number {
  if (channel === "cbch") return CBCH;
  return (CHANNEL_TYPES[kind] ?? 0) | (channel === "sacch" ? ASSOCIATED : 0);
}

const packet = struct({
  version: spare(8, 2),
  headerWords: spare(8, 4),
  airInterface: spare(8, 1),
  tn: uint(8),
  pcs: flag,
  uplink: flag,
  arfcn: uint(14),
  level: uint(8),
  signalToNoise: spare(8),
  fn: uint(32),
  channelType: uint(8),
  antenna: spare(8),
  sub: uint(8),
  reserved: spare(8),
  block: octets(),
});

type Packet = Parameters<typeof packet.write>[1];

/** `level` is in dBm. */
export function encodeGsmtap(fields: Packet): Uint8Array {
  return encode(packet, { ...fields, level: clamp(Math.round(fields.level), -128, 127) & 0xff });
}
