// The same protocol as trx.ts, from the transceiver's side and towards a phone: what OsmocomBB's trxcon speaks. Its TRXD
// is version 0.

import { clamp } from "./numbers";
import { ACCESS_BURST_BITS, BURST_BITS } from "./tdma/burst";
import { HYPERFRAME, TIMESLOTS } from "./tdma/time";
import { encodeWords } from "./trx";

/** In the order of their ports, from the base port + 1 up. A phone takes its clock from the bursts. */
export const PHONE_PORTS = ["control", "data"] as const;
export type PhonePort = (typeof PHONE_PORTS)[number];
/** SETFH with 64 carriers just fits. */
export const LONGEST_PHONE_DATAGRAM = 1100;

export interface PhoneRequest {
  readonly verb: string;
  readonly values: readonly number[];
}

export function decodeRequest(datagram: Uint8Array): PhoneRequest | undefined {
  const text = datagram.length <= LONGEST_PHONE_DATAGRAM ? String.fromCharCode(...datagram) : "";
  const match = /^CMD ([A-Z_]+)((?: -?\d{1,9})*) ?\0?$/.exec(text);
  return match ? { verb: match[1], values: match[2].split(" ").slice(1).map(Number) } : undefined;
}

export function encodeResponse({ verb, values }: PhoneRequest, status: number, ...results: number[]): Uint8Array {
  return encodeWords("RSP", verb, status, ...values, ...results);
}

/** How an access burst starts, and no other (TS 45.002 §5.2.7). */
const EXTENDED_TAIL = [0, 0, 1, 1, 1, 0, 1, 0];
const SENT_HEADER_OCTETS = 6;
const HEARD_HEADER_OCTETS = 8;

export interface SentBurst {
  readonly fn: number;
  readonly tn: number;
  readonly reductionDb: number;
  /** One to an octet: 148 of them, or the 88 of an access burst. */
  readonly bits: Uint8Array;
}

/** Nothing if it is malformed, or only a header, which stands for silence. */
export function decodeSentBurst(datagram: Uint8Array): SentBurst | undefined {
  // Some senders add two octets of padding.
  const extra = datagram.length - SENT_HEADER_OCTETS - BURST_BITS;
  if ((extra !== 0 && extra !== 2) || datagram[0] >= TIMESLOTS) return undefined;
  const fn = new DataView(datagram.buffer, datagram.byteOffset).getUint32(1);
  const bits = Uint8Array.from(datagram.subarray(SENT_HEADER_OCTETS, SENT_HEADER_OCTETS + BURST_BITS));
  if (fn >= HYPERFRAME || bits.some((bit) => bit > 1)) return undefined;
  const isAccess = EXTENDED_TAIL.every((bit, index) => bits[index] === bit) && !bits.includes(1, ACCESS_BURST_BITS);
  return { fn, tn: datagram[0], reductionDb: datagram[5], bits: isAccess ? bits.subarray(0, ACCESS_BURST_BITS) : bits };
}

/** `delay` is in symbols. In `soft`, positive means 0; on the wire, 0 is a sure 0 and 254 a sure 1. */
export function encodeHeardBurst(fn: number, tn: number, dBm: number, delay: number, soft: Int8Array): Uint8Array {
  const datagram = new Uint8Array(HEARD_HEADER_OCTETS + BURST_BITS);
  const view = new DataView(datagram.buffer);
  view.setUint8(0, tn);
  view.setUint32(1, fn);
  view.setUint8(5, clamp(Math.round(-dBm), 0, 127));
  view.setInt16(6, Math.round(256 * delay));
  for (let bit = 0; bit < BURST_BITS; bit++) datagram[HEARD_HEADER_OCTETS + bit] = Math.min(254, 127 - soft[bit]);
  return datagram;
}
