// Text on the air (TS 23.038): the 7-bit default alphabet, and UCS-2 for all that it lacks.

import { range } from "../numbers";

const ESCAPE = 0x1b;
const CARRIAGE_RETURN = 0x0d;

/** §6.2.1 */
const BASIC =
  "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ\x1bÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?" +
  "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà";
/** §6.2.1.1: these follow an escape. */
const EXTENSION = new Map(
  Object.entries({
    "\f": 0x0a,
    "^": 0x14,
    "{": 0x28,
    "}": 0x29,
    "\\": 0x2f,
    "[": 0x3c,
    "~": 0x3d,
    "]": 0x3e,
    "|": 0x40,
    "€": 0x65,
  }),
);

export type Alphabet = "gsm7" | "data" | "ucs2";

function septetsOf(character: string): number[] | undefined {
  const basic = BASIC.indexOf(character);
  const extended = EXTENSION.get(character);
  return basic >= 0 && basic !== ESCAPE ? [basic] : extended === undefined ? undefined : [ESCAPE, extended];
}

function octetsOf(character: string): number[] {
  return range(character.length).flatMap((unit) => [
    character.charCodeAt(unit) >> 8,
    character.charCodeAt(unit) & 0xff,
  ]);
}

export function alphabetFor(text: string): Exclude<Alphabet, "data"> {
  return Array.from(text).every(septetsOf) ? "gsm7" : "ucs2";
}

/** Septets or octets, in pieces of at most `size`, never cut inside a character. */
export function encodeInPieces(text: string, size: number): number[][] {
  const encode = alphabetFor(text) === "gsm7" ? septetsOf : octetsOf;
  const pieces: number[][] = [[]];
  for (const character of text) {
    const units = encode(character) ?? [];
    if (pieces[pieces.length - 1].length + units.length > size) pieces.push([]);
    pieces[pieces.length - 1].push(...units);
  }
  return pieces;
}

export function decodeText(alphabet: Alphabet, units: readonly number[]): string {
  if (alphabet === "ucs2")
    return String.fromCharCode(...range(units.length >> 1).map((i) => (units[2 * i] << 8) | units[2 * i + 1]));
  if (alphabet === "data") return String.fromCharCode(...units);
  const extended = (septet: number): string | undefined => [...EXTENSION].find(([, code]) => code === septet)?.[0];
  return units
    .map((septet, i) =>
      septet === ESCAPE ? "" : ((units[i - 1] === ESCAPE ? extended(septet) : undefined) ?? BASIC[septet]),
    )
    .join("");
}

/** §6.1.2.1.1: lowest bit first. */
export function packSeptets(septets: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(Math.ceil((7 * septets.length) / 8));
  for (const bit of range(7 * septets.length))
    bytes[bit >> 3] |= ((septets[Math.floor(bit / 7)] >> (bit % 7)) & 1) << (bit & 7);
  return bytes;
}

export function unpackSeptets(bytes: Uint8Array): number[] {
  return range(Math.floor((8 * bytes.length) / 7)).map((index) => {
    const at = (7 * index) >> 3;
    return ((bytes[at] | ((bytes.at(at + 1) ?? 0) << 8)) >> ((7 * index) & 7)) & 0x7f;
  });
}

/** USSD and cell broadcast have no count of characters, so room that is left over holds carriage returns (§6.1.2.3.1). */
export function packWithFilling(alphabet: Alphabet, units: readonly number[], octets?: number): Uint8Array {
  if (alphabet !== "gsm7")
    return Uint8Array.from(range(octets ?? units.length), (i) => units.at(i) ?? (i % 2 ? CARRIAGE_RETURN : 0));
  const room = Math.floor((8 * (octets ?? Math.ceil((7 * units.length) / 8))) / 7);
  return packSeptets(range(room).map((i) => units.at(i) ?? CARRIAGE_RETURN));
}

export function unpackWithFilling(alphabet: Alphabet, bytes: Uint8Array): string {
  return decodeText(alphabet, alphabet === "gsm7" ? unpackSeptets(bytes) : [...bytes]).replace(/\r+$/, "");
}

const BY_CODE: readonly Alphabet[] = ["gsm7", "data", "ucs2", "gsm7"];

/** §4 */
export function smsAlphabet(scheme: number): Alphabet {
  if (scheme < 0x80) return BY_CODE[(scheme >> 2) & 3];
  return scheme >> 4 === 0xe ? "ucs2" : scheme >> 4 === 0xf && scheme & 4 ? "data" : "gsm7";
}

/** §5, which USSD uses too. */
export function broadcastAlphabet(scheme: number): Alphabet {
  if (scheme >> 6 === 1) return BY_CODE[(scheme >> 2) & 3];
  return scheme >> 4 === 0xf && scheme & 4 ? "data" : "gsm7";
}

export const SMS_SCHEMES = { gsm7: 0x00, ucs2: 0x08 } as const;
export const BROADCAST_SCHEMES = { gsm7: 0x0f, ucs2: 0x48 } as const;
