// A recording of a downlink as a source of timeslots. The file is read piece by piece, whatever its size.

import { HYPERFRAME } from "../../gsm/tdma/time";
import type { Place, RecordedCell } from "../interface/analyser";
import { type Finding, listenTo, readRecording, type Recording } from "../offline/recording";
import type { Listen } from "../phy/downlink";
import type { Iq, Phy } from "../phy/phy";
import {
  FRAME_SAMPLES,
  radiansPerSample,
  SAMPLE_RATE,
  SLOT_SAMPLES,
  SLOT_START,
  WINDOW_SAMPLES,
} from "../phy/sampling";
import type { SampleSource } from "./scope";

/** As many as the trace holds: 40 minutes. */
const MOST_BLOCKS = 100_000;

type Block = Extract<Finding, { type: "block" }> & { readonly frame: number };

export class RecordedAir implements SampleSource {
  readonly cell?: RecordedCell;
  private readonly blocks: Block[] = [];
  private readonly listen: Listen;
  private readonly window: Iq;

  constructor(
    private readonly phy: Phy,
    private readonly recording: Recording,
  ) {
    let found: Extract<Finding, { type: "cell" }> | undefined;
    for (const finding of readRecording(phy, recording)) {
      if (finding.type === "cell") found ??= finding;
      else {
        const wraps = Math.round(((this.blocks.at(-1)?.frame ?? finding.fn) - finding.fn) / HYPERFRAME);
        if (this.blocks.push({ ...finding, frame: finding.fn + HYPERFRAME * wraps }) === MOST_BLOCKS) break;
      }
    }
    const blocks = this.blocks.map(({ channel, frame, block }) => ({ channel, frame, bytes: block }));
    if (found && blocks.length > 0) this.cell = { bsic: found.bsic, frequencyOffset: found.frequencyOffset, blocks };
    this.listen = listenTo(phy, recording);
    this.window = phy.iq(WINDOW_SAMPLES);
  }

  calibrationDb(): number {
    return 0;
  }

  /** The nearest block that was decoded says where a frame lies, and how far off the frequency was by then. */
  readSlot(_: Place, frame: number, tn: number, into: Float32Array): boolean {
    const near = this.blocks.find((block) => block.frame >= frame) ?? this.blocks[this.blocks.length - 1];
    const start = Math.round(near.frameStart + (frame - near.frame) * FRAME_SAMPLES + tn * SLOT_SAMPLES);
    const { sampleCount, sampleRate } = this.recording;
    if (start < 0 || start + SLOT_SAMPLES > (sampleCount * SAMPLE_RATE) / sampleRate) return false;
    this.listen(start - SLOT_START, this.window, WINDOW_SAMPLES);
    this.phy.kernels.rotate(this.window.byteOffset, WINDOW_SAMPLES, radiansPerSample(-near.frequencyOffset));
    into.set(this.window);
    return true;
  }
}
