// The one supplementary service operation that is used here: processUnstructuredSS-Request
// (TS 24.080 §3.6, §4.5), in ASN.1's basic encoding.

import { concat } from "../bytes";
import type { Codec } from "../codec/codec";
import { converted, invalid, octets } from "../codec/values";
import {
  alphabetFor,
  BROADCAST_SCHEMES,
  broadcastAlphabet,
  encodeInPieces,
  packWithFilling,
  unpackWithFilling,
} from "../sms/alphabet";

const INVOKE = 0xa1;
const RETURN_RESULT = 0xa2;
const RETURN_ERROR = 0xa3;
const INTEGER = 0x02;
const OCTET_STRING = 0x04;
const SEQUENCE = 0x30;
const ONE_LENGTH_OCTET = 0x81;
const PROCESS_REQUEST = 59;
/** The error for an operation that is not offered. */
export const FACILITY_NOT_SUPPORTED = 21;
/** A text has at most 160 octets (TS 23.038 §6.1.2.3). */
const MOST_UNITS = { gsm7: 182, ucs2: 160 };

export type Component = { readonly id: number } & (
  | { readonly kind: "request" | "answer"; readonly text: string }
  | { readonly kind: "error"; readonly code: number }
  /** Any other operation or component. */
  | { readonly kind: "other" }
);

function wrap(tag: number, ...content: ArrayLike<number>[]): Uint8Array {
  const bytes = concat(...content);
  return concat([tag, ...(bytes.length > 127 ? [ONE_LENGTH_OCTET] : []), bytes.length], bytes);
}

/** The contents of the values that follow one another in `bytes`. */
function unwrap(bytes: Uint8Array = new Uint8Array(0)): Uint8Array[] {
  if (bytes.length === 0) return [];
  const start = bytes[1] === ONE_LENGTH_OCTET ? 3 : 2;
  const end = start + bytes[start - 1];
  return end <= bytes.length
    ? [bytes.subarray(start, end), ...unwrap(bytes.subarray(end))]
    : invalid("a value runs past its end");
}

function decodeComponent(bytes: Uint8Array): Component {
  const [idOctets, ...rest] = unwrap(unwrap(bytes).at(0)) as (Uint8Array | undefined)[];
  const id = idOctets?.at(0) ?? invalid("it has no invoke id");
  if (bytes[0] === RETURN_ERROR) return { id, kind: "error", code: rest[0]?.at(0) ?? 0 };
  const [operation, argument] = bytes[0] === RETURN_RESULT ? unwrap(rest[0]) : rest;
  if ((bytes[0] !== INVOKE && bytes[0] !== RETURN_RESULT) || operation?.[0] !== PROCESS_REQUEST)
    return { id, kind: "other" };
  const parts = unwrap(argument);
  if (parts.length < 2) invalid("it has no text");
  return {
    id,
    kind: bytes[0] === INVOKE ? "request" : "answer",
    text: unpackWithFilling(broadcastAlphabet(parts[0][0]), parts[1]),
  };
}

function encodeComponent(component: Component): Uint8Array {
  const id = wrap(INTEGER, [component.id]);
  if (component.kind === "other") return wrap(RETURN_RESULT, id);
  if (component.kind === "error") return wrap(RETURN_ERROR, id, wrap(INTEGER, [component.code]));
  const alphabet = alphabetFor(component.text);
  const [units] = encodeInPieces(component.text, MOST_UNITS[alphabet]);
  const argument = wrap(
    SEQUENCE,
    wrap(OCTET_STRING, [BROADCAST_SCHEMES[alphabet]]),
    wrap(OCTET_STRING, packWithFilling(alphabet, units)),
  );
  const operation = concat(wrap(INTEGER, [PROCESS_REQUEST]), argument);
  return component.kind === "request"
    ? wrap(INVOKE, id, operation)
    : wrap(RETURN_RESULT, id, wrap(SEQUENCE, operation));
}

export const facility: Codec<Component> = converted(octets(), {
  decode: decodeComponent,
  encode: encodeComponent,
  show: (component) =>
    "text" in component ? `USSD ${component.kind} ${JSON.stringify(component.text)}` : component.kind,
});
