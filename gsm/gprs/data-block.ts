// RLC data blocks (TS 44.060 §10.2), and how LLC frames lie in them (§9.1.11, §10.4.14).

import { concat, padded } from "../bytes";
import type { Codec, Decoded } from "../codec/codec";
import { spare, struct } from "../codec/struct";
import { encode, flag, octets, uint } from "../codec/values";
import { range } from "../numbers";
import { DATA_PAYLOAD, SCHEME_OCTETS } from "./coding-schemes";
import { poll, SEQUENCE_SPACE, tfi, tlli, usf } from "./control";

const HEADER_OCTETS = 3;
/** The countdown value of every block before the countdown starts (§9.3.1). */
const NOT_COUNTING = 15;

/** Where an LLC frame ends, and whether another starts there. A length of zero is one that does not end in this block. */
const frameEnd = struct({ length: uint(6), more: flag });

/** Each, and the header before them, ends in a bit that says whether it was the last. */
const frameEnds: Codec<Decoded<typeof frameEnd>[]> = {
  read: (reader) => {
    const ends = [];
    while (!flag.read(reader)) ends.push(reader.field("Length indicator", frameEnd));
    return ends;
  },
  write: (writer, ends) => {
    for (const end of ends) {
      flag.write(writer, false);
      frameEnd.write(writer, end);
    }
    flag.write(writer, true);
  },
};

export const downlinkData = struct({
  payloadType: spare(2, DATA_PAYLOAD),
  poll,
  usf,
  powerReduction: uint(2),
  tfi,
  final: flag,
  bsn: uint(7),
  frameEnds,
  content: octets(),
});
export type DownlinkData = Decoded<typeof downlinkData>;

export const uplinkData = struct({
  payloadType: spare(2, DATA_PAYLOAD),
  countdown: uint(4),
  stalled: flag,
  retry: flag,
  spare: spare(2),
  tfi,
  hasTlli: flag,
  bsn: uint(7),
  frameEnds,
  content: octets(),
});

/** From CS-2 on, the last octet holds only spare bits. */
export function withoutSpareBits(block: Uint8Array): Uint8Array {
  return block.length > SCHEME_OCTETS[0] ? block.subarray(0, -1) : block;
}

export interface Segmentation {
  readonly tfi: number;
  readonly scheme: number;
  /** BS_CV_MAX: how many blocks before the end the countdown starts. */
  readonly countdown: number;
  /** After a one-phase access, the blocks say whose they are. */
  readonly tlli?: number;
}

/** The blocks of an uplink TBF that carries one LLC frame. A frame that just fills the last needs no length. */
export function segment(frame: Uint8Array, settings: Segmentation): Uint8Array[] {
  const block = new Uint8Array(SCHEME_OCTETS[settings.scheme]);
  const used = withoutSpareBits(block).length;
  const owner = settings.tlli === undefined ? [] : encode(tlli, settings.tlli);
  const room = used - HEADER_OCTETS - owner.length;
  const count = Math.ceil(frame.length / room);
  return range(count).map((index) => {
    const part = frame.subarray(index * room, (index + 1) * room);
    const left = count - 1 - index;
    const bytes = encode(uplinkData, {
      countdown: left <= settings.countdown ? left : NOT_COUNTING,
      stalled: false,
      retry: false,
      tfi: settings.tfi,
      hasTlli: owner.length > 0,
      bsn: index % SEQUENCE_SPACE,
      frameEnds: part.length < room ? [{ length: part.length, more: false }] : [],
      content: concat(owner, part),
    });
    return concat(padded(bytes, used), block.subarray(used));
  });
}

/** The parts of LLC frames in a block, each with whether its frame ends there. */
export function partsOf({ frameEnds: ends, content, final }: DownlinkData): [part: Uint8Array, isLast: boolean][] {
  const parts: [Uint8Array, boolean][] = [];
  let start = 0;
  for (const { length } of ends) {
    if (length === 0) return [...parts, [content.subarray(start), false]];
    parts.push([content.subarray(start, (start += length)), true]);
  }
  return ends.at(-1)?.more === false ? parts : [...parts, [content.subarray(start), final]];
}
