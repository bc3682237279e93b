// RTP's header (RFC 3550 §5.1). It is read and written 50 times a second per call, so unlike the
// signalling codecs this one works in place.

export const RTP_HEADER_OCTETS = 12;

export interface RtpHeader {
  marker: boolean;
  payloadType: number;
  sequence: number;
  timestamp: number;
  source: number;
}

export interface RtpPacket extends RtpHeader {
  payloadStart: number;
  payloadLength: number;
}

const VERSION = 2;

function readWord(bytes: Uint8Array, at: number, octets: number): number {
  let value = 0;
  for (let i = 0; i < octets; i++) value = 256 * value + bytes[at + i];
  return value;
}

function writeWord(bytes: Uint8Array, at: number, octets: number, value: number): void {
  for (let i = 0; i < octets; i++) bytes[at + i] = value >>> (8 * (octets - 1 - i));
}

/** Sequence number and timestamp wrap here. */
export function writeRtpHeader(
  bytes: Uint8Array,
  { marker, payloadType, sequence, timestamp, source }: RtpHeader,
): void {
  bytes[0] = VERSION << 6;
  bytes[1] = (marker ? 0x80 : 0) | payloadType;
  writeWord(bytes, 2, 2, sequence);
  writeWord(bytes, 4, 4, timestamp);
  writeWord(bytes, 8, 4, source);
}

/** Returns whether it is an RTP packet. */
export function readRtp(bytes: Uint8Array, into: RtpPacket): boolean {
  if (bytes.length < RTP_HEADER_OCTETS || bytes[0] >> 6 !== VERSION) return false;
  const [hasPadding, hasExtension] = [bytes[0] & 0x20, bytes[0] & 0x10];
  let start = RTP_HEADER_OCTETS + 4 * (bytes[0] & 15);
  if (hasExtension) start += start + 4 <= bytes.length ? 4 + 4 * readWord(bytes, start + 2, 2) : Infinity;
  into.marker = bytes[1] >= 0x80;
  into.payloadType = bytes[1] & 0x7f;
  into.sequence = readWord(bytes, 2, 2);
  into.timestamp = readWord(bytes, 4, 4);
  into.source = readWord(bytes, 8, 4);
  into.payloadStart = start;
  into.payloadLength = bytes.length - start - (hasPadding ? bytes[bytes.length - 1] : 0);
  return into.payloadLength >= 0;
}
