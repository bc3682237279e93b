// Commands and samples cross USB one packet to a transfer, as little-endian 32-bit words: flags, sequence number and
// length; the stream; perhaps a time, high word first; the payload.

export const Endpoint = { samplesOut: 2, samplesIn: 6, commands: 4, replies: 8 };
export const Stream = { radio: 0x10, board: 0x40, transmit: 0x50, receive: 0xa0 };
export const Flag = { notSamples: 1 << 31, hasTime: 1 << 29, endOfBurst: 1 << 28 };

/** Times count this clock. */
export const MASTER_CLOCK_HZ = 26e6;
export const TICKS_PER_SYMBOL = 96;

export const SEQUENCE_NUMBERS = 4096;
export const TIMED_HEADER_BYTES = 16;
export const SAMPLE_BYTES = 4;
/** Not a whole number of USB packets, which the FX3 would not take for the end of a transfer. */
export const PACKET_BYTES = 8176;
export const PACKET_SAMPLES = (PACKET_BYTES - TIMED_HEADER_BYTES) / SAMPLE_BYTES;

const WORD = 2 ** 32;

export function splitTicks(ticks: number): [high: number, low: number] {
  return [Math.floor(ticks / WORD), ticks % WORD];
}

export function joinTicks(high: number, low: number): number {
  return high * WORD + low;
}

export function writeHeader(packet: DataView, flags: number, sequence: number, bytes: number, stream: number): void {
  packet.setUint32(0, flags | (sequence << 16) | bytes, true);
  packet.setUint32(4, stream, true);
}

export function writeTicks(packet: DataView, ticks: number): void {
  packet.setUint32(8, Math.floor(ticks / WORD), true);
  packet.setUint32(12, ticks % WORD, true);
}

export const hasFlag = (packet: DataView, flag: number): boolean => (packet.getUint32(0, true) & flag) !== 0;
export const lengthOf = (packet: DataView): number => packet.getUint16(0, true);
export const sequenceOf = (packet: DataView): number => packet.getUint16(2, true) % SEQUENCE_NUMBERS;
export const streamOf = (packet: DataView): number => packet.getUint32(4, true);
export const ticksOf = (packet: DataView): number => joinTicks(packet.getUint32(8, true), packet.getUint32(12, true));

const payloadStart = (packet: DataView): number => (hasFlag(packet, Flag.hasTime) ? TIMED_HEADER_BYTES : 8);

export function payloadWord(packet: DataView, index: number): number {
  return packet.getUint32(payloadStart(packet) + 4 * index, true);
}

/** Whether it has all the bytes that it announces, and at least this many words of payload. */
export function isWhole(packet: DataView, payloadWords: number): boolean {
  if (packet.byteLength < 8) return false;
  return lengthOf(packet) <= packet.byteLength && lengthOf(packet) >= payloadStart(packet) + 4 * payloadWords;
}
