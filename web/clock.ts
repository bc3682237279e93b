import { framesIn } from "../gsm/tdma/time";

export type Cancel = () => void;

export interface Clock {
  after(milliseconds: number, callback: () => void): Cancel;
}

/** Only for supervising links to the world outside the lab. */
export const wallClock: Clock = {
  after(milliseconds, callback) {
    const timeout = setTimeout(callback, milliseconds);
    return () => {
      clearTimeout(timeout);
    };
  },
};

/** Air time. Every GSM timer runs on it, so it stops when the lab does and repeats exactly. */
export class FrameClock implements Clock {
  private readonly due = new Map<number, Set<() => void>>();

  constructor(public frame: number) {}

  /** Never before the next frame. */
  after(milliseconds: number, callback: () => void): Cancel {
    const frame = this.frame + Math.max(1, framesIn(milliseconds));
    const callbacks = this.due.get(frame) ?? new Set();
    const once = (): void => {
      callback();
    };
    this.due.set(frame, callbacks.add(once));
    return () => void callbacks.delete(once);
  }

  advanceTo(frame: number): void {
    while (this.frame < frame) {
      const callbacks = this.due.get(++this.frame);
      if (!callbacks) continue;
      this.due.delete(this.frame);
      for (const callback of callbacks) callback();
    }
  }
}

/** A timer as the standards use them: starting it again replaces its earlier run. */
export class Timer {
  private cancel?: Cancel;

  constructor(
    private readonly clock: Clock,
    private readonly expire: () => void,
  ) {}

  start(milliseconds: number): void {
    this.stop();
    this.cancel = this.clock.after(milliseconds, this.expire);
  }

  stop(): void {
    this.cancel?.();
  }
}
