// Between a device's integers at its own rate, and the PHY's frames: at four samples a symbol, or wide.

import { clamp } from "../../../gsm/numbers";
import { type Iq, type Phy, samplePointer } from "../../phy/phy";
import { resamplerBank } from "../../phy/resampler";
import { FRAME_SAMPLES, SAMPLES_PER_SYMBOL } from "../../phy/sampling";
import { WIDE_FRAME_SAMPLES, WIDE_MARGIN } from "../../phy/wideband";
import type { DeviceFacts } from "./device";

/** Six samples a symbol, to our four. */
const FASTEST_RATIO = 1.5;
/** Room for the resampler's filter on each side, in its input samples. */
const REACH = 32;
const LONGEST_PIECE = 4096;
const CLIPPING = 0.99;

export function deviceFrameSamples({ samplesPerSymbol }: DeviceFacts): number {
  return (FRAME_SAMPLES * samplesPerSymbol) / SAMPLES_PER_SYMBOL;
}

/** A device gives a wide stream at just its rate, so only a narrow one is ever resampled. */
function frameSizes(isWide: boolean): { readonly own: number; readonly longest: number } {
  return isWide
    ? { own: WIDE_FRAME_SAMPLES, longest: WIDE_FRAME_SAMPLES }
    : { own: FRAME_SAMPLES, longest: FASTEST_RATIO * FRAME_SAMPLES };
}

/** Gathers what a device delivers, in pieces of any size, into frames without a DC offset. */
export class FrameGatherer {
  readonly frame: Iq;
  /** Whether the last frame reached the converter's full scale. */
  clipped = false;

  /** What has come of the frame and, from index `piece` on, room for a piece that is only partly wanted. */
  private readonly integers: Int16Array;
  private readonly piece: number;
  private readonly gathered: Iq;
  private readonly bank: Iq;
  private readonly offset: Iq;
  private readonly frameSamples: number;
  private readonly margin: number;
  private ratio = 1;
  private fullScale = 1;
  /** The device's count of the first sample in `integers`. */
  private first = 0;
  private filled = 0;

  constructor(
    private readonly phy: Phy,
    isWide = false,
  ) {
    const { own, longest } = frameSizes(isWide);
    this.frameSamples = own;
    this.margin = isWide ? WIDE_MARGIN : 0;
    this.frame = phy.iq(own + 2 * this.margin);
    this.integers = phy.integers(longest + 2 * REACH + LONGEST_PIECE);
    this.piece = 2 * (longest + 2 * REACH);
    this.gathered = phy.iq(longest + 2 * REACH);
    this.bank = resamplerBank(phy, FASTEST_RATIO);
    this.offset = phy.iq(2);
  }

  /** The device's count of the sample that it needs next. */
  get next(): number {
    return this.first + this.filled;
  }

  /** The earliest frame start for which it can still get all that it needs from `sampleCount` on. */
  earliestStart(sampleCount: number): number {
    return sampleCount + REACH;
  }

  restart(facts: DeviceFacts, frameStart: number): void {
    this.ratio = deviceFrameSamples(facts) / this.frameSamples;
    this.fullScale = facts.fullScale;
    this.first = frameStart - REACH;
    this.filled = 0;
  }

  /** The DC offset is measured afresh, from the next frame on. */
  forgetOffset(): void {
    this.offset.fill(0);
  }

  /** Takes what it needs of `samples`, which must not start after `next`. Returns whether `frame` is now a new one. */
  gather(sampleCount: number, samples: Int16Array, gain: number): boolean {
    const { integers, piece, gathered, ratio, frame, frameSamples, margin } = this;
    const wanted = ratio * frameSamples + 2 * REACH;
    const from = this.next - sampleCount;
    const count = clamp(samples.length / 2 - from, 0, wanted - this.filled);
    if (2 * count === samples.length) integers.set(samples, 2 * this.filled);
    else if (samples.length <= 2 * LONGEST_PIECE) {
      // A view of the part that is wanted would be garbage.
      integers.set(samples, piece);
      integers.copyWithin(2 * this.filled, piece + 2 * from, piece + 2 * (from + count));
    } else integers.set(samples.subarray(2 * from, 2 * (from + count)), 2 * this.filled);
    this.filled += count;
    if (this.filled < wanted) return false;

    const { kernels } = this.phy;
    const scale = gain / this.fullScale;
    const peak =
      ratio === 1
        ? kernels.fromIntegers(frame.byteOffset, integers.byteOffset + 4 * (REACH - margin), frame.length / 2, scale)
        : kernels.fromIntegers(samplePointer(gathered, 0, 0, wanted), integers.byteOffset, wanted, scale);
    if (ratio !== 1)
      kernels.resample(frame.byteOffset, FRAME_SAMPLES, gathered.byteOffset, REACH, ratio, this.bank.byteOffset);
    kernels.removeOffset(frame.byteOffset, frame.length / 2, this.offset.byteOffset);
    this.clipped = peak >= CLIPPING * this.fullScale;

    integers.copyWithin(0, 2 * ratio * frameSamples, 2 * wanted);
    this.first += ratio * frameSamples;
    this.filled = 2 * REACH;
    return true;
  }
}

/** Turns frames into a device's samples. What it gives starts a little before the frame, and ends as much before its end. */
export class FrameRenderer {
  readonly frame: Iq;

  private readonly history: Iq;
  private readonly resampled: Iq;
  private readonly bank: Iq;
  private readonly frameSamples: number;
  private readonly fast: Int16Array;
  private readonly slow: Int16Array;

  constructor(
    private readonly phy: Phy,
    isWide = false,
  ) {
    const { own, longest } = frameSizes(isWide);
    this.frameSamples = own;
    this.fast = phy.integers(longest);
    this.slow = this.fast.subarray(0, 2 * own);
    this.history = phy.iq(2 * REACH + own);
    this.frame = this.history.subarray(4 * REACH) as Iq;
    this.resampled = phy.iq(FASTEST_RATIO * FRAME_SAMPLES);
    this.bank = resamplerBank(phy, 1 / FASTEST_RATIO);
  }

  /** In the device's samples. */
  earliness(facts: DeviceFacts): number {
    return (REACH * deviceFrameSamples(facts)) / this.frameSamples;
  }

  /** Valid until the next call. */
  render(facts: DeviceFacts): Int16Array {
    const { history, resampled } = this;
    const ratio = deviceFrameSamples(facts) / this.frameSamples;
    const output = ratio === 1 ? this.slow : this.fast;
    if (ratio !== 1)
      this.phy.kernels.resample(
        resampled.byteOffset,
        output.length / 2,
        history.byteOffset,
        REACH,
        1 / ratio,
        this.bank.byteOffset,
      );
    const source = ratio === 1 ? samplePointer(history, REACH, 0, this.frameSamples) : resampled.byteOffset;
    this.phy.kernels.toIntegers(output.byteOffset, source, output.length / 2, facts.fullScale);
    history.copyWithin(0, 2 * this.frameSamples);
    return output;
  }

  /** The next frame does not follow on from the last. */
  interrupt(): void {
    this.history.fill(0, 0, 4 * REACH);
  }
}
