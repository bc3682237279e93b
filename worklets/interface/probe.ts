// What views see of the air. It goes through shared-memory rings, so that the worker neither
// allocates nor waits for it; if a ring is full, the record is dropped.

import { RingBuffer } from "ringbuf.js";
import { MOST_CARRIERS } from "../../gsm/carriers";
import { type Channel, channelCode, channelFromCode } from "../../gsm/channel";
import { LONGEST_RADIO_BLOCK } from "../../gsm/gprs/coding-schemes";
import { LOGICAL_CHANNELS, type LogicalChannel } from "../../gsm/tdma/multiframe";

export interface ProbeMemory {
  readonly bursts: SharedArrayBuffer;
  readonly blocks: SharedArrayBuffer;
}

/** A burst that carried something: not a dummy, and not noise. */
export interface SeenBurst {
  readonly cell: number;
  /** Absent for the first. */
  readonly trx?: number;
  readonly frame: number;
  readonly tn: number;
  readonly uplink: boolean;
}

/** A block that the cell sent or decoded, other than filling. An access burst is a block of one octet. */
export interface SeenBlock {
  readonly cell: number;
  readonly trx?: number;
  /** That of its first burst. */
  readonly frame: number;
  readonly channel: Channel;
  readonly logical: LogicalChannel;
  readonly uplink: boolean;
  /** dBm; zero on the downlink. */
  readonly level: number;
  readonly bytes: Uint8Array;
}

/** frame, source, tn, uplink */
const BURST_WORDS = 4;
/** frame, source, channel, logical channel, uplink, level, length; then an octet per word */
const BLOCK_HEADER_WORDS = 7;
const BLOCK_WORDS = BLOCK_HEADER_WORDS + LONGEST_RADIO_BLOCK;
const RECORDS = 4096;

export function createProbeMemory(): ProbeMemory {
  return {
    bursts: RingBuffer.getStorageForCapacity(RECORDS * BURST_WORDS, Int32Array),
    blocks: RingBuffer.getStorageForCapacity(RECORDS * BLOCK_WORDS, Int32Array),
  };
}

class Records {
  readonly record: Int32Array;
  private readonly ring: RingBuffer;

  constructor(memory: SharedArrayBuffer, words: number) {
    this.ring = new RingBuffer(memory, Int32Array);
    this.record = new Int32Array(words);
  }

  push(): void {
    if (this.ring.availableWrite() >= this.record.length) this.ring.push(this.record);
  }

  pop(): boolean {
    return this.ring.pop(this.record) > 0;
  }
}

/** One TRX's end of the rings. */
export class ProbeWriter {
  private readonly bursts: Records;
  private readonly blocks: Records;

  constructor(memory: ProbeMemory, cell: number, trx = 0) {
    this.bursts = new Records(memory.bursts, BURST_WORDS);
    this.blocks = new Records(memory.blocks, BLOCK_WORDS);
    this.bursts.record[1] = this.blocks.record[1] = cell * MOST_CARRIERS + trx;
  }

  burst(frame: number, tn: number, uplink: boolean): void {
    const { record } = this.bursts;
    record[0] = frame;
    record[2] = tn;
    record[3] = Number(uplink);
    this.bursts.push();
  }

  /** A block with a level came up; one without went down. */
  block(frame: number, channel: Channel, logical: LogicalChannel, bytes: Uint8Array, level?: number): void {
    const { record } = this.blocks;
    record[0] = frame;
    record[2] = channelCode(channel);
    record[3] = LOGICAL_CHANNELS.indexOf(logical);
    record[4] = Number(level !== undefined);
    record[5] = Math.round(level ?? 0);
    record[6] = bytes.length;
    record.set(bytes, BLOCK_HEADER_WORDS);
    this.blocks.push();
  }
}

function sourceOf(word: number): Pick<SeenBurst, "cell" | "trx"> {
  const trx = word % MOST_CARRIERS;
  return { cell: Math.floor(word / MOST_CARRIERS), ...(trx > 0 && { trx }) };
}

export class ProbeReader {
  private readonly bursts: Records;
  private readonly blocks: Records;

  constructor(memory: ProbeMemory) {
    this.bursts = new Records(memory.bursts, BURST_WORDS);
    this.blocks = new Records(memory.blocks, BLOCK_WORDS);
  }

  drainBursts(take: (burst: SeenBurst) => void): void {
    while (this.bursts.pop()) {
      const [frame, source, tn, uplink] = this.bursts.record;
      take({ frame, ...sourceOf(source), tn, uplink: uplink === 1 });
    }
  }

  drainBlocks(take: (block: SeenBlock) => void): void {
    while (this.blocks.pop()) {
      const [frame, source, code, logical, uplink, level, length, ...octets] = this.blocks.record;
      const channel = channelFromCode(code);
      const bytes = Uint8Array.from(octets.slice(0, length));
      if (channel)
        take({
          frame,
          ...sourceOf(source),
          channel,
          logical: LOGICAL_CHANNELS[logical],
          uplink: uplink === 1,
          level,
          bytes,
        });
    }
  }
}
