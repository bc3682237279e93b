// Recordings are I then Q, little-endian, in one of four number formats.

import type { IqFormat } from "../interface/iq-file";
import type { Recording } from "./recording";

const FORMATS = {
  cf32: { Numbers: Float32Array, zero: 0, fullScale: 1 },
  cs16: { Numbers: Int16Array, zero: 0, fullScale: 32768 },
  cs8: { Numbers: Int8Array, zero: 0, fullScale: 128 },
  cu8: { Numbers: Uint8Array, zero: 127.5, fullScale: 128 },
} as const;

export interface ByteSource {
  readonly size: number;
  read(start: number, end: number): ArrayBuffer;
}

/** A last sample that was cut short does not count. */
export function recordingOf(bytes: ByteSource, format: IqFormat, sampleRate: number): Recording {
  const { Numbers, zero, fullScale } = FORMATS[format];
  const sampleBytes = 2 * Numbers.BYTES_PER_ELEMENT;
  const sampleCount = Math.floor(bytes.size / sampleBytes);
  return {
    sampleRate,
    sampleCount,
    read(first, into) {
      const [from, to] = [Math.max(first, 0), Math.min(first + into.length / 2, sampleCount)];
      into.fill(0);
      if (to <= from) return;
      const numbers = new Numbers(bytes.read(from * sampleBytes, to * sampleBytes));
      for (let i = 0; i < numbers.length; i++) into[2 * (from - first) + i] = (numbers[i] - zero) / fullScale;
    },
  };
}
