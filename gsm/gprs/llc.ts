// LLC's unconfirmed frames (TS 44.064 §5, §6.3), and SNDCP's unit of data in them (TS 44.065 §7.2).

import { concat, sameBytes } from "../bytes";
import type { Decoded } from "../codec/codec";
import { spare, struct } from "../codec/struct";
import { decode, encode, flag, octets, uint } from "../codec/values";

export const SIGNALLING_SAPI = 1;
export const DATA_SAPI = 3;
export const LLC_NUMBERS = 512;
export const SNDCP_NUMBERS = 4096;

const UNCONFIRMED = 0b110;
const HEADER_OCTETS = 3;
const CHECK_OCTETS = 3;
/** N202: all that an unprotected frame's check covers of its content. */
const ALWAYS_CHECKED_OCTETS = 4;

const frame = struct({
  protocol: spare(1),
  fromNetwork: flag,
  spare: spare(2),
  sapi: uint(4),
  format: spare(3, UNCONFIRMED),
  spare2: spare(2),
  number: uint(9),
  ciphered: flag,
  protected: flag,
  content: octets(),
});
export type LlcFrame = Decoded<typeof frame>;

/** §5.5, with the lowest power first. */
function frameCheck(bytes: Uint8Array): Uint8Array {
  let register = 0xffffff;
  for (const octet of bytes) {
    register ^= octet;
    for (let bit = 0; bit < 8; bit++) register = (register >> 1) ^ (register & 1 ? 0xad85dd : 0);
  }
  return Uint8Array.of(~register, ~register >> 8, ~register >> 16);
}

export function encodeLlc(fields: Omit<LlcFrame, "ciphered" | "protected">): Uint8Array {
  const bytes = encode(frame, { ...fields, ciphered: false, protected: true });
  return concat(bytes, frameCheck(bytes));
}

/** Nothing for a damaged or ciphered frame, or one of another format, such as a PCU's filling. */
export function decodeLlc(bytes: Uint8Array): LlcFrame | undefined {
  if (bytes.length < HEADER_OCTETS + CHECK_OCTETS || bytes[1] >> 5 !== UNCONFIRMED) return undefined;
  const body = bytes.subarray(0, -CHECK_OCTETS);
  const fields = decode(frame, body);
  const checked = fields.protected ? body : body.subarray(0, HEADER_OCTETS + ALWAYS_CHECKED_OCTETS);
  return !fields.ciphered && sameBytes(frameCheck(checked), bytes.subarray(-CHECK_OCTETS)) ? fields : undefined;
}

const SNDCP_HEADER_OCTETS = 4;
/** The first segment of an unacknowledged packet, with no more to come. */
const WHOLE_PACKET = 0b0110;

const unitData = struct({
  form: spare(4, WHOLE_PACKET),
  nsapi: uint(4),
  compression: spare(8),
  segment: spare(4),
  number: uint(12),
  packet: octets(),
});

export function encodeSndcp(fields: Decoded<typeof unitData>): Uint8Array {
  return encode(unitData, fields);
}

/** Nothing unless it is a whole packet, uncompressed. */
export function decodeSndcp(bytes: Uint8Array): Decoded<typeof unitData> | undefined {
  const isPlain = bytes.length > SNDCP_HEADER_OCTETS && bytes[0] >> 4 === WHOLE_PACKET && bytes[1] === 0;
  return isPlain ? decode(unitData, bytes) : undefined;
}
