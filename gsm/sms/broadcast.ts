// Cell broadcast: a message's pages (TS 23.041 §9.4.1) and a page's four blocks on the CBCH (TS 44.012 §3).

import { concat, padded } from "../bytes";
import { struct } from "../codec/struct";
import { decode, encode, hex, octets, uint } from "../codec/values";
import { range } from "../numbers";
import {
  alphabetFor,
  BROADCAST_SCHEMES,
  broadcastAlphabet,
  encodeInPieces,
  packWithFilling,
  unpackWithFilling,
} from "./alphabet";

export const PAGE_OCTETS = 88;
export const PAGE_BLOCKS = 4;
const MOST_PAGES = 15;
const BLOCK_CONTENT = PAGE_OCTETS / PAGE_BLOCKS;
const TEXT_OCTETS = 82;
const TEXT_SEPTETS = 93;

const page = struct({
  serial: hex(16),
  topic: uint(16),
  scheme: hex(8),
  number: uint(4),
  count: uint(4),
  content: octets(),
});

export interface BroadcastPage {
  /** A new serial number makes it a new message. */
  readonly serial: number;
  /** The message identifier, which phones show as a channel or topic. */
  readonly topic: number;
  readonly number: number;
  readonly count: number;
  readonly text: string;
}

export function encodePages(serial: number, topic: number, text: string): Uint8Array[] {
  const alphabet = alphabetFor(text);
  const pieces = encodeInPieces(text, alphabet === "gsm7" ? TEXT_SEPTETS : TEXT_OCTETS);
  if (pieces.length > MOST_PAGES)
    throw new RangeError(`A broadcast has at most ${MOST_PAGES} pages, and this text needs ${pieces.length}.`);
  const common = { serial, topic, scheme: BROADCAST_SCHEMES[alphabet], count: pieces.length };
  return pieces.map((piece, index) =>
    encode(page, { ...common, number: index + 1, content: packWithFilling(alphabet, piece, TEXT_OCTETS) }),
  );
}

function decodePage(bytes: Uint8Array): BroadcastPage {
  const { scheme, content, number, count, ...identity } = decode(page, bytes);
  // Zero in either field means "the only page".
  const numbering = number && count ? { number, count } : { number: 1, count: 1 };
  return { ...identity, ...numbering, text: unpackWithFilling(broadcastAlphabet(scheme), content) };
}

// A block starts with its type.
const PROTOCOL = 0x20;
const LAST_BLOCK = 0x10;
const FIRST_OF_SCHEDULE = 8;
const NULL_SEQUENCE = 15;

export const NULL_BLOCK = padded([PROTOCOL | NULL_SEQUENCE], 1 + BLOCK_CONTENT);

/** Which of a page's blocks this is; beyond 3 for a null block. */
export function blockPlace(block: Uint8Array): number {
  const sequence = block[0] & 15;
  return sequence === FIRST_OF_SCHEDULE ? 0 : sequence;
}

/** `used` of the four blocks have content, and the rest are null. */
export function pageBlocks(content: Uint8Array, used: number, isSchedule: boolean): Uint8Array[] {
  const whole = padded(content, PAGE_OCTETS);
  return range(PAGE_BLOCKS).map((place) => {
    const type =
      PROTOCOL | (place === used - 1 ? LAST_BLOCK : 0) | (place === 0 && isSchedule ? FIRST_OF_SCHEDULE : place);
    return place < used
      ? concat([type], whole.subarray(place * BLOCK_CONTENT, (place + 1) * BLOCK_CONTENT))
      : NULL_BLOCK;
  });
}

/** The CBCH sends one block in each 51-multiframe: four of the basic channel, then four of the extended (TS 45.002 §6.5.4). */
export function cbchTurn(fn: number): number {
  return Math.floor(fn / 51) % (2 * PAGE_BLOCKS);
}

/** Puts pages together from their blocks. Schedule messages are passed over. */
export class PageAssembler {
  private parts: Uint8Array[] = [];
  private nextFn = 0;

  push(block: Uint8Array, fn: number): BroadcastPage | undefined {
    const sequence = block[0] & 15;
    const follows = sequence === this.parts.length && cbchTurn(fn) === cbchTurn(this.nextFn);
    this.parts = sequence === 0 ? [block.subarray(1)] : follows ? [...this.parts, block.subarray(1)] : [];
    this.nextFn = fn + 51;
    const isComplete = this.parts.length === PAGE_BLOCKS || (this.parts.length > 0 && block[0] & LAST_BLOCK);
    return isComplete ? decodePage(concat(...this.parts.splice(0))) : undefined;
  }
}
