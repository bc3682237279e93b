// The analyser: a second worker with its own PHY, which makes the page's pictures of the air from recorded samples.
// The real-time worker only copies samples for it, and only while a view wants them.

import type { CipherSetting } from "./channel";
import type { IqFormat } from "./iq-file";

/** What the mast sent, what it heard, and what one phone heard. A recording counts as sent. */
export type Place = "sent" | "heard" | "phone";

/** 2.4 s. It divides the hyperframe. */
export const SCOPE_FRAMES = 512;

export interface ScopeSetting {
  readonly memory: SharedArrayBuffer;
  readonly cell: number;
  readonly phone: number;
}

export interface Slot {
  readonly frame: number;
  readonly tn: number;
}

export type BurstKind = "normal" | "sync" | "access" | "tone";

/** A trace of the signal starts this many symbols before its timeslot, and has four points per symbol. */
export const PICTURE_LEAD_SYMBOLS = 8;

export interface Waveform {
  /** dBm, or dBFS for what was sent. */
  readonly power: Float32Array;
  /** In quarter turns. */
  readonly phase: Float32Array;
}

/** What the receiver made of a burst. */
export interface Reading {
  readonly found: boolean;
  /** Symbols late, and dB. */
  readonly delay: number;
  readonly carrierToInterference: number;
  /** I then Q of each symbol before the equaliser, turned and scaled so that the strongest path alone gives ±1. */
  readonly symbols: Float32Array;
  /** The channel's impulse response, in dB below its strongest tap. The delays are in symbols. */
  readonly taps: readonly { readonly delay: number; readonly dB: number }[];
  /** Positive means bit 0. */
  readonly soft: Int8Array;
}

export interface BurstPicture extends Waveform {
  readonly level: number;
  readonly reading?: Reading;
}

export const SPECTRUM_BINS = 256;
export const SWEEP_FRAMES = 51;

export interface Spectra {
  readonly sampleRate: number;
  /** dB per bin, from the lowest frequency up, for each timeslot of a 51-multiframe. NaN where nothing was recorded. */
  readonly sweep: Float32Array;
  readonly mean: Float32Array;
}

export interface BlockRequest {
  readonly uplink: boolean;
  /** Of its four bursts. */
  readonly frames: readonly number[];
  readonly tn: number;
  readonly tsc: number;
  readonly bytes: Uint8Array;
  /** The channel's, which may or may not have been in use yet. */
  readonly cipher?: CipherSetting;
}

/** A control block at each stage. Bits are one per element, and bursts lie end to end. */
export interface BlockJourney {
  /** Data, parity and tail. */
  readonly plain: Uint8Array;
  readonly coded: Uint8Array;
  /** Of each coded bit in the bursts. */
  readonly positions: readonly number[];
  readonly clearBursts: Uint8Array;
  readonly algorithm?: string;
  /** As they were modulated. */
  readonly bursts: Uint8Array;
  readonly sent: readonly Waveform[];
  /** Whose samples the rest is made from. */
  readonly place: Place;
  readonly received: readonly BurstPicture[];
  /** Deciphered and deinterleaved. */
  readonly softCoded: Int8Array;
  readonly decoded: Uint8Array;
  readonly parityHolds: boolean;
  readonly bytes: Uint8Array;
}

export interface IqFileFacts {
  readonly samples: Blob;
  readonly format: IqFormat;
  readonly sampleRate: number;
}

export interface RecordedCell {
  readonly bsic: number;
  readonly frequencyOffset: number;
  readonly blocks: readonly { readonly channel: "bcch" | "ccch"; readonly frame: number; readonly bytes: Uint8Array }[];
}

export interface Analyser {
  /** Returns the memory for the real-time worker to record into. */
  start(wasm: ArrayBuffer): Promise<SharedArrayBuffer>;
  /** From now on the pictures are of this recording. Rejects, and changes nothing, if it holds no cell. */
  openRecording(file: IqFileFacts, progress: (done: number) => void): Promise<RecordedCell>;
  closeRecording(): void;
  /** The last burst that the phone listened to, up to this frame. */
  lastHeardByPhone(frame: number): Slot | undefined;
  burst(place: Place, slot: Slot, kind: BurstKind, tsc: number): BurstPicture | undefined;
  spectra(place: Place, lastFrame: number): Spectra;
  follow(request: BlockRequest): BlockJourney | undefined;
  /** The longest unbroken run of recorded frames that ends with this one, as cf32. */
  samples(place: "sent" | "heard", lastFrame: number): { firstFrame: number; sampleRate: number; iq: Float32Array };
}
