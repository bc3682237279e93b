// A short message itself: SMS-SUBMIT and SMS-DELIVER (TS 23.040 §9.2.2).

import { concat } from "../bytes";
import { type Codec, type Decoded, DecodeError } from "../codec/codec";
import { skipAsTlv } from "../codec/element";
import { declare, type MessageOf, Protocol } from "../codec/protocol";
import { spare, struct } from "../codec/struct";
import { converted, flag, hex, octets, uint } from "../codec/values";
import { packSwappedDigits, swappedDigits } from "../layer3/identities";
import { decodeNumber, encodeNumber } from "../layer3/numbers";
import {
  alphabetFor,
  decodeText,
  encodeInPieces,
  packSeptets,
  SMS_SCHEMES,
  smsAlphabet,
  unpackSeptets,
} from "./alphabet";

const ALPHANUMERIC = 0x50;
const MOST_OCTETS = 140;
const CONCATENATION_8 = 0x00;
const CONCATENATION_16 = 0x08;
/** The header that numbers a part, with its length octet. */
const PART_HEADER_OCTETS = 6;

/** §9.1.2.5: the length counts digits. A sender may also be a name. */
const address: Codec<string> = {
  read: (reader) => {
    const digits = reader.bits(8);
    const bytes = reader.octets(1 + Math.ceil(digits / 2));
    if ((bytes[0] & 0x70) !== ALPHANUMERIC) return decodeNumber(bytes);
    return decodeText("gsm7", unpackSeptets(bytes.subarray(1)).slice(0, Math.floor((4 * digits) / 7)));
  },
  write: (writer, number) =>
    writer.octets([number.replace("+", "").length, ...(number ? encodeNumber(number) : [0x81])]),
  show: String,
};

/** §9.2.3.11: two digits each of year, month, day, hour, minute, second and time zone. */
const timeStamp = converted(octets(7), { decode: swappedDigits, encode: packSwappedDigits, show: String });

/** The length counts septets or octets, as the coding scheme says. */
const userData = struct({ length: uint(8), bytes: octets() });

export interface Content {
  readonly hasHeader: boolean;
  readonly scheme: number;
  readonly data: Decoded<typeof userData>;
}

/** §9.2.3.12: a submission's first octet says how long its validity period is. */
const VALIDITY_OCTETS = [0, 7, 1, 7];
const submitStart = struct({ reference: uint(8), recipient: address, protocol: hex(8), scheme: hex(8) });
const firstOctet = struct({
  replyPath: spare(1),
  hasHeader: flag,
  statusReport: spare(1),
  validityFormat: uint(2),
  other: spare(3),
});

export const SmsTransfer = new Protocol(
  "SMS",
  {
    // The type is in the low bits of an octet that is otherwise the body's.
    read: (reader) => ({ code: reader.peekOctet() & 3 }),
    write: (writer, code, _head, body) => writer.octets([body[0] | code, ...body.subarray(1)]),
    skipElement: skipAsTlv,
  },
  {
    smsDeliver: declare(
      "TS 23.040 §9.2.2.1",
      0,
      "network",
      {
        replyPath: spare(1),
        hasHeader: flag,
        noMoreWaiting: spare(6, 4),
        sender: address,
        protocol: hex(8),
        scheme: hex(8),
        time: timeStamp,
        data: userData,
      },
      [
        [
          "04 04810120 00 00 62210260000000 02e834",
          {
            hasHeader: false,
            sender: "1002",
            protocol: 0,
            scheme: 0,
            time: "26122006000000",
            data: { length: 2, bytes: Uint8Array.of(0xe8, 0x34) },
          },
        ],
      ],
    ),
    smsSubmit: {
      spec: "TS 23.040 §9.2.2.2",
      code: 1,
      from: "phone" as const,
      examples: [],
      body: {
        read: (reader) => {
          const { hasHeader, validityFormat } = firstOctet.read(reader);
          const start = submitStart.read(reader);
          if (validityFormat > 0) reader.field("Validity period", octets(VALIDITY_OCTETS[validityFormat]));
          return { hasHeader, ...start, data: reader.field("Data", userData) };
        },
        write: (writer, message) => {
          firstOctet.write(writer, { hasHeader: message.hasHeader, validityFormat: 0 });
          submitStart.write(writer, message);
          userData.write(writer, message.data);
        },
      } satisfies Codec<Content & Decoded<typeof submitStart>>,
    },
  },
);

export type SmsMessage = MessageOf<typeof SmsTransfer>;

export function decodeSms<Type extends SmsMessage["type"]>(
  type: Type,
  bytes: Uint8Array,
): Extract<SmsMessage, { type: Type }> | undefined {
  const message = SmsTransfer.decode(bytes);
  const isRight =
    !(message instanceof DecodeError) && message.type === type && message.data.bytes.length <= MOST_OCTETS;
  return isRight ? (message as Extract<SmsMessage, { type: Type }>) : undefined;
}

function septetsIn(octetCount: number): number {
  return Math.ceil((8 * octetCount) / 7);
}

/** A text as one message or, numbered under `reference`, as several (§9.2.3.24.1). */
export function splitText(text: string, reference: number): Content[] {
  const alphabet = alphabetFor(text);
  const unitsIn = (octetCount: number): number => (alphabet === "gsm7" ? septetsIn(octetCount) : octetCount);
  const whole = encodeInPieces(text, unitsIn(MOST_OCTETS));
  const hasHeader = whole.length > 1;
  const pieces = hasHeader ? encodeInPieces(text, unitsIn(MOST_OCTETS) - unitsIn(PART_HEADER_OCTETS)) : whole;
  return pieces.map((piece, index) => {
    const header = hasHeader ? [PART_HEADER_OCTETS - 1, CONCATENATION_8, 3, reference, pieces.length, index + 1] : [];
    const units = [...new Uint8Array(unitsIn(header.length)), ...piece];
    const bytes = alphabet === "gsm7" ? packSeptets(units) : concat(units);
    bytes.set(header);
    return { hasHeader, scheme: SMS_SCHEMES[alphabet], data: { length: units.length, bytes } };
  });
}

export interface TextPart {
  readonly text: string;
  readonly reference?: number;
  /** From 1. */
  readonly number: number;
  readonly count: number;
}

export function readText({ hasHeader, scheme, data: { length, bytes } }: Content): TextPart {
  const alphabet = smsAlphabet(scheme);
  const header = bytes.subarray(0, hasHeader ? 1 + bytes[0] : 0);
  const units =
    alphabet === "gsm7"
      ? unpackSeptets(bytes).slice(septetsIn(header.length), length)
      : [...bytes.subarray(header.length, length)];
  const text = decodeText(alphabet, units);
  for (let at = 1; at + 1 < header.length; at += 2 + header[at + 1]) {
    const value = header.subarray(at + 2, at + 2 + header[at + 1]);
    const isNumbering =
      (header[at] === CONCATENATION_8 && value.length === 3) || (header[at] === CONCATENATION_16 && value.length === 4);
    const [count, number] = value.subarray(-2);
    if (isNumbering && number >= 1 && number <= count)
      return { text, count, number, reference: value.subarray(0, -2).reduce((a, b) => 256 * a + b) };
  }
  return { text, number: 1, count: 1 };
}
