// Pausing, stepping, slowing and breaking. Every GSM timer counts frames, so holding back frames is all that it takes.

import { type Pace, REAL_TIME } from "../worklets/interface/pace";
import type { Cancel, FrameClock } from "./clock";
import { inspect, messageNamesIn } from "./trace/inspect";
import type { Trace, TraceEvent } from "./trace/trace";

export class TimeControl {
  speed = REAL_TIME.speed;
  /** The message that time last stopped at. */
  stoppedAt?: TraceEvent;
  private untilFrame = Infinity;
  private breakpoint?: { readonly name: string; readonly cancel: Cancel };

  /** `obstacle` is why this lab's time cannot be held, if it cannot. */
  constructor(
    private readonly clock: FrameClock,
    private readonly trace: Trace,
    readonly obstacle?: string,
  ) {}

  get pace(): Pace {
    const { speed, untilFrame, breakpoint, obstacle } = this;
    return obstacle ? REAL_TIME : { speed, untilFrame, lockstep: breakpoint !== undefined };
  }

  get isPaused(): boolean {
    return this.untilFrame < Infinity;
  }

  get breaksOn(): string | undefined {
    return this.breakpoint?.name;
  }

  pause(): void {
    this.untilFrame = this.clock.frame;
  }

  resume(): void {
    this.untilFrame = Infinity;
    this.stoppedAt = undefined;
  }

  step(frames: number): void {
    this.untilFrame = Math.max(this.clock.frame, this.isPaused ? this.untilFrame : 0) + frames;
    this.stoppedAt = undefined;
  }

  /** Pause at each message that has this name, or that carries one which has. */
  breakOn(name: string | undefined): void {
    this.breakpoint?.cancel();
    const check = (event: TraceEvent): void => {
      const { message } = inspect(event);
      if (!name || !message || !messageNamesIn(message.tree).includes(name)) return;
      this.pause();
      this.stoppedAt = event;
    };
    this.breakpoint = name ? { name, cancel: this.trace.subscribe(check) } : undefined;
  }
}
