// The sample streams of a USRP's FPGA: timed bursts out, packets in, and the reports on both.

import { setTimeout } from "node:timers/promises";

const [NOT_SAMPLES, HAS_TIME, END_OF_BURST] = [8, 2, 1];
const TRANSMIT_STREAM = 0x50;
const Report = { burstEnded: 1, underrun: 2, sequence: 4, late: 8, sequenceInBurst: 32 };
const Stopped = { lateOrder: 2, overflow: 8 };
const MOST_PACKET_BYTES = 16360;

export const halves = (number) => [Math.floor(number / 2 ** 32), number % 2 ** 32];
export const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);

/** An answer or a report. */
export function statusPacket(sequence, stream, ticks, [high, low]) {
  return words(((NOT_SAMPLES | HAS_TIME) << 28) | (sequence << 16) | 24, stream, ...halves(ticks), high, low);
}

export function parseHeader(data) {
  if (data.length < 16 || data.readUInt16LE(0) !== data.length) throw new Error("a packet whose length is wrong");
  const first = data.readUInt32LE(0);
  return { flags: first >>> 28, sequence: (first >> 16) & 0xfff, stream: data.readUInt32LE(4) };
}

export class Streams {
  /** The I and Q that the last burst ended with. */
  lastSample = [0, 0];
  /** How many of the next orders to receive come too late. */
  lateOrders = 0;
  expectedSequence = 0;
  /** While a burst is open, the count that its next sample gets, whatever time that has. */
  private burstAt;
  private busyUntil = 0;
  private isDropping = false;
  private startAt;
  private isReceiving = false;
  private stopped;
  private received = 0;

  /** `fpga` has the registers of its first radio, and takes the transmitter's reports. */
  constructor(
    private readonly frontEnd,
    private readonly fpga,
  ) {}

  order(command, ticks) {
    if (command & (1 << 28)) return void (this.isReceiving = false);
    if ((command & 0x7fffffff) !== 0x60000001) throw new Error(`unknown order to receive 0x${command.toString(16)}`);
    this.startAt = command >>> 31 ? this.frontEnd.now : ticks / this.fpga.ticksPerSample;
    if (!Number.isInteger(this.startAt)) throw new Error("receiving between two sample counts");
    this.isReceiving = this.startAt >= this.frontEnd.now && this.lateOrders-- <= 0;
    if (!this.isReceiving) this.stopped = Stopped.lateOrder;
  }

  /** As when the host has not read in time. */
  overflow() {
    this.isReceiving = false;
    this.stopped = Stopped.overflow;
  }

  transmit(data) {
    const { fpga, frontEnd } = this;
    const { flags, sequence, stream } = parseHeader(data);
    if (stream !== TRANSMIT_STREAM || flags & NOT_SAMPLES) throw new Error("not samples for the first transmitter");
    if (data.length % 512 === 0 || data.length > MOST_PACKET_BYTES) throw new Error(`a packet of ${data.length} bytes`);
    if (fpga.radio[138] !== 0 || fpga.radio[64] !== 2) throw new Error("an unknown format or policy for errors");
    if (fpga.radio[186] !== fpga.radio[146]) throw new Error("different rates for the two directions");

    const payload = data.subarray(flags & HAS_TIME ? 16 : 8);
    const ticks = flags & HAS_TIME ? 2 ** 32 * data.readUInt32LE(8) + data.readUInt32LE(12) : undefined;
    const start = this.admit(sequence, ticks);
    this.burstAt = undefined;
    if (start === undefined) return;
    if (!Number.isInteger(start)) throw new Error("transmitting between two sample counts");

    const samples = new Float32Array(payload.length / 2).map((_, i) => payload.readInt16LE(2 * (i ^ 1)) / 32768);
    frontEnd.write(start, samples);
    this.busyUntil = start + samples.length / 2;
    this.lastSample = [...samples.subarray(-2)];
    if (flags & END_OF_BURST) this.report(Report.burstEnded);
    else this.burstAt = this.busyUntil;
  }

  async receive(length, signal) {
    const { fpga, frontEnd } = this;
    while (!this.isReceiving && !this.stopped) await setTimeout(2, null, { signal });
    const { 100: count, 101: stream, 136: format } = fpga.radio;
    const sequence = this.received++ & 0xfff;
    if (this.stopped) {
      const code = this.stopped;
      this.stopped = undefined;
      return statusPacket(sequence, stream, fpga.ticks, [code, 0]);
    }
    const bytes = 16 + 4 * count;
    if (format !== 0 || bytes > length || bytes % 512 === 0) throw new Error(`${bytes} bytes for a read of ${length}`);

    if (this.startAt > frontEnd.now) frontEnd.pass(this.startAt - frontEnd.now);
    const { sampleCount, samples } = await frontEnd.read(count, signal);
    this.checkUnderrun();
    const data = Buffer.alloc(bytes);
    const ticks = halves(sampleCount * fpga.ticksPerSample);
    words((HAS_TIME << 28) | (sequence << 16) | bytes, stream, ...ticks).copy(data);
    const values = new Int16Array(data.buffer, data.byteOffset + 16, 2 * count);
    if (!fpga.isListening) return data;
    for (let i = 0; i < values.length; i++)
      values[i ^ 1] = Math.max(-32768, Math.min(32767, Math.round(32768 * samples[i])));
    return data;
  }

  /** The count at which a packet goes out, or nothing if it is dropped. */
  private admit(sequence, ticks) {
    this.checkUnderrun();
    const isInOrder = sequence === this.expectedSequence;
    this.expectedSequence = (sequence + 1) & 0xfff;
    if (this.isDropping) return void (this.isDropping = false);
    if (this.burstAt !== undefined) return isInOrder ? this.burstAt : this.report(Report.sequenceInBurst);
    const earliest = Math.max(this.frontEnd.now, this.busyUntil + 1);
    const start = ticks === undefined ? earliest : ticks / this.fpga.ticksPerSample;
    if (start < earliest) return this.report(Report.late);
    return isInOrder ? start : this.report(Report.sequence);
  }

  /** An underrun costs the next packet too. */
  private checkUnderrun() {
    if (!(this.burstAt < this.frontEnd.now)) return;
    this.burstAt = undefined;
    this.isDropping = true;
    this.report(Report.underrun);
  }

  private report(code) {
    this.fpga.replies.push(statusPacket(0, TRANSMIT_STREAM << 16, this.fpga.ticks, [code, 0]));
  }
}
