// The last seconds of samples, in shared memory. The real-time worker writes and never waits; a reader finds out from
// the stamps whether what it copied was overwritten.

import { frameNumber, TIMESLOTS, UPLINK_LAG_SLOTS } from "../../gsm/tdma/time";
import { type Place, SCOPE_FRAMES } from "../interface/analyser";
import { FRAME_SAMPLES, SLOT_SAMPLES, SLOT_START, WINDOW_SAMPLES } from "../phy/sampling";
import type { IqBlock } from "../radio/radio";

/** Where the analyser gets its samples. */
export interface SampleSource {
  /** What to add to dBFS. */
  calibrationDb(place: Place): number;
  /** Fills `into` with a window whose timeslot starts at `SLOT_START`. Returns false if it was not recorded. */
  readSlot(place: Place, frame: number, tn: number, into: Float32Array): boolean;
}

/** Numbered records of one size, of which the newest are kept. */
class Records {
  private readonly stamps: Int32Array;
  private readonly samples: Float32Array;
  readonly endByte: number;

  constructor(
    memory: SharedArrayBuffer,
    startByte: number,
    private readonly count: number,
    private readonly length: number,
  ) {
    this.stamps = new Int32Array(memory, startByte, count);
    this.samples = new Float32Array(memory, startByte + 4 * count, 2 * length * count);
    this.endByte = this.samples.byteOffset + this.samples.byteLength;
  }

  static bytes(count: number, length: number): number {
    return count * (4 + 8 * length);
  }

  has(number: number): boolean {
    return Atomics.load(this.stamps, number % this.count) === number + 1;
  }

  write(number: number, samples: Float32Array): void {
    const index = number % this.count;
    Atomics.store(this.stamps, index, 0);
    this.samples.set(samples, 2 * this.length * index);
    Atomics.store(this.stamps, index, number + 1);
  }

  /** From sample `start` of the record, as far as both have room. */
  read(number: number, start: number, into: Float32Array): boolean {
    if (!this.has(number)) return false;
    const first = 2 * (this.length * (number % this.count) + start);
    into.set(this.samples.subarray(first, first + Math.min(into.length, 2 * (this.length - start))));
    return this.has(number);
  }

  clear(): void {
    this.stamps.fill(0);
  }
}

const HEADER_BYTES = 4;
const SLOTS = TIMESLOTS * SCOPE_FRAMES;

export class Scope implements SampleSource {
  private readonly fullScaleDbm: Float32Array;
  private readonly sent: Records;
  private readonly heard: Records;
  private readonly phone: Records;

  constructor(
    readonly memory = new SharedArrayBuffer(
      HEADER_BYTES + 2 * Records.bytes(SCOPE_FRAMES, FRAME_SAMPLES) + Records.bytes(SLOTS, WINDOW_SAMPLES),
    ),
  ) {
    this.fullScaleDbm = new Float32Array(memory, 0, 1);
    this.sent = new Records(memory, HEADER_BYTES, SCOPE_FRAMES, FRAME_SAMPLES);
    this.heard = new Records(memory, this.sent.endByte, SCOPE_FRAMES, FRAME_SAMPLES);
    this.phone = new Records(memory, this.heard.endByte, SLOTS, WINDOW_SAMPLES);
  }

  /** Forgets what another cell or phone left. */
  begin(fullScaleDbm: number): void {
    this.fullScaleDbm[0] = fullScaleDbm;
    for (const records of [this.sent, this.heard, this.phone]) records.clear();
  }

  process(received: IqBlock, transmit: IqBlock): void {
    this.heard.write(frameNumber(received.sampleCount / FRAME_SAMPLES), received.samples);
    this.sent.write(frameNumber(transmit.sampleCount / FRAME_SAMPLES), transmit.samples);
  }

  phoneHeard(frame: number, tn: number, window: Float32Array): void {
    this.phone.write(TIMESLOTS * frameNumber(frame) + tn, window);
  }

  hasPhoneHeard(frame: number, tn: number): boolean {
    return this.phone.has(TIMESLOTS * frameNumber(frame) + tn);
  }

  calibrationDb(place: Place): number {
    return place === "sent" ? 0 : this.fullScaleDbm[0];
  }

  readFrame(place: "sent" | "heard", frame: number, into: Float32Array): boolean {
    return this[place].read(frameNumber(frame), 0, into);
  }

  readSlot(place: Place, frame: number, tn: number, into: Float32Array): boolean {
    if (place === "phone") return this.phone.read(TIMESLOTS * frameNumber(frame) + tn, 0, into);
    const first = frame * FRAME_SAMPLES + (tn + (place === "heard" ? UPLINK_LAG_SLOTS : 0)) * SLOT_SAMPLES - SLOT_START;
    const record = Math.floor(first / FRAME_SAMPLES);
    const start = first - record * FRAME_SAMPLES;
    const rest = into.subarray(2 * (FRAME_SAMPLES - start));
    return (
      this[place].read(frameNumber(record), start, into) &&
      (rest.length === 0 || this[place].read(frameNumber(record + 1), 0, rest))
    );
  }
}
