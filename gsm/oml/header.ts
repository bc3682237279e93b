// The header of a formatted O&M message (TS 52.021 §8.1), and of ip.access's own.

import { DecodeError } from "../codec/codec";
import { skipAmong } from "../codec/element";
import type { Header } from "../codec/protocol";
import { encode, hex, named, prefixed, text, uint } from "../codec/values";
import { Attribute } from "./attributes";
import { objectId, type ObjectId } from "./objects";

const DISCRIMINATORS = { formatted: 0x80, manufacturer: 0x10 } as const;
const UNSEGMENTED = 0x80;
const IP_ACCESS_ID = "com.ipaccess\0";
/** Type, class and instance. */
const HEAD_OCTETS = 5;

export function formattedCode(type: number): number {
  return (DISCRIMINATORS.formatted << 8) | type;
}

export function ipAccessCode(type: number): number {
  return (DISCRIMINATORS.manufacturer << 8) | type;
}

const discriminator = named(8, DISCRIMINATORS);
const manufacturerId = prefixed(8, text);

export const omlHeader: Header<{ object: ObjectId }> = {
  read: (reader) => {
    const kind = reader.field("Discriminator", discriminator);
    if (typeof kind === "number")
      throw new DecodeError("unknownDiscriminator", `discriminator 0x${kind.toString(16)} is unknown`);
    if (reader.field("Placement", hex(8)) !== UNSEGMENTED)
      throw new DecodeError("unknownDiscriminator", "it is a segment");
    reader.field("Sequence number", uint(8));
    const length = reader.field("Length", uint(8));
    if (
      kind === "manufacturer" &&
      !/^(com\.ipaccess|org\.osmocom)\0$/.test(reader.field("Manufacturer", manufacturerId))
    ) {
      throw new DecodeError("unknownDiscriminator", "it is another manufacturer's message");
    }
    // Too great a length is common enough (it may count the manufacturer's name) to be forgiven.
    reader.truncate(Math.min(length, reader.remainingOctets));
    const type = reader.field("Message type", hex(8));
    return { code: (DISCRIMINATORS[kind] << 8) | type, object: reader.field("Object", objectId) };
  },
  write: (writer, code, { object }, body) => {
    writer.octets([code >> 8, UNSEGMENTED, 0, HEAD_OCTETS + body.length]);
    if (code >> 8 === DISCRIMINATORS.manufacturer) manufacturerId.write(writer, IP_ACCESS_ID);
    writer.octets([code & 0xff, ...encode(objectId, object), ...body]);
  },
  // An unknown attribute's length cannot be known, so nothing after it can be read.
  skipElement: skipAmong(Object.values(Attribute), (reader) => {
    throw new DecodeError("unknownElement", `attribute 0x${reader.peekOctet().toString(16)} is unknown`);
  }),
};
