import { alphabetFor, decodeText, encodeInPieces, packSeptets, unpackSeptets } from "../sms/alphabet";

const EXTENSION = 0x80;
const UCS2 = 0x10;

/** The value of a Network Name (TS 24.008 §10.5.3.5a). */
export function encodeNetworkName(name: string): Uint8Array {
  const [units] = encodeInPieces(name, Infinity);
  if (alphabetFor(name) === "ucs2") return Uint8Array.of(EXTENSION | UCS2, ...units);
  // The last octet has as many spare bits as there are septets, modulo 8.
  return Uint8Array.of(EXTENSION | (units.length % 8), ...packSeptets(units));
}

export function decodeNetworkName(value: Uint8Array): string {
  const text = value.subarray(1);
  if (value[0] & UCS2) return decodeText("ucs2", [...text]);
  const septets = Math.floor((8 * text.length - (value[0] & 7)) / 7);
  return decodeText("gsm7", unpackSeptets(text).slice(0, septets));
}
