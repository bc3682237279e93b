import type { RadioProblem } from "../../interface/radio-fault";
import { CLIPPING, TOO_SLOW } from "./problems";

/** About two seconds. */
const REVIEW_FRAMES = 432;
const MOST_BAD_FRAMES = REVIEW_FRAMES / 20;

/** Counts the frames that went wrong, and warns while that is often. */
export class StreamHealth {
  readonly counts = { late: 0, lost: 0, clipped: 0 };
  warnings: readonly RadioProblem[] = [];
  private reviewed = { frame: 0, ...this.counts };

  advanceTo(frame: number): void {
    const { counts, reviewed } = this;
    if (frame - reviewed.frame < REVIEW_FRAMES) return;
    this.warnings = [
      ...(counts.late + counts.lost - reviewed.late - reviewed.lost > MOST_BAD_FRAMES ? [TOO_SLOW] : []),
      ...(counts.clipped - reviewed.clipped > MOST_BAD_FRAMES ? [CLIPPING] : []),
    ];
    this.reviewed = { frame, ...counts };
  }
}
