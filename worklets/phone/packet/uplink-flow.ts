import { type Acknowledgement, SEQUENCE_SPACE, WINDOW } from "../../../gsm/gprs/control";
import { segment, type Segmentation } from "../../../gsm/gprs/data-block";
import { modulo } from "../../../gsm/numbers";

/** An uplink TBF that carries one LLC frame, in acknowledged mode (TS 44.060 §9.1.3, §9.3.2). */
export class UplinkFlow {
  readonly tfi: number;
  private readonly blocks: readonly Uint8Array[];
  private sent = 0;
  /** Those that were sent and are not acknowledged, in the order in which they are to go again. */
  private pending: number[] = [];
  private missed: number[] = [];

  /** `usfs` is by timeslot. */
  constructor(
    frame: Uint8Array,
    segmentation: Segmentation,
    readonly usfs: readonly (number | undefined)[],
  ) {
    this.tfi = segmentation.tfi;
    this.blocks = segment(frame, segmentation);
  }

  /** First what the network has missed, then what is new, and then what it has not yet answered. */
  nextBlock(): Uint8Array {
    const hasRoom =
      this.sent < Math.min(this.blocks.length, Math.min(this.sent, ...this.pending, ...this.missed) + WINDOW);
    // Once all is acknowledged, the last block goes again until the final acknowledgement comes.
    const index = this.missed.shift() ?? (hasRoom ? this.sent++ : (this.pending.shift() ?? this.sent - 1));
    this.pending.push(index);
    return this.blocks[index];
  }

  /** Returns whether it acknowledged anything new. */
  acknowledge({ next, received }: Acknowledgement): boolean {
    const verdict = (index: number): boolean | undefined => received.at(modulo(next - 1 - index, SEQUENCE_SPACE));
    const open = [...this.missed, ...this.pending];
    this.missed = open.filter((index) => verdict(index) === false).sort((a, b) => a - b);
    this.pending = open.filter((index) => verdict(index) === undefined);
    return this.missed.length + this.pending.length < open.length;
  }
}
