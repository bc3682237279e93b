// The layer 3 header (TS 24.007 §11.2.3).

import { DecodeError } from "../codec/codec";
import { skipAsTlv } from "../codec/element";
import type { Header } from "../codec/protocol";
import { hex, named, uint } from "../codec/values";

export const PROTOCOLS = {
  callControl: 0x3,
  mobilityManagement: 0x5,
  radioResource: 0x6,
  shortMessages: 0x9,
  supplementaryServices: 0xb,
} as const;

export type ProtocolName = keyof typeof PROTOCOLS;

export interface Layer3Head {
  /** The transaction identifier with its flag. Only the protocols above mobility management have one. */
  transaction?: number;
  /** N(SD), with which a phone numbers its messages so that the MSC can drop repeats. */
  sequence?: number;
}

export function isSequenced(protocol: ProtocolName): boolean {
  return protocol !== "radioResource" && protocol !== "shortMessages";
}

export function layer3Code(protocol: ProtocolName, type: number): number {
  return (PROTOCOLS[protocol] << 8) | type;
}

const discriminator = named(4, PROTOCOLS);

export const layer3Header: Header<Layer3Head> = {
  read: (reader) => {
    const transaction = reader.field("Transaction or skip indicator", uint(4));
    const protocol = reader.field("Protocol", discriminator);
    if (typeof protocol === "number") throw new DecodeError("unknownDiscriminator", `protocol ${protocol} is unknown`);
    const sequence = isSequenced(protocol) ? reader.field("Send sequence number", uint(2)) : 0;
    const type = reader.field("Message type", hex(isSequenced(protocol) ? 6 : 8));
    const hasTransactions = protocol !== "radioResource" && protocol !== "mobilityManagement";
    return {
      code: layer3Code(protocol, type),
      ...(hasTransactions && { transaction }),
      ...(sequence > 0 && { sequence }),
    };
  },
  write: (writer, code, { transaction = 0, sequence = 0 }, body) => {
    writer.octets([(transaction << 4) | (code >> 8), (sequence << 6) | (code & 0xff), ...body]);
  },
  // §11.2.4: an unknown element is one octet if its top bit is set, and otherwise has a length.
  skipElement: (reader) => {
    if (reader.peekOctet() & 0x80) reader.field("Unknown element", hex(8));
    else skipAsTlv(reader);
  },
};
