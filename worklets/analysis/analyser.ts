import { TIMESLOTS } from "../../gsm/tdma/time";
import {
  type Analyser,
  type BlockJourney,
  type BlockRequest,
  type BurstKind,
  type BurstPicture,
  type IqFileFacts,
  type Place,
  type RecordedCell,
  SCOPE_FRAMES,
  type Slot,
  type Spectra,
} from "../interface/analyser";
import { type ByteSource, recordingOf } from "../offline/iq-formats";
import { HIGHEST_RATE, LOWEST_RATE } from "../offline/recording";
import { Phy } from "../phy/phy";
import { FRAME_SAMPLES, SAMPLE_RATE } from "../phy/sampling";
import { BlockFollower } from "./block-follower";
import { BurstViewer } from "./burst-viewer";
import { RecordedAir } from "./recorded-air";
import { type SampleSource, Scope } from "./scope";
import { spectra } from "./spectra";

/** Two seconds, which leaves the writer room to go on meanwhile. */
const MOST_SAVED_FRAMES = 433;

/** Tells how far into the file it has read. */
export type BlobReader = (blob: Blob, progress: (done: number) => void) => ByteSource;

export class AirAnalyser implements Analyser {
  readonly scope = new Scope();
  private source: SampleSource = this.scope;
  private tools?: { readonly wasm: ArrayBuffer; readonly viewer: BurstViewer; readonly follower: BlockFollower };

  constructor(private readonly readBlob: BlobReader) {}

  async start(wasm: ArrayBuffer): Promise<SharedArrayBuffer> {
    const phy = await Phy.load(wasm);
    const viewer = new BurstViewer(phy);
    this.tools = { wasm, viewer, follower: new BlockFollower(phy, viewer) };
    return this.scope.memory;
  }

  async openRecording(file: IqFileFacts, progress: (done: number) => void): Promise<RecordedCell> {
    const { samples, format, sampleRate } = file;
    if (!this.tools) throw new Error("the analyser has not been started");
    if (!(sampleRate >= LOWEST_RATE && sampleRate <= HIGHEST_RATE))
      throw new Error(`Its rate is ${sampleRate} samples/s, and must be from ${LOWEST_RATE} to ${HIGHEST_RATE}.`);
    // A PHY frees nothing, so each recording gets its own.
    const phy = await Phy.load(this.tools.wasm);
    const air = new RecordedAir(phy, recordingOf(this.readBlob(samples, progress), format, sampleRate));
    if (!air.cell) {
      throw new Error(
        `No GSM cell was found in it, read as ${format} at ${Math.round(sampleRate)} samples/s. Check the rate and ` +
          "the format, and that it holds half a second of a BCCH carrier within 20 kHz of its centre.",
      );
    }
    this.source = air;
    return air.cell;
  }

  closeRecording(): void {
    this.source = this.scope;
  }

  lastHeardByPhone(lastFrame: number): Slot | undefined {
    for (let frame = lastFrame; frame > lastFrame - SCOPE_FRAMES; frame--)
      for (let tn = TIMESLOTS - 1; tn >= 0; tn--) if (this.scope.hasPhoneHeard(frame, tn)) return { frame, tn };
    return undefined;
  }

  burst(place: Place, slot: Slot, kind: BurstKind, tsc: number): BurstPicture | undefined {
    return this.tools?.viewer.view(this.source, place, slot, kind, tsc);
  }

  spectra(place: Place, lastFrame: number): Spectra {
    return spectra(this.source, place, lastFrame);
  }

  follow(request: BlockRequest): BlockJourney | undefined {
    return this.tools?.follower.follow(this.scope, request);
  }

  samples(place: "sent" | "heard", lastFrame: number): { firstFrame: number; sampleRate: number; iq: Float32Array } {
    const floats = 2 * FRAME_SAMPLES;
    const iq = new Float32Array(MOST_SAVED_FRAMES * floats);
    let firstFrame = lastFrame + 1;
    let start = iq.length;
    while (start > 0 && this.scope.readFrame(place, firstFrame - 1, iq.subarray(start - floats, start))) {
      firstFrame--;
      start -= floats;
    }
    return { firstFrame, sampleRate: SAMPLE_RATE, iq: iq.subarray(start) };
  }
}
