// The small codecs that layouts are made of.

import { toHex } from "../bytes";
import { type Codec, DecodeError, type Field, words } from "./codec";
import { Reader } from "./reader";
import { Writer } from "./writer";

export function uint(bits: number, show: (value: number) => string = String): Codec<number> {
  return {
    read: (reader) => reader.bits(bits),
    write: (writer, value) => {
      writer.bits(bits, value);
    },
    show,
  };
}

export function hex(bits: number): Codec<number> {
  return uint(bits, (value) => `0x${value.toString(16).padStart(Math.ceil(bits / 4), "0")}`);
}

interface Conversion<Wire, Value> {
  readonly decode: (wire: Wire) => Value;
  readonly encode: (value: Value) => Wire;
  readonly show?: (value: Value) => string;
}

/** The same bits under a more useful type. */
export function converted<Wire, Value>(
  codec: Codec<Wire>,
  { decode, encode, show }: Conversion<Wire, Value>,
): Codec<Value> {
  return {
    read: (reader) => decode(codec.read(reader)),
    write: (writer, value) => {
      codec.write(writer, encode(value));
    },
    show,
  };
}

export const flag: Codec<boolean> = converted(uint(1), {
  decode: Boolean,
  encode: Number,
  show: (value) => (value ? "yes" : "no"),
});

/** A number on the wire that stands for `offset + step × number` of some unit. */
export function quantity(bits: number, unit: string, step = 1, offset = 0): Codec<number> {
  return converted(uint(bits), {
    decode: (wire) => offset + step * wire,
    encode: (value) => (value - offset) / step,
    show: (value) => `${value} ${unit}`,
  });
}

/** A number on the wire that is the place of its value in a table. */
export function fromTable(bits: number, values: readonly number[]): Codec<number> {
  return converted(uint(bits), {
    decode: (code) => values[code],
    encode: (value) => values.indexOf(value),
    show: String,
  });
}

/** Codes with names. A code without one stays a number. */
export function named<Name extends string>(bits: number, codes: Readonly<Record<Name, number>>): Codec<Name | number> {
  const names = new Map(Object.entries<number>(codes).map(([name, code]) => [code, name as Name]));
  return converted<number, Name | number>(uint(bits), {
    decode: (code) => names.get(code) ?? code,
    encode: (value) => (typeof value === "number" ? value : codes[value]),
    show: showNamed,
  });
}

export function showNamed(value: string | number): string {
  return typeof value === "number" ? `0x${value.toString(16).padStart(2, "0")}` : words(value);
}

/** Codes with names. Any other code is invalid. */
export function oneOf<Name extends string>(bits: number, codes: Readonly<Record<Name, number>>): Codec<Name> {
  return converted<Name | number, Name>(named(bits, codes), {
    decode: (value) => (typeof value === "number" ? invalid(`${showNamed(value)} is a reserved value`) : value),
    encode: (name) => name,
    show: words,
  });
}

export function invalid(reason: string): never {
  throw new DecodeError("invalidElement", reason);
}

/** `count` octets; without a count, all that are left. */
export function octets(count?: number): Codec<Uint8Array> {
  return {
    read: (reader) => reader.octets(count ?? reader.remainingOctets),
    write: (writer, value) => {
      if (count !== undefined && value.length !== count)
        throw new RangeError(`${count} octets are needed, not ${value.length}`);
      writer.octets(value);
    },
    show: (value) => toHex(value, " "),
  };
}

/** Octets that hold another protocol's message. They stay octets; only the field tree looks inside. */
export function carrying(dissect: (bytes: Uint8Array) => Field, count?: number): Codec<Uint8Array> {
  const raw = octets(count);
  return {
    ...raw,
    read: (reader) => {
      const bytes = raw.read(reader);
      if (bytes.length > 0) reader.graft(bytes.length, () => dissect(bytes));
      return bytes;
    },
  };
}

/** Latin-1 text to the end. */
export const text: Codec<string> = converted(octets(), {
  decode: (bytes) => Array.from(bytes, (code) => String.fromCharCode(code)).join(""),
  encode: (value) => Uint8Array.from(value, (character) => character.charCodeAt(0)),
  show: (value) => JSON.stringify(value),
});

export const ipv4: Codec<string> = converted(octets(4), {
  decode: (bytes) => bytes.join("."),
  encode: (address) => Uint8Array.from(address.split("."), Number),
  show: String,
});

/** Items to the end. */
export function list<Item>(label: string, item: Codec<Item>): Codec<Item[]> {
  return {
    read: (reader) => {
      const items: Item[] = [];
      while (!reader.atEnd) items.push(reader.field(label, item));
      return items;
    },
    write: (writer, items) => {
      for (const value of items) item.write(writer, value);
    },
  };
}

/** Exactly `count` items. */
export function repeated<Item>(label: string, count: number, item: Codec<Item>): Codec<Item[]> {
  return {
    read: (reader) => Array.from({ length: count }, () => reader.field(label, item)),
    write: (writer, items) => {
      if (items.length !== count) throw new RangeError(`${count} items are needed, not ${items.length}`);
      for (const value of items) item.write(writer, value);
    },
  };
}

/** A value behind its length in octets. */
export function prefixed<Value>(lengthBits: number, codec: Codec<Value>): Codec<Value> {
  return {
    ...codec,
    read: (reader) => reader.within(reader.bits(lengthBits), codec),
    write: (writer, value) => {
      const bytes = encode(codec, value);
      writer.bits(lengthBits, bytes.length);
      writer.octets(bytes);
    },
  };
}

export function definedIn<Value>(spec: string, codec: Codec<Value>): Codec<Value> {
  return { ...codec, spec };
}

export function encode<Value>(codec: Codec<Value>, value: Value): Uint8Array {
  return Writer.collect((writer) => {
    codec.write(writer, value);
  });
}

export function decode<Value>(codec: Codec<Value>, bytes: Uint8Array): Value {
  return codec.read(new Reader(bytes));
}
