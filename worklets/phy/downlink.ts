// Finds a cell in a stream of samples and stays in step with it (TS 45.010 §6). A simulated phone,
// `webbts decode` and a radio's clock measurement all listen through this.

import type { Carrier } from "../../gsm/bands";
import type { FrameUse } from "../../gsm/tdma/multiframe";
import { syncBsic, syncFrameNumber } from "../../gsm/tdma/sync";
import { frameNumber, TIMESLOTS } from "../../gsm/tdma/time";
import { type Modem, toneSearchSamples } from "./modem";
import { type Iq, type Phy, samplePointer } from "./phy";
import {
  FRAME_SAMPLES,
  radiansPerSample,
  SAMPLES_PER_SYMBOL,
  SLOT_SAMPLES,
  SLOT_START,
  WINDOW_SAMPLES,
} from "./sampling";

/** Fills `into` with `count` samples from `sampleCount` on: of the BCCH carrier, or of another of the cell's. */
export type Listen = (sampleCount: number, into: Iq, count: number, other?: Carrier) => void;

export interface WindowTap {
  phoneHeard(frame: number, tn: number, window: Float32Array): void;
}

const FRAME_SYMBOLS = FRAME_SAMPLES / SAMPLES_PER_SYMBOL;
/** A search covers a frame and this much more, since a burst at its very end may be cut short. */
const SEARCH_OVERLAP = 40;
export const DOWNLINK_SAMPLES = toneSearchSamples(FRAME_SYMBOLS + SEARCH_OVERLAP);
/** The frequency burst gives the timing only roughly. In symbols. */
const FIRST_SYNC_REACH = 28;
const SYNC_REACH = 6;
const TONE_REACH = 8;

const TIMING_GAIN = 0.25;
const FREQUENCY_GAIN = 0.25;
/** Of the SCHs that were listened for. */
const MISSES_UNTIL_LOST = 20;

export class Downlink {
  state: "searching" | "toneFound" | "locked" = "searching";
  bsic = 0;
  frequencyOffset = 0;
  /** When locked, the cell's frame that is next; it counts on past the hyperframe. */
  frame = 0;
  /** The sample count at which that frame starts, or else where the search goes on. */
  frameStart = 0;

  /** Sees each window that is listened to. */
  tap?: WindowTap;

  private readonly window: Float32Array;
  private misses = 0;
  /** How far the last window's timeslot started after the exact time, for being on whole samples. */
  private rounding = 0;

  /** `samples` is room to work in, which several may share. */
  constructor(
    private readonly phy: Phy,
    private readonly modem: Modem,
    private readonly samples: Iq,
    private readonly listen: Listen,
  ) {
    this.window = samples.subarray(0, 2 * WINDOW_SAMPLES);
  }

  searchFrom(sampleCount: number): void {
    this.state = "searching";
    this.frameStart = sampleCount;
    this.frequencyOffset = 0;
  }

  /** The sample count up to which the next step needs samples, if it listens to timeslot 0 only. */
  needs(): number {
    return this.frameStart + (this.state === "searching" ? DOWNLINK_SAMPLES : WINDOW_SAMPLES);
  }

  /** Whether every timeslot of the current frame can be heard by sample `now`. */
  hasFrame(now: number): boolean {
    return this.state === "locked" && this.frameStart + ((TIMESLOTS - 1) * SLOT_SAMPLES + WINDOW_SAMPLES) <= now;
  }

  /** One step of the search: a frame scanned for the FCCH's tone, or the SCH after it. Returns whether it is locked. */
  search(): boolean {
    if (this.state === "searching") this.findTone();
    else this.readFirstSync();
    return this.state === "locked";
  }

  /** Listen to a timeslot of the current frame, or from 8 on of the next. It starts `SLOT_START` samples into the result. */
  hear(tn: number, carrier?: Carrier): Iq {
    const exact = this.frameStart + tn * SLOT_SAMPLES;
    this.rounding = Math.round(exact) - exact;
    this.listenOnFrequency(Math.round(exact) - SLOT_START, WINDOW_SAMPLES, carrier);
    this.tap?.phoneHeard(this.frame + Math.floor(tn / TIMESLOTS), tn % TIMESLOTS, this.window);
    return this.samples;
  }

  /** Move towards the timing of the burst that the modem has just found in `hear`'s window. */
  correctTiming(gain = TIMING_GAIN): void {
    this.frameStart += gain * (SAMPLES_PER_SYMBOL * this.modem.delay + this.rounding);
  }

  nextFrame(): void {
    this.frame++;
    this.frameStart += FRAME_SAMPLES;
  }

  /** Keep in step, if timeslot 0 of the current frame is the FCCH or SCH. If the cell has gone, the state returns to searching. */
  follow({ channel }: FrameUse): void {
    if (channel === "fcch") this.followFrequency();
    else if (channel === "sch") this.followSync();
  }

  private findTone(): void {
    this.listen(this.frameStart, this.samples, DOWNLINK_SAMPLES);
    const start = this.modem.findFrequencyBurst(this.samples, FRAME_SYMBOLS + SEARCH_OVERLAP);
    this.frameStart += FRAME_SAMPLES;
    if (start < 0 || start > FRAME_SYMBOLS + SEARCH_OVERLAP / 2) return;
    this.state = "toneFound";
    this.frequencyOffset = this.modem.frequencyOffset;
    this.frameStart += SAMPLES_PER_SYMBOL * start;
  }

  private readFirstSync(): void {
    const information = this.modem.receiveSync(this.hear(0), SLOT_START, FIRST_SYNC_REACH);
    const fn = information < 0 ? -1 : syncFrameNumber(information);
    if (fn < 0) {
      // Go on from just after the false tone.
      this.searchFrom(this.frameStart - FRAME_SAMPLES + SLOT_SAMPLES);
      return;
    }
    this.state = "locked";
    this.bsic = syncBsic(information);
    this.frame = fn;
    this.misses = 0;
    this.correctTiming(1);
    this.nextFrame();
  }

  private followFrequency(): void {
    this.listenOnFrequency(
      Math.round(this.frameStart) - SAMPLES_PER_SYMBOL * TONE_REACH,
      toneSearchSamples(2 * TONE_REACH),
    );
    if (this.modem.findFrequencyBurst(this.samples, 2 * TONE_REACH) >= 0)
      this.frequencyOffset += FREQUENCY_GAIN * this.modem.frequencyOffset;
  }

  private followSync(): void {
    const information = this.modem.receiveSync(this.hear(0), SLOT_START, SYNC_REACH);
    if (
      information >= 0 &&
      syncBsic(information) === this.bsic &&
      syncFrameNumber(information) === frameNumber(this.frame)
    ) {
      this.misses = 0;
      this.correctTiming(2 * TIMING_GAIN);
    } else if (++this.misses >= MISSES_UNTIL_LOST) this.searchFrom(Math.round(this.frameStart));
  }

  private listenOnFrequency(sampleCount: number, count: number, carrier?: Carrier): void {
    this.listen(sampleCount, this.samples, count, carrier);
    this.phy.kernels.rotate(samplePointer(this.samples, 0, 0, count), count, radiansPerSample(-this.frequencyOffset));
  }
}
