// The 16-octet frequency lists of the system information (TS 44.018 §10.5.2.1b), in the two
// bitmap formats. The range formats, for carriers far apart, stay undecoded.

import { toHex } from "../bytes";
import type { Codec } from "../codec/codec";
import { definedIn, octets } from "../codec/values";
import { range } from "../numbers";

const OCTETS = 16;
const BITS = 8 * OCTETS;
const PRIMARY_CARRIERS = 124;
const VARIABLE_FORMAT = 0x8e;
const VARIABLE_FORMAT_MASK = 0xce;
const ORIGIN_START = 7;
const ORIGIN_BITS = 10;
const LAST_ORIGIN_BIT = ORIGIN_START + ORIGIN_BITS - 1;
const VARIABLE_REACH = BITS - 1 - LAST_ORIGIN_BIT;

function bitAt(bytes: Uint8Array, position: number): number {
  return (bytes[position >> 3] >> (7 - (position & 7))) & 1;
}

function withBits(firstOctet: number, positions: number[]): Uint8Array {
  const bytes = new Uint8Array(OCTETS);
  bytes[0] = firstOctet;
  for (const position of positions) bytes[position >> 3] |= 0x80 >> (position & 7);
  return bytes;
}

export function encodeFrequencyList(arfcns: readonly number[]): Uint8Array {
  if (arfcns.every((arfcn) => arfcn >= 1 && arfcn <= PRIMARY_CARRIERS)) {
    return withBits(
      0,
      arfcns.map((arfcn) => BITS - arfcn),
    );
  }
  const above = (origin: number, arfcn: number): number => (arfcn - origin) & 1023;
  const origin = arfcns.find((candidate) => arfcns.every((arfcn) => above(candidate, arfcn) <= VARIABLE_REACH));
  if (origin === undefined) throw new RangeError(`ARFCNs ${arfcns.join(", ")} lie more than ${VARIABLE_REACH} apart`);
  return withBits(VARIABLE_FORMAT, [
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
  return arfcns.toSorted((a, b) => ((a - 1) & 1023) - ((b - 1) & 1023));
}

export function decodeFrequencyList(bytes: Uint8Array): number[] | undefined {
  if (bytes[0] >> 6 === 0)
    return range(PRIMARY_CARRIERS + 1).filter((arfcn) => arfcn > 0 && bitAt(bytes, BITS - arfcn));
  if ((bytes[0] & VARIABLE_FORMAT_MASK) !== VARIABLE_FORMAT) return undefined;
  const origin = range(ORIGIN_BITS).reduce((value, bit) => 2 * value + bitAt(bytes, ORIGIN_START + bit), 0);
  return range(VARIABLE_REACH + 1)
    .filter((offset) => offset === 0 || bitAt(bytes, LAST_ORIGIN_BIT + offset))
    .map((offset) => (origin + offset) & 1023);
}

export const frequencyList: Codec<Uint8Array> = definedIn("TS 44.018 §10.5.2.1b", {
  ...octets(OCTETS),
  show: (bytes) => {
    const arfcns = decodeFrequencyList(bytes);
    if (!arfcns) return toHex(bytes, " ");
    return arfcns.length > 0 ? `ARFCN ${arfcns.join(", ")}` : "empty";
  },
});
