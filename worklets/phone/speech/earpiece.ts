import { Random } from "../../../gsm/random";
import { FIXED_RATE } from "../../../gsm/speech/codecs";
import { Substitution } from "../../../gsm/speech/substitution";
import type { SoundQueue } from "../../interface/headset";
import { FullRateCodec } from "../../phy/full-rate-codec";
import type { Phy } from "../../phy/phy";

/** Turns full-rate frames, and the gaps between them, into an unbroken sound. */
export class Earpiece {
  private speaker?: SoundQueue;
  private readonly codec: FullRateCodec;
  // Its own generator, so that listening does not change a seeded run.
  private readonly substitution = new Substitution(new Random(0));
  private readonly frame = new Uint8Array(FIXED_RATE.fr.octets);
  private hasFrame = false;

  constructor(phy: Phy) {
    this.codec = new FullRateCodec(phy);
  }

  connect(speaker: SoundQueue | undefined): void {
    this.speaker = speaker;
    this.hasFrame = false;
    this.substitution.reset();
    this.codec.reset();
  }

  hear(frame: Uint8Array): void {
    this.frame.set(frame);
    this.hasFrame = true;
  }

  /** Every 20 ms, whether or not a frame was heard. */
  play(): void {
    if (!this.speaker) return;
    const frame = this.substitution.next(this.hasFrame ? this.frame : undefined);
    this.hasFrame = false;
    this.speaker.write(frame ? this.codec.decode(frame) : this.codec.pcm.fill(0));
  }
}
