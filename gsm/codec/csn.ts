// The constructs of CSN.1, in which rest octets and RLC/MAC messages are written (TS 24.007 annex B).

import { PADDING } from "../bytes";
import type { Codec, Decoded } from "./codec";
import { flagged } from "./struct";
import { flag, invalid } from "./values";
import { Writer } from "./writer";

function paddingBit(position: number): number {
  return (PADDING >> (7 - (position & 7))) & 1;
}

/** L is the bit that padding has in this place, and H the other. What is left out reads as L. */
export const high: Codec<boolean> = {
  read: (reader) => !reader.atEnd && paddingBit(reader.bitPosition) !== reader.bits(1),
  write: (writer, value) => {
    writer.bits(1, paddingBit(writer.bitPosition) ^ Number(value));
  },
  show: (value) => (value ? "yes" : "no"),
};

function behind<Value>(marker: Codec<boolean>, codec: Codec<Value>): ReturnType<typeof flagged<Codec<Value>>> {
  return flagged({
    read: (reader) => (marker.read(reader) ? codec.read(reader) : undefined) as Value,
    write: (writer, value) => {
      marker.write(writer, value !== undefined);
      if (value !== undefined) codec.write(writer, value);
    },
    show: (value) => (value === undefined ? "absent" : (codec.show?.(value) ?? "")),
  });
}

/** { 0 | 1 value } */
export const ifSet = <Value>(codec: Codec<Value>): ReturnType<typeof behind<Value>> => behind(flag, codec);
/** { L | H value } */
export const ifHigh = <Value>(codec: Codec<Value>): ReturnType<typeof behind<Value>> => behind(high, codec);

type Alternatives = Readonly<Record<string, readonly [prefix: string, codec: Codec<object>]>>;
type Chosen<All extends Alternatives> = { [Kind in keyof All]: { kind: Kind } & Decoded<All[Kind][1]> }[keyof All];

/** One of several layouts, each behind its prefix of 0, 1, L and H. Any other prefix is invalid. */
export function choice<All extends Alternatives>(alternatives: All): Codec<Chosen<All>> {
  const bitOf = (symbol: string, position: number): number =>
    symbol === "L" || symbol === "H" ? paddingBit(position) ^ Number(symbol === "H") : Number(symbol);
  return {
    read: (reader) => {
      let left = Object.entries(alternatives);
      for (let index = 0; left.length > 0; index++) {
        const [kind, [prefix, codec]] = left[0];
        if (prefix.length === index) return { kind, ...codec.read(reader) } as Chosen<All>;
        const [position, bit] = [reader.bitPosition, reader.bits(1)];
        left = left.filter(([, [other]]) => bitOf(other[index], position) === bit);
      }
      return invalid("it has a form that is not decoded here");
    },
    write: (writer, value) => {
      const [prefix, codec] = alternatives[value.kind as string];
      for (const symbol of prefix) writer.bits(1, bitOf(symbol, writer.bitPosition));
      codec.write(writer, value);
    },
  };
}

export function padToOctets(writer: Writer, octets: number): void {
  while (writer.bitPosition < 8 * octets) high.write(writer, false);
}

export function encodePadded<Value>(codec: Codec<Value>, value: Value, octets: number): Uint8Array {
  return Writer.collect((writer) => {
    codec.write(writer, value);
    padToOctets(writer, octets);
  });
}
