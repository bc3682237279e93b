// The WASM module and its memory. Kernels do not check their pointers, so every buffer that they
// see comes from here, and every sample range is checked here.

import type { Kernels } from "./kernels";

declare const inPhyMemory: unique symbol;
type InPhyMemory<View> = View & { readonly [inPhyMemory]: true };

/** One bit, or one octet, per element. */
export type Bytes = InPhyMemory<Uint8Array>;
/** Positive means bit 0; zero means unknown. */
export type SoftBits = InPhyMemory<Int8Array>;
/** Interleaved I and Q, full scale 1.0. */
export type Iq = InPhyMemory<Float32Array>;

const ALIGNMENT = 16;
const SAMPLE_BYTES = 8;

/** The pointer to sample `start`, given that the kernel touches the samples from `start + from` up to `start + to`. */
export function samplePointer(iq: Iq, start: number, from: number, to: number): number {
  if (!(Number.isInteger(start) && start + from >= 0 && start + to <= iq.length / 2)) {
    throw new RangeError(`samples ${start + from} to ${start + to} lie outside a buffer of ${iq.length / 2}`);
  }
  return iq.byteOffset + SAMPLE_BYTES * start;
}

/** The memory never grows and nothing is freed: allocate at start-up. */
export class Phy {
  private free: number;

  private constructor(readonly kernels: Kernels) {
    this.free = kernels.freeMemory();
  }

  static async load(wasm: BufferSource): Promise<Phy> {
    const { instance } = await WebAssembly.instantiate(wasm);
    return new Phy(instance.exports as unknown as Kernels);
  }

  bytes(count: number): Bytes {
    return new Uint8Array(this.kernels.memory.buffer, this.allocate(count), count) as Bytes;
  }

  softBits(count: number): SoftBits {
    return new Int8Array(this.kernels.memory.buffer, this.allocate(count), count) as SoftBits;
  }

  iq(samples: number): Iq {
    return new Float32Array(this.kernels.memory.buffer, this.allocate(SAMPLE_BYTES * samples), 2 * samples) as Iq;
  }

  /** Interleaved I and Q, as a converter has them. */
  integers(samples: number): InPhyMemory<Int16Array> {
    return new Int16Array(
      this.kernels.memory.buffer,
      this.allocate(4 * samples),
      2 * samples,
    ) as InPhyMemory<Int16Array>;
  }

  private allocate(bytes: number): number {
    const start = Math.ceil(this.free / ALIGNMENT) * ALIGNMENT;
    if (start + bytes > this.kernels.memory.buffer.byteLength) throw new RangeError("the PHY's memory is used up");
    this.free = start + bytes;
    return start;
  }
}

/** Views of a buffer's equal parts, made once so that the per-frame path need not. */
export function split<View extends Bytes | SoftBits>(buffer: View, parts: number): View[] {
  const length = buffer.length / parts;
  return Array.from({ length: parts }, (_, part) => buffer.subarray(part * length, (part + 1) * length) as View);
}
