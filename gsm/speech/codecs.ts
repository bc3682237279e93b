// The speech codecs, and their frames as RTP carries them on A-bis (TS 48.103 §5.4):
// RFC 3551 for FR and EFR, RFC 5993 for HR, and RFC 4867's octet-aligned form for AMR.

import { bitAt, setBit } from "../bytes";
import { range } from "../numbers";
import type { MultiRate } from "./multi-rate";

export const SPEECH_FRAME_MS = 20;
export const SPEECH_FRAME_SAMPLES = 160;
export const LONGEST_PAYLOAD = 33;

/** What a traffic channel carries when it is not in signalling mode. */
export type SpeechMode =
  { readonly codec: "fr" | "efr" | "hr" } | { readonly codec: "amr"; readonly multiRate: MultiRate };
export type Codec = SpeechMode["codec"];

/** What osmo-bsc uses, and so the default. */
export const PAYLOAD_TYPES: Readonly<Record<Codec, number>> = { fr: 3, hr: 96, efr: 97, amr: 98 };

/** The speech version by which RSL and layer 3 name a codec (TS 48.008 §3.2.2.11). */
export const SPEECH_VERSIONS = { fr: "version1", hr: "version1", efr: "version2", amr: "version3" } as const;

/** Nothing if no such codec exists, or AMR's modes are missing or too fast for the channel. */
export function speechModeOf(
  version: string | number,
  halfRate: boolean,
  multiRate?: MultiRate,
): SpeechMode | undefined {
  if (version === "version1") return { codec: halfRate ? "hr" : "fr" };
  if (version === "version2") return halfRate ? undefined : { codec: "efr" };
  const fits = multiRate?.modes.every((mode) => !halfRate || mode <= FASTEST_HALF_RATE_MODE);
  return version === "version3" && multiRate && fits ? { codec: "amr", multiRate } : undefined;
}

export function codecName(codec: Codec, halfRate: boolean): string {
  return codec === "amr" ? (halfRate ? "AMR/H" : "AMR/F") : codec.toUpperCase();
}

export interface FixedRateFormat {
  readonly octets: number;
  /** The first four bits of a speech frame. */
  readonly signature: number;
  /** Which of the payload's bits are all `sidBit` in a silence descriptor. */
  readonly sidField: readonly number[];
  readonly sidBit: number;
  /** With fewer wrong bits than the first it is a valid one; with fewer than the second, a damaged one. */
  readonly sidLimits: readonly [number, number];
}

const span = (first: number, last: number, offset: number): number[] =>
  range(last - first + 1).map((bit) => offset + first + bit);

/** TS 46.012 §5.2: the top two bits of each pulse, but only the top one of the last nine. */
const fullRateSidField = range(52).flatMap((pulse) => {
  const first = 57 + 56 * Math.floor(pulse / 13) + 3 * (pulse % 13);
  return pulse < 43 ? [first, first + 1] : [first];
});

export const FIXED_RATE: Readonly<Record<Exclude<Codec, "amr">, FixedRateFormat>> = {
  fr: { octets: 33, signature: 0xd, sidField: fullRateSidField, sidBit: 0, sidLimits: [2, 16] },
  // TS 46.062 §5.3
  efr: {
    octets: 31,
    signature: 0xc,
    sidField: [
      [45, 46],
      [48, 68],
      [94, 96],
      [98, 118],
      [148, 171],
      [196, 209],
      [212, 221],
    ].flatMap(([first, last]) => span(first, last, 4)),
    sidBit: 1,
    sidLimits: [2, 16],
  },
  // TS 46.022 §5.3. The first octet is RFC 5993's table of contents.
  hr: { octets: 15, signature: 0, sidField: span(33, 111, 8), sidBit: 1, sidLimits: [3, 11] },
};

export const HALF_RATE_SID_HEADER = 0x20;

/** TS 46.031 §6.1.1 */
export function classifyFrame(
  { sidField, sidBit, sidLimits }: FixedRateFormat,
  payload: Uint8Array,
): "speech" | "sid" | "damagedSid" {
  let wrong = 0;
  for (const bit of sidField) wrong += bitAt(payload, bit) ^ sidBit;
  return wrong < sidLimits[0] ? "sid" : wrong < sidLimits[1] ? "damagedSid" : "speech";
}

export function markAsSid({ sidField, sidBit }: FixedRateFormat, payload: Uint8Array): void {
  for (const bit of sidField) setBit(payload, bit, sidBit);
}

// AMR's payload is a mode request, a table of contents with the frame's type, then its bits.

export const AMR_HEADER_OCTETS = 2;
/** By frame type: the eight modes, then a silence descriptor (TS 26.101 table 1a). */
export const AMR_FRAME_BITS = [95, 103, 118, 134, 148, 159, 204, 244, 39];
export const AMR_SID = 8;
export const AMR_NO_REQUEST = 15;
const FASTEST_HALF_RATE_MODE = 5;
const GOOD_QUALITY = 0x04;
/** In the last octet of a silence descriptor: set for an update, and clear for the first of a pause. */
export const AMR_SID_UPDATE_BIT = 0x10;

export function amrFrameType(payload: Uint8Array): number {
  return (payload[1] >> 3) & 15;
}

export function amrRequest(payload: Uint8Array): number {
  return payload[0] >> 4;
}

export function amrPayloadOctets(frameType: number): number {
  return AMR_HEADER_OCTETS + Math.ceil(AMR_FRAME_BITS[frameType] / 8);
}

export function writeAmrHeader(payload: Uint8Array, frameType: number, request: number): void {
  payload[0] = request << 4;
  payload[1] = (frameType << 3) | GOOD_QUALITY;
}

/** Whether `length` octets are one good frame of this codec. */
export function isFrameOf(mode: SpeechMode, payload: Uint8Array, length: number): boolean {
  if (mode.codec === "amr") {
    const type = amrFrameType(payload);
    return (
      (type === AMR_SID || mode.multiRate.modes.includes(type)) &&
      length === amrPayloadOctets(type) &&
      (payload[1] & GOOD_QUALITY) !== 0
    );
  }
  const { octets, signature } = FIXED_RATE[mode.codec];
  return (
    length === octets && (payload[0] >> 4 === signature || (mode.codec === "hr" && payload[0] === HALF_RATE_SID_HEADER))
  );
}
