// The computer's microphone and speaker, lent to one simulated phone at a time.

import processorUrl from "../../../worklets/audio/headset-processor?worker&url";
import { createSoundMemory, HEADSET_PROCESSOR, SOUND_RATE } from "../../../worklets/interface/headset";
import type { Phone } from "../../phone/phone";

export const QUIETEST_DB = -60;
const REFRESH_MS = 100;
/** A little longer than the time between two readings. */
const METER_SAMPLES = 1024;

const MICROPHONE_FAULTS: Readonly<Partial<Record<string, string>>> = {
  NotAllowedError: "The microphone is not allowed",
  NotFoundError: "There is no microphone",
};

/** Only GSM 06.10 is a real codec here. */
export function carriesSound({ status }: Phone): boolean {
  return status.call !== undefined && status.codec === "FR";
}

class Meter {
  readonly node: AnalyserNode;
  private readonly samples = new Float32Array(METER_SAMPLES);

  constructor(context: AudioContext) {
    this.node = new AnalyserNode(context, { fftSize: METER_SAMPLES });
  }

  /** dBFS */
  read(): number {
    this.node.getFloatTimeDomainData(this.samples);
    const power = this.samples.reduce((sum, sample) => sum + sample * sample, 0) / METER_SAMPLES;
    return Math.max(QUIETEST_DB, Math.round(10 * Math.log10(power)));
  }
}

/** It outlives the view that plugged it in, so that one can listen while changing the air. It ends with the call. */
class Headset {
  phone = $state.raw<Phone>();
  /** dBFS */
  microphoneLevel = $state(QUIETEST_DB);
  speakerLevel = $state(QUIETEST_DB);
  /** Why the phone sends its test sound. */
  noMicrophone = $state<string>();
  failure = $state.raw<{ readonly phone: Phone; readonly text: string }>();
  private plugged?: AbortController;

  plugInto(phone: Phone): void {
    this.unplug();
    const { signal } = (this.plugged = new AbortController());
    this.phone = phone;
    this.failure = undefined;
    this.noMicrophone = "Waiting for the microphone";
    this.connect(phone, signal).catch((error: unknown) => {
      if (signal.aborted) return;
      this.unplug();
      this.failure = { phone, text: `Sound could not start: ${(error as Error).message}` };
    });
  }

  unplug(): void {
    this.plugged?.abort();
    this.phone?.plugIn(undefined);
    this.phone = undefined;
    this.microphoneLevel = this.speakerLevel = QUIETEST_DB;
  }

  private async connect(phone: Phone, unplugged: AbortSignal): Promise<void> {
    const context = new AudioContext({ sampleRate: SOUND_RATE });
    const [spoken, heard] = [new Meter(context), new Meter(context)];
    const timer = setInterval(() => {
      this.microphoneLevel = spoken.read();
      this.speakerLevel = heard.read();
      if (!phone.status.call) this.unplug();
    }, REFRESH_MS);
    unplugged.addEventListener("abort", () => {
      clearInterval(timer);
      void context.close();
    });

    await context.audioWorklet.addModule(processorUrl);
    unplugged.throwIfAborted();
    const memory = { speaker: createSoundMemory(), microphone: createSoundMemory() };
    const worklet = new AudioWorkletNode(context, HEADSET_PROCESSOR, {
      channelCount: 1,
      channelCountMode: "explicit",
      outputChannelCount: [1],
      processorOptions: memory,
    });
    worklet.connect(heard.node).connect(context.destination);
    phone.plugIn({ speaker: memory.speaker });

    const useTestSound = (reason: string): void => {
      this.noMicrophone = reason;
      phone.plugIn({ speaker: memory.speaker });
    };
    const stream = await navigator.mediaDevices.getUserMedia({ audio: true }).catch((error: unknown) => {
      unplugged.throwIfAborted();
      useTestSound(MICROPHONE_FAULTS[(error as Error).name] ?? "The microphone cannot be opened");
    });
    if (!stream) return;
    const [track] = stream.getAudioTracks();
    if (unplugged.aborted) return track.stop();
    unplugged.addEventListener("abort", () => track.stop());
    track.onended = () => useTestSound("The microphone has gone");
    context.createMediaStreamSource(stream).connect(spoken.node).connect(worklet);
    this.noMicrophone = undefined;
    phone.plugIn(memory);
  }
}

export const headset = new Headset();
