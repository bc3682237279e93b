import { concat } from "../../../gsm/bytes";
import { type Acknowledgement, SEQUENCE_SPACE, WINDOW } from "../../../gsm/gprs/control";
import { type DownlinkData, partsOf } from "../../../gsm/gprs/data-block";
import { modulo, range } from "../../../gsm/numbers";

/** TS 44.060 §9.1.12 */
const LONGEST_LLC_FRAME = 1560;

/** A downlink TBF in acknowledged mode: puts its blocks in order, and its LLC frames together (TS 44.060 §9.1.6, §9.1.7). */
export class DownlinkFlow {
  isComplete = false;
  /** V(Q) and V(R), counted without wrapping. */
  private awaited = 0;
  private next = 0;
  private readonly early = new Map<number, DownlinkData>();
  private unfinished: Uint8Array = new Uint8Array(0);

  /** `timeslots` has a bit for each, the highest for timeslot 0. */
  constructor(
    readonly tfi: number,
    public timeslots: number,
  ) {}

  get acknowledgement(): Acknowledgement {
    const has = (index: number): boolean => index >= 0 && (index < this.awaited || this.early.has(index));
    return {
      final: this.isComplete,
      next: this.next % SEQUENCE_SPACE,
      received: range(WINDOW).map((i) => has(this.next - 1 - i)),
    };
  }

  /** Returns the frames that it completes. */
  receive(block: DownlinkData): Uint8Array[] {
    const ahead = modulo(block.bsn - this.awaited, SEQUENCE_SPACE);
    if (ahead >= WINDOW || this.isComplete) return [];
    this.early.set(this.awaited + ahead, block);
    this.next = Math.max(this.next, this.awaited + ahead + 1);
    const frames: Uint8Array[] = [];
    for (let due = this.early.get(this.awaited); due; due = this.early.get(this.awaited)) {
      this.early.delete(this.awaited++);
      this.isComplete ||= due.final;
      for (const [part, isLast] of partsOf(due)) {
        // A frame that is cut short fails its check.
        this.unfinished = concat(this.unfinished, part).subarray(0, LONGEST_LLC_FRAME);
        if (!isLast) continue;
        frames.push(this.unfinished);
        this.unfinished = new Uint8Array(0);
      }
    }
    return frames;
  }
}
