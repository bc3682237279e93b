// The 16-octet frequency lists of the system information (TS 44.018 §10.5.2.1b). All formats are read; only the two
// bitmaps are written, since a cell's carriers and neighbours lie close together here.

import { bitAt, bitsAt, setBit, toHex } from "../bytes";
import type { Codec } from "../codec/codec";
import { definedIn, octets } from "../codec/values";
import { modulo, range } from "../numbers";

const OCTETS = 16;
const BITS = 8 * OCTETS;
const ARFCNS = 1024;
const PRIMARY_CARRIERS = 124;

/** In the first octet. The format of range 1024 ends two bits sooner than the others. */
const FORMAT_MASK = 0xce;
const RANGE_1024_MASK = 0xc8;
const FORMATS = { range1024: 0x80, range512: 0x88, range256: 0x8a, range128: 0x8c, variableBitmap: 0x8e };
/** Where other lists have the format's second bit, those of SI2ter and SI5ter have multiband reporting. */
const SECOND_FORMAT_BIT = 0x40;

/** Range 1024 has a bit for ARFCN 0 and no origin. */
const ARFCN_0_BIT = 5;
const ORIGIN_START = 7;
const ORIGIN_BITS = 10;
const LAST_ORIGIN_BIT = ORIGIN_START + ORIGIN_BITS - 1;
const VARIABLE_REACH = BITS - 1 - LAST_ORIGIN_BIT;

function withBits(firstOctet: number, positions: number[]): Uint8Array {
  const bytes = new Uint8Array(OCTETS);
  bytes[0] = firstOctet;
  for (const position of positions) setBit(bytes, position, 1);
  return bytes;
}

export function encodeFrequencyList(arfcns: readonly number[]): Uint8Array {
  if (arfcns.every((arfcn) => arfcn >= 1 && arfcn <= PRIMARY_CARRIERS)) {
    return withBits(
      0,
      arfcns.map((arfcn) => BITS - arfcn),
    );
  }
  const above = (origin: number, arfcn: number): number => modulo(arfcn - origin, ARFCNS);
  const origin = arfcns.find((candidate) => arfcns.every((arfcn) => above(candidate, arfcn) <= VARIABLE_REACH));
  if (origin === undefined) throw new RangeError(`ARFCNs ${arfcns.join(", ")} lie more than ${VARIABLE_REACH} apart`);
  return withBits(FORMATS.variableBitmap, [
    ...range(ORIGIN_BITS).flatMap((bit) => ((origin >> bit) & 1 ? [LAST_ORIGIN_BIT - bit] : [])),
    ...arfcns.flatMap((arfcn) => (arfcn === origin ? [] : [LAST_ORIGIN_BIT + above(origin, arfcn)])),
  ]);
}

/** A neighbour list's sequence number, which measurement reports repeat. */
export function listVersion(bytes: Uint8Array): number {
  return (bytes[0] >> 4) & 1;
}

/** The order in which measurement reports number neighbours: rising, but with ARFCN 0 last (§10.5.2.20). */
export function inReportOrder(arfcns: readonly number[]): number[] {
  return arfcns.toSorted((a, b) => modulo(a - 1, ARFCNS) - modulo(b - 1, ARFCNS));
}

/** Of node k of a binary tree that is numbered level by level, from 1. */
function depthOf(k: number): number {
  return 31 - Math.clz32(k);
}

/**
 * The numbers from 1 to 2^`rootBits` - 1 that a range format holds from bit `start` on, rising (§10.5.2.13.3 to
 * §10.5.2.13.6). Its words W(k) are a binary tree. Each halves a circle of numbers between its two children, which
 * so need one bit less. A word of zero ends the list.
 */
function readTree(bytes: Uint8Array, start: number, rootBits: number): number[] {
  const words: number[] = [];
  for (let k = 1, at = start; ; k++) {
    const width = rootBits - depthOf(k);
    const word = at + width <= BITS ? bitsAt(bytes, at, width) : 0;
    if (word === 0) break;
    words.push(word);
    at += width;
  }

  /** `number` is on the circle of node k. The first half of a level are left children, and the rest right ones. */
  const onRootCircle = (number: number, k: number): number => {
    if (k === 1) return number;
    const level = 1 << depthOf(k);
    const isLeft = 2 * k < 3 * level;
    const parent = k - (isLeft ? level / 2 : level);
    const half = (1 << rootBits) / level;
    return onRootCircle(modulo(number + words[parent - 1] - (isLeft ? half : 0) - 1, 2 * half - 1) + 1, parent);
  };
  return words.map((word, index) => onRootCircle(word, index + 1)).sort((a, b) => a - b);
}

/** Upwards from the list's origin, so ARFCN 0 may follow 1023. Nothing if the format is a reserved one. */
export function decodeFrequencyList(bytes: Uint8Array): number[] | undefined {
  if (bytes[0] >> 6 === 0)
    return range(PRIMARY_CARRIERS + 1).filter((arfcn) => arfcn > 0 && bitAt(bytes, BITS - arfcn));
  if ((bytes[0] & RANGE_1024_MASK) === FORMATS.range1024)
    return [...(bitAt(bytes, ARFCN_0_BIT) ? [0] : []), ...readTree(bytes, ARFCN_0_BIT + 1, 10)];

  const origin = bitsAt(bytes, ORIGIN_START, ORIGIN_BITS);
  const fromOrigin = (offsets: number[]): number[] => [0, ...offsets].map((offset) => (origin + offset) % ARFCNS);
  switch (bytes[0] & FORMAT_MASK) {
    case FORMATS.range512:
      return fromOrigin(readTree(bytes, LAST_ORIGIN_BIT + 1, 9));
    case FORMATS.range256:
      return fromOrigin(readTree(bytes, LAST_ORIGIN_BIT + 1, 8));
    case FORMATS.range128:
      return fromOrigin(readTree(bytes, LAST_ORIGIN_BIT + 1, 7));
    case FORMATS.variableBitmap:
      return fromOrigin(
        range(VARIABLE_REACH + 1).filter((offset) => offset > 0 && bitAt(bytes, LAST_ORIGIN_BIT + offset)),
      );
    default:
      return undefined;
  }
}

function showList(bytes: Uint8Array): string {
  const arfcns = decodeFrequencyList(bytes);
  if (!arfcns) return toHex(bytes, " ");
  return arfcns.length > 0 ? `ARFCN ${arfcns.join(", ")}` : "empty";
}

export const frequencyList: Codec<Uint8Array> = definedIn("TS 44.018 §10.5.2.1b", {
  ...octets(OCTETS),
  show: showList,
});

/** The neighbours in other bands. */
export const multibandList: Codec<Uint8Array> = definedIn("TS 44.018 §10.5.2.22a", {
  ...octets(OCTETS),
  show: (bytes) => showList(bytes.with(0, bytes[0] & ~SECOND_FORMAT_BIT)),
});
