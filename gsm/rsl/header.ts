// Every RSL message starts with a discriminator and a type (TS 48.058 §9.1, §9.2).

import { DecodeError } from "../codec/codec";
import { cite, skipAmong, skipAsTlv } from "../codec/element";
import { declare, type Declaration, type Examples, type Header } from "../codec/protocol";
import type { Members, Struct } from "../codec/struct";
import { flag, hex, named } from "../codec/values";
import { Ie } from "./elements";

const GROUPS = {
  radioLink: 0x01,
  dedicatedChannel: 0x04,
  commonChannel: 0x06,
  transceiver: 0x08,
  location: 0x10,
  ipAccess: 0x3f,
} as const;
/** A message's code is its first two octets: the group, this bit, and the type. */
const TRANSPARENT = 0x100;

const group = named(7, GROUPS);

type Declare = <M extends Members>(
  clause: string,
  type: number,
  from: "bts" | "bsc",
  elements: M,
  examples?: Examples<M>,
) => Declaration<Struct<M>>;

/** Declares the messages of one discriminator. A transparent message passes through the BTS unread. */
export function messagesOf(name: keyof typeof GROUPS, transparent = false): Declare {
  return (clause, type, from, elements, examples) =>
    declare(
      cite("TS 48.058", clause),
      (GROUPS[name] << 9) | (transparent ? TRANSPARENT : 0) | type,
      from,
      elements,
      examples,
    );
}

export const rslHeader: Header<object> = {
  read: (reader) => {
    const name = reader.field("Discriminator", group);
    if (typeof name === "number")
      throw new DecodeError("unknownDiscriminator", `discriminator 0x${(2 * name).toString(16)} is unknown`);
    reader.field("Transparent", flag);
    return { code: (GROUPS[name] << 9) | reader.field("Message type", hex(8)) };
  },
  write: (writer, code, _head, body) => {
    writer.bits(16, code);
    writer.octets(body);
  },
  codeMask: ~TRANSPARENT,
  skipElement: skipAmong(Object.values(Ie), skipAsTlv),
};
