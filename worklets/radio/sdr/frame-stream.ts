// Ties the lab's frames to one device's sample counter.

import { FRAME_MS } from "../../../gsm/tdma/time";
import { Backlog } from "./backlog";
import type { Device } from "./device";
import { deviceFrameSamples, type FrameGatherer, type FrameRenderer } from "./rate-conversion";

/** 46 ms: room for a browser's pauses, and well within the 32 frames that an SDCCH has for its answer. */
export const TRANSMIT_LEAD_FRAMES = 10;
/** The gathered frame itself, and the way to the device. */
const LATEST_MS = (TRANSMIT_LEAD_FRAMES - 2) * FRAME_MS;
/** A minute. A counter that leaps further has been reset or misread. */
const LONGEST_GAP_FRAMES = 13_000;

export interface FrameOwner {
  readonly gatherer: FrameGatherer;
  readonly renderer: FrameRenderer;
  readonly counts: { late: number; lost: number; clipped: number };
  /** The frame that is received next. */
  readonly frame: number;
  /** What the device's full scale is to become. */
  readonly receiveGain: number;
  readonly loopCorrection: number;
  /** The gatherer holds `frame`. Returns whether the renderer now holds one to send, a lead ahead of it. */
  exchange(frame: number): boolean;
}

export class FrameStream {
  private readonly backlog: Backlog;
  private readonly frameSamples: number;
  /** The device's count at which frame 0 would have been sent. */
  private origin?: number;
  private delivered = 0;
  private frame = 0;
  private loopDelay = 0;

  constructor(
    private readonly device: Device,
    private readonly owner: FrameOwner,
    now: () => number,
  ) {
    this.backlog = new Backlog(now);
    this.frameSamples = deviceFrameSamples(device.facts);
  }

  /** Whether the device has become the lab's clock. */
  get isRunning(): boolean {
    return this.origin !== undefined;
  }

  get silenceMs(): number {
    return this.backlog.milliseconds;
  }

  received(sampleCount: number, samples: Int16Array): void {
    const { owner, frameSamples } = this;
    const end = sampleCount + samples.length / 2;
    const gap = sampleCount - this.delivered;
    const isNewCount = this.origin === undefined || gap < 0 || gap > LONGEST_GAP_FRAMES * frameSamples;
    const loopDelay = this.device.facts.loopDelaySamples + owner.loopCorrection;
    if (isNewCount || this.origin === undefined)
      this.origin = owner.gatherer.earliestStart(sampleCount) - loopDelay - owner.frame * frameSamples;
    if (isNewCount || gap > 0 || loopDelay !== this.loopDelay) this.realign(this.origin, sampleCount, loopDelay);
    this.backlog.arrived(((end - (isNewCount ? sampleCount : this.delivered)) / frameSamples) * FRAME_MS);
    this.delivered = end;

    while (owner.gatherer.gather(sampleCount, samples, owner.receiveGain)) this.passFrame(this.origin);
    this.backlog.handled();
  }

  /** A frame with a hole in it is lost whole, and the frame number goes on as the device's counter did. */
  private realign(origin: number, sampleCount: number, loopDelay: number): void {
    const { gatherer, renderer, counts, frame } = this.owner;
    const first = Math.ceil((gatherer.earliestStart(sampleCount) - origin - loopDelay) / this.frameSamples);
    this.frame = Math.max(frame, first);
    if (loopDelay === this.loopDelay) counts.lost += this.frame - frame;
    this.loopDelay = loopDelay;
    gatherer.restart(this.device.facts, origin + loopDelay + this.frame * this.frameSamples);
    renderer.interrupt();
  }

  private passFrame(origin: number): void {
    const { owner, device, frameSamples } = this;
    const { renderer, gatherer, counts } = owner;
    const frame = this.frame++;
    if (gatherer.clipped) counts.clipped++;
    if (!owner.exchange(frame)) return renderer.interrupt();

    const start = origin + (frame + TRANSMIT_LEAD_FRAMES) * frameSamples - renderer.earliness(device.facts);
    const samples = renderer.render(device.facts);
    const unhandledMs = ((this.delivered - gatherer.next) / frameSamples) * FRAME_MS;
    // A bladeRF would send late samples late, and so all that follow them.
    if (this.backlog.milliseconds + unhandledMs > LATEST_MS || !device.transmit(start, samples)) counts.late++;
  }
}
