import type { SpeechMode } from "../../../gsm/speech/codecs";
import type { SpeechFrame } from "../../channel/speech-frame";

/** Ten seconds. */
const REMEMBERED = 512;

/** FNV-1a. AMR's first octet is a request that changes on the way. */
function fingerprint({ codec }: SpeechMode, { bytes, length }: SpeechFrame): number {
  let hash = 0x811c9dc5;
  for (let i = codec === "amr" ? 1 : 0; i < length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return hash;
}

/** What one phone has said lately. Listeners check what they hear against it; nothing but their counts depends on it. */
export class SpeechLedger {
  count = 0;
  private readonly fingerprints = new Int32Array(REMEMBERED);

  record(mode: SpeechMode, frame: SpeechFrame): void {
    this.fingerprints[this.count++ % REMEMBERED] = fingerprint(mode, frame);
  }

  /** The frame's number, if it is one from `from` on; else -1. */
  find(mode: SpeechMode, frame: SpeechFrame, from: number): number {
    const wanted = fingerprint(mode, frame);
    for (let number = Math.max(from, this.count - REMEMBERED); number < this.count; number++) {
      if (this.fingerprints[number % REMEMBERED] === wanted) return number;
    }
    return -1;
  }
}
