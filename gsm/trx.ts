// The UDP protocol of osmo-trx: TRXC is text that sets the radio up, and TRXD carries one burst per
// datagram. Only TRXD version 1 is spoken, which reports empty timeslots too.

import { BURST_BITS } from "./tdma/burst";
import type { Combination } from "./tdma/multiframe";
import { HYPERFRAME } from "./tdma/time";

export const TRX_BASE_PORT = 5700;
/** In the order of their ports, from the base port up. */
export const TRX_PORTS = ["clock", "control", "data"] as const;
export type TrxPort = (typeof TRX_PORTS)[number];
/** The BTS's ports lie this far above the transceiver's. */
export const BTS_PORT_OFFSET = 100;
export const TRXD_VERSION = 1;

/** How many numbers follow each command. */
const ARGUMENT_COUNTS = {
  POWEROFF: 0,
  POWERON: 0,
  SETFORMAT: 1,
  RXTUNE: 1,
  TXTUNE: 1,
  SETTSC: 1,
  SETMAXDLY: 1,
  SETMAXDLYNB: 1,
  SETPOWER: 1,
  SETSLOT: 2,
  HANDOVER: 2,
  NOHANDOVER: 2,
} as const;

/** Frequencies are in kHz, and power is in dB below the most. */
export type TrxCommand = readonly [verb: keyof typeof ARGUMENT_COUNTS, ...values: number[]];

export interface TrxResponse {
  readonly verb: string;
  readonly status: number;
  readonly values: readonly number[];
}

/** SETSLOT's numbers are those of TS 45.002 §6.4.1. A slot of type 0 is sent but not listened to. */
export const SLOT_TYPES: Readonly<Record<Combination | "unused", number>> = {
  unused: 0,
  tchF: 1,
  tchH: 3,
  ccch: 4,
  ccchSdcch4: 5,
  ccchSdcch4Cbch: 5,
  sdcch8: 7,
  sdcch8Cbch: 7,
  pdch: 13,
};

const LONGEST_TEXT = 100;

function parse(kind: "CMD" | "RSP" | "IND", datagram: Uint8Array): { verb: string; values: number[] } | undefined {
  const text = datagram.length <= LONGEST_TEXT ? String.fromCharCode(...datagram) : "";
  const match = /^([A-Z]{3}) ([A-Z]+)((?: -?\d{1,9})*)\0?$/.exec(text);
  return match?.[1] === kind ? { verb: match[2], values: match[3].split(" ").slice(1).map(Number) } : undefined;
}

/** A TRXC message is words with spaces between them and a NUL at the end. */
export function encodeWords(...words: readonly (string | number)[]): Uint8Array {
  return Uint8Array.from(`${words.join(" ")}\0`, (character) => character.charCodeAt(0));
}

export function encodeCommand(command: TrxCommand): Uint8Array {
  return encodeWords("CMD", ...command);
}

/** Nothing for a command that is malformed or not one of ours. */
export function decodeCommand(datagram: Uint8Array): TrxCommand | undefined {
  const { verb = "", values = [] } = parse("CMD", datagram) ?? {};
  const known = verb as TrxCommand[0];
  return ARGUMENT_COUNTS[known] === values.length ? [known, ...values] : undefined;
}

export function decodeResponse(datagram: Uint8Array): TrxResponse | undefined {
  const message = parse("RSP", datagram);
  return message?.values.length
    ? { verb: message.verb, status: message.values[0], values: message.values.slice(1) }
    : undefined;
}

/** Nothing if the response is to some other command. ERR answers any that the transceiver does not know. */
export function verdictOn([verb, ...values]: TrxCommand, response: TrxResponse): "done" | "refused" | undefined {
  if (response.verb === "ERR") return "refused";
  // SETPOWER's response has the power that was reached, and not the one asked for.
  const isEcho = verb === "SETPOWER" || values.every((value, index) => value === response.values[index]);
  if (response.verb !== verb || !isEcho) return undefined;
  return response.status === (verb === "SETFORMAT" ? values[0] : 0) ? "done" : "refused";
}

/** The frame number of a clock indication. */
export function decodeClock(datagram: Uint8Array): number | undefined {
  const message = parse("IND", datagram);
  return message?.verb === "CLOCK" ? message.values.at(0) : undefined;
}

const DOWNLINK_HEADER_OCTETS = 6;
const UPLINK_HEADER_OCTETS = 11;
const DOWNLINK_OCTETS = DOWNLINK_HEADER_OCTETS + BURST_BITS;
const NO_BURST = 0x80;

/** `bits` has one to an octet. */
export function encodeDownlink(fn: number, tn: number, reductionDb: number, bits: Uint8Array): Uint8Array {
  const datagram = new Uint8Array(DOWNLINK_OCTETS);
  datagram.set([(TRXD_VERSION << 4) | tn, fn >> 24, fn >> 16, fn >> 8, fn, reductionDb]);
  datagram.set(bits, DOWNLINK_HEADER_OCTETS);
  return datagram;
}

export function isDownlink(datagram: Uint8Array): boolean {
  return datagram.length === DOWNLINK_OCTETS && datagram[0] >> 4 === TRXD_VERSION;
}

export interface UplinkSlot {
  readonly fn: number;
  readonly tn: number;
  /** dBm, as far as the transceiver is calibrated. */
  readonly level: number;
  /** Symbols; positive is late. */
  readonly delay: number;
  /** dB */
  readonly carrierToInterference: number;
  /** If a GMSK burst was found: a view of the datagram, from 0 for a sure 0 to 255 for a sure 1. */
  readonly soft?: Uint8Array;
}

export function decodeUplink(datagram: Uint8Array): UplinkSlot | undefined {
  if (datagram.length < UPLINK_HEADER_OCTETS || datagram[0] >> 4 !== TRXD_VERSION) return undefined;
  const view = new DataView(datagram.buffer, datagram.byteOffset, datagram.length);
  const fn = view.getUint32(1);
  if (fn >= HYPERFRAME) return undefined;
  const hasBurst = !(datagram[8] & NO_BURST) && datagram.length === UPLINK_HEADER_OCTETS + BURST_BITS;
  return {
    fn,
    tn: datagram[0] & 7,
    level: -datagram[5],
    delay: view.getInt16(6) / 256,
    carrierToInterference: view.getInt16(9) / 10,
    soft: hasBurst ? datagram.subarray(UPLINK_HEADER_OCTETS) : undefined,
  };
}
