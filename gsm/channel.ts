// How a logical channel is named on A-bis and on the air: the same octet in both
// (TS 48.058 §9.3.1, TS 44.018 §10.5.2.5).

import type { Codec } from "./codec/codec";
import { converted, invalid, uint } from "./codec/values";

const KINDS = {
  tchF: { name: "TCH/F", code: 0b00001, count: 1 },
  tchH: { name: "TCH/H", code: 0b00010, count: 2 },
  sdcch4: { name: "SDCCH/4", code: 0b00100, count: 4 },
  sdcch8: { name: "SDCCH/8", code: 0b01000, count: 8 },
  bcch: { name: "BCCH", code: 0b10000, count: 1 },
  rach: { name: "RACH", code: 0b10001, count: 1 },
  ccch: { name: "CCCH", code: 0b10010, count: 1 },
  // Osmocom's extension
  pdch: { name: "PDCH", code: 0b11000, count: 1 },
} as const;

export type ChannelKind = keyof typeof KINDS;

export interface Channel {
  readonly kind: ChannelKind;
  /** Timeslot number. */
  readonly tn: number;
  /** Sub-channel; 0 for a kind that has none. */
  readonly sub: number;
}

/** A channel among those of all a cell's TRXs. Without `trx`, it is on the first. */
export interface CellChannel extends Channel {
  readonly trx?: number;
}

export const BCCH: Channel = { kind: "bcch", tn: 0, sub: 0 };
export const CCCH: Channel = { kind: "ccch", tn: 0, sub: 0 };
export const RACH: Channel = { kind: "rach", tn: 0, sub: 0 };

export function isTraffic({ kind }: Channel): boolean {
  return kind === "tchF" || kind === "tchH";
}

/** The octet, which also serves as a key. */
export function channelCode({ kind, tn, sub }: Channel): number {
  return ((KINDS[kind].code + sub) << 3) | tn;
}

export function channelFromCode(octet: number): Channel | undefined {
  for (const [kind, { code, count }] of Object.entries(KINDS)) {
    const sub = (octet >> 3) - code;
    if (sub >= 0 && sub < count) return { kind: kind as ChannelKind, tn: octet & 7, sub };
  }
  return undefined;
}

export function channelName({ kind, tn, sub }: Channel): string {
  return `TS${tn} ${KINDS[kind].name}${KINDS[kind].count > 1 ? `(${sub})` : ""}`;
}

/** Only the TRXs after the first are named. */
export function onTrx(name: string, trx = 0): string {
  return trx > 0 ? `TRX${trx} ${name}` : name;
}

export const channelNumber: Codec<Channel> = converted(uint(8), {
  decode: (octet) => channelFromCode(octet) ?? invalid(`0x${octet.toString(16)} names no channel`),
  encode: channelCode,
  show: channelName,
});
