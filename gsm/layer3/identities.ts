// Who and where: the common information elements of TS 24.008 §10.5.1.

import type { Codec, Decoded } from "../codec/codec";
import { spare, struct } from "../codec/struct";
import { converted, decode, definedIn, encode, flag, hex, invalid, named, octets, uint } from "../codec/values";

const FILLER = "f";

/** Hex digits, the first of each pair in the low half of its octet. */
export function swappedDigits(bytes: Uint8Array): string {
  return Array.from(bytes, (octet) => (octet & 15).toString(16) + (octet >> 4).toString(16)).join("");
}

export function packSwappedDigits(digits: string): Uint8Array {
  return Uint8Array.from(digits.match(/..?/g) ?? [], (pair) => parseInt((pair.at(1) ?? FILLER) + pair[0], 16));
}

export interface Plmn {
  readonly mcc: string;
  /** Two or three digits: "01" and "001" are different networks. */
  readonly mnc: string;
}

const plmn: Codec<Plmn> = converted(octets(3), {
  decode: (bytes) => {
    const digits = swappedDigits(bytes);
    return { mcc: digits.slice(0, 3), mnc: digits.slice(4) + digits[3].replace(FILLER, "") };
  },
  encode: ({ mcc, mnc }) => packSwappedDigits(mcc + (mnc.at(2) ?? FILLER) + mnc.slice(0, 2)),
  show: ({ mcc, mnc }) => `${mcc}-${mnc}`,
});

export const locationArea = definedIn(
  "TS 24.008 §10.5.1.3",
  struct({ network: plmn, lac: uint(16) }, formatLocationArea),
);
export type LocationArea = Decoded<typeof locationArea>;

export function formatLocationArea({ network, lac }: { network: Plmn; lac: number }): string {
  return `${network.mcc}-${network.mnc}, LAC ${lac}`;
}

export function sameLocationArea(a: LocationArea, b: LocationArea): boolean {
  return formatLocationArea(a) === formatLocationArea(b);
}

export const IDENTITY_TYPES = { none: 0, imsi: 1, imei: 2, imeisv: 3, tmsi: 4 } as const;

export type MobileIdentity =
  | { readonly kind: "imsi" | "imei" | "imeisv"; readonly digits: string }
  | { readonly kind: "tmsi"; readonly tmsi: number }
  | { readonly kind: "none" };

export function formatTmsi(tmsi: number): string {
  return `0x${tmsi.toString(16).padStart(8, "0")}`;
}

function decodeIdentity(bytes: Uint8Array): MobileIdentity {
  if (bytes.length === 0) invalid("it is empty");
  switch (bytes[0] & 7) {
    case IDENTITY_TYPES.none:
      return { kind: "none" };
    case IDENTITY_TYPES.tmsi:
      return { kind: "tmsi", tmsi: decode(hex(32), bytes.subarray(1)) };
    case IDENTITY_TYPES.imsi:
      return { kind: "imsi", digits: identityDigits(bytes) };
    case IDENTITY_TYPES.imei:
      return { kind: "imei", digits: identityDigits(bytes) };
    case IDENTITY_TYPES.imeisv:
      return { kind: "imeisv", digits: identityDigits(bytes) };
    default:
      return invalid(`type ${bytes[0] & 7} is unknown`);
  }
}

function identityDigits(bytes: Uint8Array): string {
  const odd = (bytes[0] & 8) !== 0;
  return swappedDigits(bytes).slice(1, odd ? undefined : -1);
}

function encodeIdentity(identity: MobileIdentity): Uint8Array {
  const type = IDENTITY_TYPES[identity.kind];
  if (identity.kind === "none") return Uint8Array.of(0xf0 | type);
  if (identity.kind === "tmsi") return Uint8Array.of(0xf0 | type, ...encode(hex(32), identity.tmsi));
  return packSwappedDigits((8 * (identity.digits.length % 2) + type).toString(16) + identity.digits);
}

function formatIdentity(identity: MobileIdentity): string {
  if (identity.kind === "none") return "none";
  return `${identity.kind.toUpperCase()} ${identity.kind === "tmsi" ? formatTmsi(identity.tmsi) : identity.digits}`;
}

export function sameIdentity(a: MobileIdentity, b: MobileIdentity): boolean {
  return formatIdentity(a) === formatIdentity(b);
}

export const mobileIdentity: Codec<MobileIdentity> = definedIn(
  "TS 24.008 §10.5.1.4",
  converted(octets(), { decode: decodeIdentity, encode: encodeIdentity, show: formatIdentity }),
);

/** The ciphering key sequence number that means "no key". */
export const NO_KEY = 7;
export const keySequence = definedIn(
  "TS 24.008 §10.5.1.2",
  uint(4, (value) => (value === NO_KEY ? "no key" : String(value))),
);

const classmarkFirstOctet = {
  spare: spare(1),
  revision: named(2, { phase1: 0, phase2: 1, release99: 2 }),
  earlyClassmark: flag,
  lacksA51: flag,
  powerClass: uint(3, (value) => `class ${value + 1}`),
};

export const classmark1 = definedIn("TS 24.008 §10.5.1.5", struct(classmarkFirstOctet));

export const classmark2 = definedIn(
  "TS 24.008 §10.5.1.6",
  struct({
    ...classmarkFirstOctet,
    spare2: spare(1),
    pseudoSynchronisation: flag,
    screening: uint(2),
    receivesSms: flag,
    groupCalls: uint(2),
    extendedBand: flag,
    hasClassmark3: flag,
    options: hex(5),
    a53: flag,
    a52: flag,
  }),
);
export type Classmark2 = Decoded<typeof classmark2>;
