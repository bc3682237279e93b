import { framesIn } from "../../gsm/tdma/time";

const CAPACITY = 64;
/** A phone that asked for a block has asked again by then. */
const LONGEST_GRANT_WAIT = framesIn(1000);
/** Twice the longest paging cycle. */
const LONGEST_PAGING_WAIT = 2 * 9 * 51;

export interface CcchEntry {
  readonly block: Uint8Array;
  /** Its paging group, if it must wait for one. */
  readonly group?: number;
  readonly since: number;
}

/** The PCU's assignments and pagings that wait for a CCCH block. */
export class CcchQueue {
  private waiting: CcchEntry[] = [];

  /** Returns false if there is no room. */
  add(entry: CcchEntry): boolean {
    return this.waiting.length < CAPACITY && this.waiting.push(entry) > 0;
  }

  /** A paging group's turn comes seldom, so what waits for it goes first. */
  take(group: number, frame: number): CcchEntry | undefined {
    if (this.waiting.length === 0) return undefined;
    this.waiting = this.waiting.filter(
      (entry) => frame - entry.since <= (entry.group === undefined ? LONGEST_GRANT_WAIT : LONGEST_PAGING_WAIT),
    );
    const next =
      this.waiting.find((entry) => entry.group === group) ?? this.waiting.find((entry) => entry.group === undefined);
    if (next) this.waiting.splice(this.waiting.indexOf(next), 1);
    return next;
  }

  clear(): void {
    this.waiting = [];
  }
}
