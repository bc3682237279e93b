import { type Pace, REAL_TIME } from "./interface/pace";

/** The virtual air waits for a main thread that is this many frames behind, which bounds the events held for it. */
const MOST_FRAMES_AHEAD = 102;
/** Faster than real time, the same delay of the main thread would be several times as long to the phones. */
const MOST_FRAMES_AHEAD_WHEN_FAST = 8;

/** Turns ticks of real time into frames of the virtual air. */
export class Throttle {
  private pace = REAL_TIME;
  private credit = 0;

  /** `answeredFrame` is the last that the main thread has dealt with. */
  constructor(private answeredFrame: number) {}

  get isRealTime(): boolean {
    return this.pace.speed === 1 && !this.pace.lockstep;
  }

  answered(frame: number, pace: Pace): void {
    this.answeredFrame = frame;
    this.pace = pace;
  }

  /** How many frames to run in this tick. */
  framesDue(frame: number): number {
    const { speed, untilFrame, lockstep } = this.pace;
    const mostAhead = lockstep ? 1 : speed > 1 ? MOST_FRAMES_AHEAD_WHEN_FAST : MOST_FRAMES_AHEAD;
    const due = Math.floor((this.credit += speed));
    this.credit -= due;
    return Math.max(0, Math.min(due, untilFrame - frame, this.answeredFrame + mostAhead - frame));
  }
}
