// The basic or the extended cell broadcast channel: one page every eight multiframes (TS 48.058 §5.6).

import { blockPlace, NULL_BLOCK, PAGE_BLOCKS } from "../../gsm/sms/broadcast";

/** The most that CBCH LOAD INDICATION can speak of. */
const CAPACITY = 15;
/** The BSC is asked to keep this many pages waiting. */
const TARGET = 2;

export class Cbch {
  /** What goes out when no page waits. */
  fallback?: readonly Uint8Array[];
  private pages: (readonly Uint8Array[])[] = [];
  private singleBlocks: Uint8Array[] = [];
  private current?: readonly Uint8Array[];

  /** How many more pages wait than should, or if negative how many fewer. */
  get surplus(): number {
    return this.pages.length - TARGET;
  }

  /** Returns false if there is no room. A page of no blocks keeps a turn empty. */
  addPage(blocks: readonly Uint8Array[]): boolean {
    return this.pages.length < CAPACITY && this.pages.push(blocks) > 0;
  }

  /** For a BSC that cuts up the pages itself. */
  addBlock(block: Uint8Array): boolean {
    return this.singleBlocks.length < PAGE_BLOCKS * CAPACITY && this.singleBlocks.push(block) > 0;
  }

  /** The block for this place in a page. A single block waits for its own place, between pages. */
  block(place: number): Uint8Array {
    if (place === 0) this.current = this.pages.shift() ?? (this.singleBlocks.length > 0 ? undefined : this.fallback);
    const single = this.current ? undefined : this.singleBlocks.at(0);
    if (single && (blockPlace(single) === place || blockPlace(single) >= PAGE_BLOCKS))
      return this.singleBlocks.shift() ?? NULL_BLOCK;
    return this.current?.at(place) ?? NULL_BLOCK;
  }

  clear(): void {
    this.fallback = this.current = undefined;
    this.pages = [];
    this.singleBlocks = [];
  }
}
