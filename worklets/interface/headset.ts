// A microphone and a speaker for a simulated phone. Sound goes between the audio worklet and the real-time worker
// through shared-memory rings, so neither waits for the other or for the main thread.

import { RingBuffer } from "ringbuf.js";

export const SOUND_RATE = 8000;
export const HEADSET_PROCESSOR = "headset";

/** Sound waits this long, to ride out the jitter between the two clocks. */
const USUAL_WAIT_SAMPLES = 0.06 * SOUND_RATE;
/** What would wait longer is dropped. */
export const LONGEST_WAIT_SAMPLES = 0.2 * SOUND_RATE;
const CAPACITY = 2 * LONGEST_WAIT_SAMPLES;

export interface HeadsetMemory {
  readonly speaker: SharedArrayBuffer;
  /** Without one, the phone goes on with its test sound. */
  readonly microphone?: SharedArrayBuffer;
}

export function createSoundMemory(): SharedArrayBuffer {
  return RingBuffer.getStorageForCapacity(CAPACITY, Int16Array);
}

/** One end of a stream of 16-bit samples. Either end may stall, or run slow, and no delay builds up. */
export class SoundQueue {
  private readonly ring: RingBuffer;
  private isFlowing = false;

  constructor(memory: SharedArrayBuffer) {
    this.ring = new RingBuffer(memory, Int16Array);
  }

  write(samples: Int16Array): void {
    this.ring.push(samples);
  }

  /** Gives silence until enough has come. */
  read(into: Int16Array): void {
    const { ring } = this;
    if (ring.availableRead() > LONGEST_WAIT_SAMPLES) {
      // A full ring has lost its newest sound, so none of it is fresh.
      const keep = ring.full() ? 0 : USUAL_WAIT_SAMPLES;
      for (let excess = ring.availableRead() - keep; excess > 0;)
        excess -= ring.pop(into, Math.min(excess, into.length));
    }
    this.isFlowing = ring.availableRead() >= (this.isFlowing ? into.length : USUAL_WAIT_SAMPLES);
    if (this.isFlowing) ring.pop(into);
    else into.fill(0);
  }
}
