// A LAPDm frame in format B (TS 44.006 §2, §3).

import { padded } from "../bytes";
import { type Codec, DecodeError, type Field, orFault, shifted } from "../codec/codec";
import { Reader } from "../codec/reader";
import { struct } from "../codec/struct";
import { converted, encode, flag, invalid, octets, uint } from "../codec/values";
import { Layer3 } from "../layer3/layer3";

export const HEADER_OCTETS = 3;

const SUPERVISORY = { RR: 0x01, RNR: 0x05, REJ: 0x09 } as const;
const UNNUMBERED = { SABM: 0x2f, DM: 0x0f, UI: 0x03, DISC: 0x43, UA: 0x63 } as const;
const POLL_FINAL = 0x10;

/** `poll` is the P bit of a command and the F bit of a response. */
export type Control =
  | { readonly kind: "I"; readonly poll: boolean; readonly ns: number; readonly nr: number }
  | { readonly kind: keyof typeof SUPERVISORY; readonly poll: boolean; readonly nr: number }
  | { readonly kind: keyof typeof UNNUMBERED; readonly poll: boolean };

function nameOf<Name extends string>(codes: Readonly<Record<Name, number>>, code: number): Name {
  return (
    (Object.keys(codes) as Name[]).find((name) => codes[name] === code) ?? invalid("no frame has this control field")
  );
}

function describe(control: Control): string {
  const numbers = ("ns" in control ? ` N(S)=${control.ns}` : "") + ("nr" in control ? ` N(R)=${control.nr}` : "");
  return control.kind + numbers + (control.poll ? " P/F" : "");
}

const control: Codec<Control> = converted<number, Control>(uint(8), {
  decode: (octet) => {
    const poll = (octet & POLL_FINAL) !== 0;
    if ((octet & 1) === 0) return { kind: "I", poll, ns: (octet >> 1) & 7, nr: octet >> 5 };
    if ((octet & 2) === 0) return { kind: nameOf(SUPERVISORY, octet & 15), poll, nr: octet >> 5 };
    return { kind: nameOf(UNNUMBERED, octet & ~POLL_FINAL), poll };
  },
  encode: (value) => {
    const poll = value.poll ? POLL_FINAL : 0;
    if (value.kind === "I") return (value.nr << 5) | poll | (value.ns << 1);
    return "nr" in value ? (value.nr << 5) | poll | SUPERVISORY[value.kind] : poll | UNNUMBERED[value.kind];
  },
  show: describe,
});

const header = struct({
  linkProtocol: uint(3),
  sapi: uint(3),
  commandResponseBit: flag,
  addressEnds: flag,
  control,
  length: uint(6),
  more: flag,
  lengthEnds: flag,
});

export type Side = "network" | "phone";

export interface LapdmFrame {
  readonly sapi: number;
  readonly command: boolean;
  readonly control: Control;
  /** More segments of the message follow. */
  readonly more: boolean;
  readonly information: Uint8Array;
}

/** §3.3.2: the network sets the C/R bit in its commands, and a phone in its responses. */
export function encodeFrame(
  { sapi, command, control, more, information }: LapdmFrame,
  from: Side,
  blockOctets: number,
): Uint8Array {
  const fields = {
    sapi,
    commandResponseBit: command === (from === "network"),
    control,
    length: information.length,
    more,
  };
  return padded(
    [...encode(header, { linkProtocol: 0, addressEnds: true, lengthEnds: true, ...fields }), ...information],
    blockOctets,
  );
}

function readFrame(reader: Reader, from: Side): LapdmFrame {
  const fields = header.read(reader);
  // §3.2: the highest of these three bits is spare.
  if ((fields.linkProtocol & 3) !== 0) throw new DecodeError("unknownDiscriminator", "it is not LAPDm");
  if (!fields.addressEnds || !fields.lengthEnds) invalid("its address or length is extended");
  const information = fields.length > 0 ? reader.field("Information", octets(fields.length)) : new Uint8Array(0);
  const command = fields.commandResponseBit === (from === "network");
  return { sapi: fields.sapi, command, control: fields.control, more: fields.more, information };
}

export function decodeFrame(block: Uint8Array, from: Side): LapdmFrame | DecodeError {
  return orFault(() => readFrame(new Reader(block), from));
}

/** An empty UI frame, sent when there is nothing else (§5.4.2.3). */
export function fillFrame(from: Side, blockOctets: number): Uint8Array {
  const empty = { sapi: 0, command: true, more: false, information: new Uint8Array(0) };
  return encodeFrame({ ...empty, control: { kind: "UI", poll: false } }, from, blockOctets);
}

export function isFillFrame(block: Uint8Array): boolean {
  return block[1] === UNNUMBERED.UI && block[2] === 1;
}

/** The field tree of one frame. A segment looks like a whole message, so layer 3 is shown only if it decodes. */
export function dissectFrame(block: Uint8Array, from: Side): Field {
  const root: Field = { label: "LAPDm", spec: "TS 44.006 §2", startBit: 0, endBit: 8 * block.length, children: [] };
  const frame = orFault(() => readFrame(new Reader(block, undefined, root), from));
  if (frame instanceof DecodeError) return { ...root, text: frame.message };
  const information = root.children.at(-1);
  if (information && frame.information.length > 0 && !frame.more) {
    const message = Layer3.dissect(frame.information);
    if (message.text === undefined) {
      information.text = message.label;
      information.children.push(shifted(message, 8 * HEADER_OCTETS));
    }
  }
  return { ...root, label: describe(frame.control) };
}
