// What every device model has behind its registers: a sample clock, a transmitter and a receiver.

import { setImmediate, setTimeout } from "node:timers/promises";
import { scaled, stretchOf } from "./samples";

const RING_SAMPLES = 1 << 20;
/** How long the clock waits for a host that is expected to transmit. Longer than a stall of the machine. */
const PATIENCE_MS = 1500;

/** An antenna that hears the transmitter `delay` samples later, at half the amplitude. */
export function loopback(delay) {
  let line = new Float32Array(2 * delay);
  return (sent) => {
    const joined = new Float32Array(line.length + sent.length);
    joined.set(line);
    joined.set(sent, line.length);
    line = joined.slice(sent.length);
    return scaled(joined.subarray(0, sent.length), 1 / 2);
  };
}

export class FrontEnd {
  // The model keeps these true to its registers.
  sampleRate = 1e6;
  receiveHz = 0;
  transmitHz = 0;
  receiveGainDb = 0;
  attenuationDb = 0;
  /** Whether anything that it is given reaches the antenna. */
  transmitterOn = false;

  /** (sent, frontEnd) -> heard. Both are I then Q with a full scale of 1, and start at sample `now`. */
  antenna = loopback(0);
  now = 0;
  /** Samples that left the antenna and were not zero. */
  radiated = 0;
  lateWrites = 0;
  /** Makes a test independent of the machine's speed: while the host transmits, the clock waits for its samples. */
  waitsForHost = false;
  /** How many samples beyond a read the antenna will `peek` at. */
  lookAhead = 0;

  private readonly ring = new Float32Array(2 * RING_SAMPLES);
  private writtenUpTo = 0;
  private deadline = 0;

  /** Returns false, and sends nothing, if the moment has passed. */
  write(sampleCount, samples) {
    if (sampleCount + samples.length / 2 > this.now + RING_SAMPLES) throw new Error("samples for the far future");
    this.writtenUpTo = Math.max(this.writtenUpTo, sampleCount + samples.length / 2);
    if (sampleCount < this.now) return (this.lateWrites++, false);
    this.store(sampleCount, samples);
    return true;
  }

  /** The next `count` samples, no sooner than real time. The clock stands still between reads. */
  async read(count, signal) {
    this.deadline = Math.max(this.deadline, performance.now() - 20) + (1000 * count) / this.sampleRate;
    if (this.deadline > performance.now() + 1) await setTimeout(this.deadline - performance.now(), null, { signal });
    else await setImmediate();
    const isAwaited = () =>
      this.transmitterOn && this.writtenUpTo >= this.now && this.writtenUpTo < this.now + count + this.lookAhead;
    for (let waited = 0; this.waitsForHost && isAwaited() && waited < PATIENCE_MS; waited++)
      await setTimeout(1, null, { signal });
    return { sampleCount: this.now, samples: this.pass(count) };
  }

  /** What is to be sent from a moment to come. */
  peek(sampleCount, count) {
    return this.transmitterOn ? stretchOf(this.ring, sampleCount, count) : new Float32Array(2 * count);
  }

  /** Lets time pass. Called from outside, it is a gap in what the host receives. */
  pass(count) {
    const sent = this.peek(this.now, count);
    for (let i = 0; i < sent.length; i += 2) if (sent[i] || sent[i + 1]) this.radiated++;
    this.store(this.now, new Float32Array(2 * Math.min(count, RING_SAMPLES)));
    const heard = this.antenna(sent, this);
    this.now += count;
    return heard;
  }

  /** The counter starts again from this value, and what was waiting is gone. */
  restart(now = 0) {
    this.ring.fill(0);
    this.now = now;
    this.writtenUpTo = 0;
  }

  private store(sampleCount, samples) {
    const at = 2 * (sampleCount % RING_SAMPLES);
    this.ring.set(samples.subarray(0, this.ring.length - at), at);
    this.ring.set(samples.subarray(this.ring.length - at));
  }
}
