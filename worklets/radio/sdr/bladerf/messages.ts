// Both streams are messages of one length: 4 reserved bytes, a 64-bit sample count, 4 bytes of flags, then I and Q.

export const HEADER_BYTES = 16;
export const SAMPLE_BYTES = 4;

export interface StreamLayout {
  readonly messageBytes: number;
  readonly transferBytes: number;
}

/** Of a receive transfer: 2.5 ms, and a whole number of messages of any length. */
export function transferBytes(samplesPerSymbol: number): number {
  return (16384 * samplesPerSymbol) / 6;
}

export function samplesIn(messageBytes: number): number {
  return (messageBytes - HEADER_BYTES) / SAMPLE_BYTES;
}

export function readCount(view: DataView, messageAt: number): number {
  return view.getUint32(messageAt + 4, true) + view.getUint32(messageAt + 8, true) * 2 ** 32;
}

export function writeCount(view: DataView, messageAt: number, count: number): void {
  view.setUint32(messageAt + 4, count % 2 ** 32, true);
  view.setUint32(messageAt + 8, Math.floor(count / 2 ** 32), true);
}
