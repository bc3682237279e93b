// Tagged information elements, in the formats of TS 24.007 §11.2.1.1 that A-bis shares.

import type { Codec } from "./codec";
import type { Reader, SkipElement } from "./reader";
import { hex, octets, prefixed } from "./values";

/** A codec that starts with its tag. */
export interface Element<Value> extends Codec<Value> {
  readonly name: string;
  matches(firstOctet: number): boolean;
}

function tagged<Value>(tagBits: number, tag: number, name: string, codec: Codec<Value>): Element<Value> {
  return {
    ...codec,
    name,
    matches: (firstOctet) => firstOctet >> (8 - tagBits) === tag,
    read: (reader) => {
      reader.bits(tagBits);
      return codec.read(reader);
    },
    write: (writer, value) => {
      writer.bits(tagBits, tag);
      codec.write(writer, value);
    },
  };
}

type Format = <Value>(tag: number, name: string, clause: string, codec: Codec<Value>) => Element<Value>;

/** The element formats, for the elements that `standard` defines. A clause may name another source instead. */
export function elementsOf(standard: string): Record<"tv" | "tlv" | "tl16v" | "halfOctet", Format> {
  const format =
    (tagBits: number, lengthBits?: number): Format =>
    (tag, name, clause, codec) => ({
      ...tagged(tagBits, tag, name, lengthBits ? prefixed(lengthBits, codec) : codec),
      spec: cite(standard, clause),
    });
  return { tv: format(8), tlv: format(8, 8), tl16v: format(8, 16), halfOctet: format(4) };
}

export function cite(standard: string, clause: string): string {
  return /^\d/.test(clause) ? `${standard} §${clause}` : clause;
}

/** Skips an element by its format if the protocol has it at all, and otherwise leaves it to `unknown`. */
export function skipAmong(elements: readonly Element<unknown>[], unknown: SkipElement): SkipElement {
  return (reader) => {
    const element = elements.find((candidate) => candidate.matches(reader.peekOctet()));
    if (element) reader.field(`${element.name} (not expected here)`, element);
    else unknown(reader);
  };
}

export function skipAsTlv(reader: Reader): void {
  const tag = reader.field("Unknown element", hex(8));
  reader.field(`Content of element 0x${tag.toString(16)}`, prefixed(8, octets()));
}
