// A layout with named members: first those that have a fixed place, then tagged elements in any order.

import { capitalised, type Codec, type Decoded, DecodeError, words } from "./codec";
import type { Element } from "./element";
import type { Reader } from "./reader";
import { uint } from "./values";

interface Presence<Kind> {
  readonly presence: Kind;
}

type Member = Codec<unknown> & Partial<Presence<"optional" | "flagged" | "spare">>;
export type Members = Readonly<Record<string, Member>>;

type KeysWith<M, Kind> = { [Key in keyof M]: M[Key] extends Presence<Kind> ? Key : never }[keyof M];
export type Flatten<T> = { [Key in keyof T]: T[Key] } & {};
export type Struct<M> = Flatten<
  { -readonly [Key in Exclude<keyof M, KeysWith<M, "optional" | "flagged" | "spare">>]: Decoded<M[Key]> } & {
    -readonly [Key in KeysWith<M, "optional" | "flagged">]?: Decoded<M[Key]>;
  }
>;

/** An element that may be absent, or a fixed member that is absent when the layout ends early. */
export function optional<Declaration extends Codec<unknown>>(member: Declaration): Declaration & Presence<"optional"> {
  return { ...member, presence: "optional" };
}

/** A member whose own bits say whether it is there, so that it is written even when it is absent. */
export function flagged<Declaration extends Codec<unknown>>(member: Declaration): Declaration & Presence<"flagged"> {
  return { ...member, presence: "flagged" };
}

/** Bits that are sent as `value` and ignored on receipt. */
export function spare(bits: number, value = 0): Codec<number> & Presence<"spare"> {
  return {
    ...uint(bits),
    presence: "spare",
    write: (writer) => {
      writer.bits(bits, value);
    },
  };
}

function isElement(member: Member): member is Member & Element<unknown> {
  return "matches" in member;
}

function readMember(reader: Reader, label: string, member: Member): unknown {
  try {
    return reader.field(label, member);
  } catch (error) {
    if (error instanceof DecodeError) error.message = `${label}: ${error.message}`;
    throw error;
  }
}

/** Elements are written in the order of their declaration, as osmo-bsc reads some by position. */
export function struct<M extends Members>(members: M, show?: (value: Struct<M>) => string): Codec<Struct<M>> {
  const all = Object.entries(members);
  const fixed = all
    .filter(([, member]) => !isElement(member))
    .map(([key, member]) => ({ key, member, label: capitalised(words(key)) }));
  const elements = all.flatMap(([key, member]) => (isElement(member) ? [{ key, member }] : []));

  function readFixed(reader: Reader, value: Record<string, unknown>): void {
    for (const { key, member, label } of fixed) {
      if (member.presence === "spare") member.read(reader);
      else if (member.presence !== "optional" || !reader.atEnd) value[key] = readMember(reader, label, member);
    }
  }

  function readElements(reader: Reader, value: Record<string, unknown>): void {
    while (!reader.atEnd) {
      const next = elements.find(({ key, member }) => !(key in value) && member.matches(reader.peekOctet()));
      if (next) value[next.key] = readMember(reader, next.member.name, next.member);
      else if (reader.skipElement) reader.skipElement(reader);
      else throw new DecodeError("unknownElement", `element 0x${reader.peekOctet().toString(16)} is unknown`);
    }
    const missing = elements.find(({ key, member }) => member.presence !== "optional" && !(key in value));
    if (missing) throw new DecodeError("missingElement", `${missing.member.name} is missing`);
  }

  return {
    read: (reader) => {
      const value: Record<string, unknown> = {};
      try {
        readFixed(reader, value);
        if (elements.length > 0) readElements(reader, value);
      } catch (error) {
        if (error instanceof DecodeError) error.partial = value;
        throw error;
      }
      return value as Struct<M>;
    },
    write: (writer, value) => {
      for (const [key, member] of all) {
        const part = (value as Record<string, unknown>)[key];
        if (part !== undefined || member.presence !== "optional") member.write(writer, part);
      }
    },
    show,
  };
}
