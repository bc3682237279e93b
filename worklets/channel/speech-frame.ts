import { AMR_SID, amrFrameType, classifyFrame, FIXED_RATE, type SpeechMode } from "../../gsm/speech/codecs";

/** One frame as RTP carries it, in a buffer that is used again and again. */
export interface SpeechFrame {
  readonly bytes: Uint8Array;
  length: number;
}

export function isSid(mode: SpeechMode, { bytes }: SpeechFrame): boolean {
  return mode.codec === "amr"
    ? amrFrameType(bytes) === AMR_SID
    : classifyFrame(FIXED_RATE[mode.codec], bytes) === "sid";
}

/** The markers of `wasm/coding/amr-silence.ts`. */
export const NO_MARKER = 0;
export const SID_FIRST = 1;
export const SID_UPDATE = 2;
