import { FIXED_RATE, SPEECH_FRAME_SAMPLES } from "../../gsm/speech/codecs";
import type { Bytes, Phy } from "./phy";

const STATE_BYTES = 320;

/** One direction of GSM 06.10: either it encodes, or it decodes. */
export class FullRateCodec {
  /** 20 ms at 8 kHz. */
  readonly pcm: Int16Array;
  private readonly state: Bytes;
  private readonly frame: Bytes;

  constructor(private readonly phy: Phy) {
    const { buffer, byteOffset } = phy.bytes(2 * SPEECH_FRAME_SAMPLES);
    this.pcm = new Int16Array(buffer, byteOffset, SPEECH_FRAME_SAMPLES);
    this.state = phy.bytes(STATE_BYTES);
    this.frame = phy.bytes(FIXED_RATE.fr.octets);
  }

  reset(): void {
    this.state.fill(0);
  }

  /** Encodes `pcm` into the 33 octets of `frame`. */
  encode(frame: Uint8Array): void {
    this.phy.kernels.encodeSpeech(this.frame.byteOffset, this.pcm.byteOffset, this.state.byteOffset);
    frame.set(this.frame);
  }

  decode(frame: Uint8Array): Int16Array {
    this.frame.set(frame);
    this.phy.kernels.decodeSpeech(this.pcm.byteOffset, this.frame.byteOffset, this.state.byteOffset);
    return this.pcm;
  }
}
