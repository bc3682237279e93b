/** How the virtual air's time is to pass. The main thread answers each report with it. */
export interface Pace {
  /** Times real time. */
  readonly speed: number;
  /** Time stands still at this frame. */
  readonly untilFrame: number;
  /** Whether each frame waits for the answer to the one before, so that the lab can stop right after a message. */
  readonly lockstep: boolean;
}

export const REAL_TIME: Pace = { speed: 1, untilFrame: Infinity, lockstep: false };
