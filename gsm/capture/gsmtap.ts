// GSMTAP version 2: the header under which Wireshark shows a block from the air.

import type { Channel, ChannelKind } from "../channel";
import type { Decoded } from "../codec/codec";
import { spare, struct } from "../codec/struct";
import { decode, encode, flag, octets, uint } from "../codec/values";
import { BLOCK_OCTETS } from "../layer3/layer3";
import { clamp } from "../numbers";
import type { LogicalChannel } from "../tdma/multiframe";

export const GSMTAP_PORT = 4729;

const VERSION = 2;
const HEADER_OCTETS = 16;
const AIR_INTERFACE = 1;

const CHANNEL_TYPES: Partial<Record<ChannelKind, number>> = {
  bcch: 1,
  ccch: 2,
  rach: 3,
  sdcch4: 7,
  sdcch8: 8,
  tchF: 9,
  tchH: 10,
  pdch: 13,
};
const AGCH = 4;
const PCH = 5;
const ANY_SDCCH = 6;
const CBCH_52 = 12;
const PTCCH = 14;
const CBCH = 15;
const ASSOCIATED = 0x80;

export function gsmtapChannelType(kind: ChannelKind, channel?: LogicalChannel): number {
  if (channel === "ptcch") return PTCCH;
  if (channel === "cbch") return CBCH;
  return (CHANNEL_TYPES[kind] ?? 0) | (channel === "sacch" ? ASSOCIATED : 0);
}

const packet = struct({
  version: spare(8, VERSION),
  headerWords: spare(8, HEADER_OCTETS / 4),
  airInterface: spare(8, AIR_INTERFACE),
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

function hasHeader(bytes: Uint8Array): boolean {
  return (
    bytes.length > HEADER_OCTETS && bytes[0] === VERSION && bytes[1] === HEADER_OCTETS / 4 && bytes[2] === AIR_INTERFACE
  );
}

/** Whether it has the header above, and one block behind it. */
export function isGsmtapBlock(bytes: Uint8Array): boolean {
  return hasHeader(bytes) && bytes.length <= HEADER_OCTETS + BLOCK_OCTETS;
}

/** `level` is in dBm. */
export function encodeGsmtap(fields: Decoded<typeof packet>): Uint8Array {
  return encode(packet, { ...fields, level: clamp(Math.round(fields.level), -128, 127) & 0xff });
}

export interface TappedBlock {
  readonly arfcn: number;
  readonly pcs: boolean;
  readonly frame: number;
  readonly channel: Channel;
  readonly logical: LogicalChannel;
  readonly uplink: boolean;
  readonly level: number;
  readonly bytes: Uint8Array;
}

/** Other programs tell the AGCH from the PCH, may not know which kind an SDCCH is, and have a CBCH 52. */
const OTHER_TYPES: Partial<Record<number, ChannelKind>> = {
  [AGCH]: "ccch",
  [PCH]: "ccch",
  [ANY_SDCCH]: "sdcch8",
  [CBCH_52]: "sdcch8",
  [CBCH]: "sdcch8",
};

/** Nothing for what is not a signalling block from the air. */
export function decodeGsmtap(bytes: Uint8Array): TappedBlock | undefined {
  if (!hasHeader(bytes)) return undefined;
  const { tn, pcs, uplink, arfcn, level, fn, channelType, sub, block } = decode(packet, bytes);
  const type = channelType & ~ASSOCIATED;
  const kind =
    (Object.keys(CHANNEL_TYPES) as ChannelKind[]).find((name) => CHANNEL_TYPES[name] === type) ?? OTHER_TYPES[type];
  if (!kind || kind === "pdch") return undefined;
  const isCommon = kind === "bcch" || kind === "ccch" || kind === "rach";
  const main = type === CBCH || type === CBCH_52 ? "cbch" : isCommon ? kind : kind.startsWith("tch") ? "tch" : "sdcch";
  const channel = { kind, tn: tn & 7, sub: isCommon ? 0 : sub & 7 };
  return {
    arfcn,
    pcs,
    uplink,
    channel,
    frame: fn,
    logical: channelType & ASSOCIATED ? "sacch" : main,
    level: (level << 24) >> 24,
    bytes: block,
  };
}
