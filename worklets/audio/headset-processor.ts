// The audio worklet. Its context runs at 8 kHz, so the browser does the resampling.

import { clamp } from "../../gsm/numbers";
import { HEADSET_PROCESSOR, type HeadsetMemory, SoundQueue } from "../interface/headset";

// TypeScript has no types for an AudioWorkletGlobalScope.
declare const AudioWorkletProcessor: new () => object;
declare function registerProcessor(name: string, processor: new (options: Options) => object): void;

interface Options {
  readonly processorOptions: Required<HeadsetMemory>;
}

const RENDER_QUANTUM = 128;
const FULL_SCALE = 32767;

class HeadsetProcessor extends AudioWorkletProcessor {
  private readonly microphone: SoundQueue;
  private readonly speaker: SoundQueue;
  private readonly pcm = new Int16Array(RENDER_QUANTUM);

  constructor({ processorOptions }: Options) {
    super();
    this.microphone = new SoundQueue(processorOptions.microphone);
    this.speaker = new SoundQueue(processorOptions.speaker);
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    const { pcm } = this;
    const input = inputs[0].at(0);
    const output = outputs[0][0];
    if (input) {
      for (let i = 0; i < RENDER_QUANTUM; i++) pcm[i] = FULL_SCALE * clamp(input[i], -1, 1);
      this.microphone.write(pcm);
    }
    this.speaker.read(pcm);
    for (let i = 0; i < RENDER_QUANTUM; i++) output[i] = pcm[i] / FULL_SCALE;
    return true;
  }
}

registerProcessor(HEADSET_PROCESSOR, HeadsetProcessor);
