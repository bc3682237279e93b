// Telephone numbers (TS 24.008 §10.5.4.7).

import type { Codec } from "../codec/codec";
import { converted, octets } from "../codec/values";
import { packSwappedDigits, swappedDigits } from "./identities";

const SIGNS = "0123456789*#abc";
const LAST_OCTET = 0x80;
const UNKNOWN_ISDN = 0x81;
const INTERNATIONAL_ISDN = 0x91;

/** What can be dialled. An SMS address has at most 20 digits. */
export const DIALLED_NUMBER = /^\+?[\d*#]{1,20}$/;

export function decodeNumber(bytes: Uint8Array): string {
  if (bytes.length === 0) return "";
  // A calling number may have a second octet, which says whether to show it.
  const digits = swappedDigits(bytes.subarray(bytes[0] & LAST_OCTET ? 1 : 2));
  const isInternational = (bytes[0] & 0x70) === (INTERNATIONAL_ISDN & 0x70);
  return (isInternational ? "+" : "") + digits.replace(/./g, (digit) => SIGNS.charAt(parseInt(digit, 16)));
}

export function encodeNumber(number: string): Uint8Array {
  if (number === "") return new Uint8Array(0);
  const digits = number.replace("+", "").replace(/./g, (sign) => SIGNS.indexOf(sign).toString(16));
  return Uint8Array.of(number.startsWith("+") ? INTERNATIONAL_ISDN : UNKNOWN_ISDN, ...packSwappedDigits(digits));
}

/** An international one starts with "+", and an absent one is empty. */
export const telephoneNumber: Codec<string> = converted(octets(), {
  decode: decodeNumber,
  encode: encodeNumber,
  show: String,
});
