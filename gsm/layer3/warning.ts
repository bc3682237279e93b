// The primary notification of an earthquake or tsunami warning (ETWS). It must reach every idle phone
// within seconds, so it rides in the rest octets of paging (TS 44.018 §3.2.2.1.1, §10.5.2.23).

import { concat, PADDING } from "../bytes";
import { type Decoded, orNothing } from "../codec/codec";
import { Reader } from "../codec/reader";
import { spare, struct } from "../codec/struct";
import { decode, encode, flag, hex, named, uint } from "../codec/values";
import { Writer } from "../codec/writer";
import { range } from "../numbers";
import { BLOCK_OCTETS, encodeBroadcast, NOBODY_PAGED } from "./layer3";

export const NOTIFICATION_OCTETS = 56;
const SEGMENT_OCTETS = 14;

/** TS 23.041 §9.4.1.3. The rest of its 56 octets is a signature that is no longer used. */
const notification = struct({
  serial: hex(16),
  topic: uint(16),
  kind: named(7, { earthquake: 0, tsunami: 1, earthquakeAndTsunami: 2, test: 3, other: 4 }),
  alert: flag,
  popUp: flag,
  padding: spare(7),
});

export type Warning = Decoded<typeof notification>;

export function encodeWarning(warning: Warning): Uint8Array {
  const start = encode(notification, warning);
  return concat(start, new Uint8Array(NOTIFICATION_OCTETS - start.length));
}

/**
 * The eleven bits up to the notification, when nothing else is there. In rest octets, L is the
 * padding's own bit and H its opposite: eight L, H for release 8, no priority access, 1 for ETWS.
 */
const LEAD_BITS = 11;
const LEAD = (PADDING << 3) | 0b101;

/** Pagings for nobody that carry the notification between them. `toggle` tells it from the one before. */
export function warningBlocks(bytes: Uint8Array, toggle: boolean): Uint8Array[] {
  const count = Math.ceil(bytes.length / SEGMENT_OCTETS);
  return range(count).map((index) => {
    const segment = bytes.subarray(index * SEGMENT_OCTETS, (index + 1) * SEGMENT_OCTETS);
    const rest = Writer.collect((writer) => {
      writer.bits(LEAD_BITS, LEAD);
      // The first segment says how many there are, and a later one which it is.
      writer.bits(1, Number(index > 0));
      writer.bits(4, index === 0 ? count : index + 1);
      writer.bits(1, Number(toggle));
      writer.bits(7, 8 * segment.length);
      writer.octets(segment);
    });
    return encodeBroadcast(NOBODY_PAGED, BLOCK_OCTETS, rest);
  });
}

/** Collects the segments from the rest octets of pagings of type 1. */
export class WarningAssembler {
  private segments = new Map<number, Uint8Array>();
  private count = Infinity;
  private toggle = 0;

  push(restOctets: Uint8Array): Warning | undefined {
    return orNothing(() => this.read(new Reader(restOctets)));
  }

  private read(reader: Reader): Warning | undefined {
    if (reader.bits(LEAD_BITS) !== LEAD) return undefined;
    const [isLater, number, toggle] = [reader.bits(1), reader.bits(4), reader.bits(1)];
    if (toggle !== this.toggle) this.segments.clear();
    this.toggle = toggle;
    if (!isLater) this.count = number;
    this.segments.set(isLater ? number : 1, reader.octets(reader.bits(7) >> 3));
    const first = this.segments.get(1);
    if (!first || this.segments.size < this.count) return undefined;
    this.segments.clear();
    return decode(notification, first);
  }
}
