import type { Iq, Phy } from "./phy";
import { FRAME_SAMPLES } from "./sampling";

/** A few frames of a sample stream, in one piece, sliding on a frame at a time. */
export class IqWindow {
  readonly samples: Iq;

  /** `start` is the sample count of the first sample held. */
  constructor(
    phy: Phy,
    private readonly frames: number,
    public start = 0,
  ) {
    this.samples = phy.iq(frames * FRAME_SAMPLES);
  }

  get end(): number {
    return this.start + this.frames * FRAME_SAMPLES;
  }

  /** Drop the oldest frame. The newest becomes `frame`, or silence. */
  slide(frame?: Float32Array): void {
    const newest = 2 * (this.frames - 1) * FRAME_SAMPLES;
    this.samples.copyWithin(0, 2 * FRAME_SAMPLES);
    if (frame) this.samples.set(frame, newest);
    else this.samples.fill(0, newest);
    this.start += FRAME_SAMPLES;
  }

  /** Forget everything and go on from another time. */
  restart(end: number): void {
    this.samples.fill(0);
    this.start = end - this.frames * FRAME_SAMPLES;
  }
}
