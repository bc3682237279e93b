// Reads the BCCH and CCCH out of a recording of a cell's downlink.

import { DecodeError } from "../../gsm/codec/codec";
import { decodeBroadcast } from "../../gsm/layer3/layer3";
import { frameUse, MULTIFRAMES } from "../../gsm/tdma/multiframe";
import { colourCode } from "../../gsm/tdma/sync";
import { frameNumber } from "../../gsm/tdma/time";
import { BlockReader } from "../channel/block-reader";
import { Downlink, DOWNLINK_SAMPLES, type Listen } from "../phy/downlink";
import { Modem } from "../phy/modem";
import { type Phy, samplePointer } from "../phy/phy";
import { resamplerBank } from "../phy/resampler";
import { FRAME_SAMPLES, SAMPLE_RATE, SLOT_SAMPLES } from "../phy/sampling";

export const LOWEST_RATE = 0.5e6;
export const HIGHEST_RATE = 4e6;

export interface Recording {
  readonly sampleRate: number;
  readonly sampleCount: number;
  /** Fills `into` from sample `first` on, with silence where the recording has none. */
  read(first: number, into: Float32Array): void;
}

export type Finding =
  | { readonly type: "cell"; readonly bsic: number; readonly fn: number; readonly frequencyOffset: number }
  | {
      readonly type: "block";
      readonly channel: "bcch" | "ccch";
      readonly fn: number;
      readonly block: Uint8Array;
      /** Where frame `fn` starts, in samples at our own rate. */
      readonly frameStart: number;
      readonly frequencyOffset: number;
    };

/** Half its taps, and one for a start between two samples. */
const RESAMPLER_REACH = 17;
/** SI3 comes every fourth multiframe. A cell that has shown none by this many blocks is taken as not combined. */
const MOST_HELD_BLOCKS = 120;

/** The recording at our own rate, without its DC offset. Only what is asked for is read. */
export function listenTo(phy: Phy, recording: Recording): Listen {
  const step = recording.sampleRate / SAMPLE_RATE;
  const input = phy.iq(Math.ceil(2 * FRAME_SAMPLES * step));
  const bank = resamplerBank(phy, step);
  const offset = phy.iq(2);
  return (sampleCount, into, count) => {
    const first = Math.floor(sampleCount * step) - RESAMPLER_REACH;
    const needed = Math.ceil(count * step) + 2 * RESAMPLER_REACH;
    const source = samplePointer(input, 0, 0, needed);
    const output = samplePointer(into, 0, 0, count);
    recording.read(first, input.subarray(0, 2 * needed));
    phy.kernels.resample(output, count, source, sampleCount * step - first, step, bank.byteOffset);
    phy.kernels.removeOffset(output, count, offset.byteOffset);
  };
}

/** Every block that could be a BCCH or CCCH one, from the first SCH on. A lost cell is searched for again. */
function* readBeacon(phy: Phy, recording: Recording): Generator<Finding> {
  const modem = new Modem(phy);
  const reader = new BlockReader(phy, modem);
  const downlink = new Downlink(phy, modem, phy.iq(DOWNLINK_SAMPLES), listenTo(phy, recording));
  const end = (recording.sampleCount * SAMPLE_RATE) / recording.sampleRate;
  while (downlink.frameStart + SLOT_SAMPLES / 2 < end) {
    if (downlink.state === "locked") {
      const use = frameUse(MULTIFRAMES.ccch[0].downlink, downlink.frame);
      const { channel } = use;
      downlink.follow(use);
      if ((channel === "bcch" || channel === "ccch") && reader.read(downlink, use, 0, colourCode(downlink.bsic))) {
        const { firstFrame, block } = reader;
        const { frequencyOffset } = downlink;
        const frameStart = downlink.frameStart - (downlink.frame - firstFrame) * FRAME_SAMPLES;
        yield {
          type: "block",
          channel,
          fn: frameNumber(firstFrame),
          block: block.slice(),
          frameStart,
          frequencyOffset,
        };
      }
      downlink.nextFrame();
    } else if (downlink.search()) {
      yield {
        type: "cell",
        bsic: downlink.bsic,
        fn: frameNumber(downlink.frame - 1),
        frequencyOffset: downlink.frequencyOffset,
      };
    }
  }
}

function saysCombined(finding: Finding): boolean | undefined {
  const message = finding.type === "block" && finding.channel === "bcch" ? decodeBroadcast(finding.block) : undefined;
  if (!message || message instanceof DecodeError || message.type !== "systemInformation3") return undefined;
  return message.controlChannel.ccchConfiguration === "combined";
}

/** In a combined cell most of those blocks are SDCCHs. Only SI3 tells, so findings wait for it. */
export function* readRecording(phy: Phy, recording: Recording): Generator<Finding> {
  let combined: boolean | undefined;
  const held: Finding[] = [];
  const isCommon = (finding: Finding): boolean =>
    finding.type === "cell" ||
    !combined ||
    frameUse(MULTIFRAMES.ccchSdcch4[0].downlink, finding.fn).channel === finding.channel;

  for (const finding of readBeacon(phy, recording)) {
    combined = saysCombined(finding) ?? combined;
    held.push(finding);
    if (combined !== undefined || held.length > MOST_HELD_BLOCKS) yield* held.splice(0).filter(isCommon);
  }
  yield* held;
}
