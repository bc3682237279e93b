import { SPEECH_FRAME_SAMPLES, type SpeechMode } from "../../../gsm/speech/codecs";
import { Mean } from "../../channel/meter";
import { isSid, type SpeechFrame } from "../../channel/speech-frame";
import type { SpeechCounts } from "../../interface/phone";
import { FullRateCodec } from "../../phy/full-rate-codec";
import type { Phy } from "../../phy/phy";
import type { SpeechLedger } from "./ledger";

const FULL_SCALE = 32768;

/** What a simulated phone does with the speech that it hears: it decodes full rate, and keeps count. */
export class Listener {
  private readonly codec: FullRateCodec;
  private readonly power = new Mean();
  private talker?: SpeechLedger;
  private expected = 0;
  private intact = 0;
  private damaged = 0;
  private missed = 0;

  /** `talkers` are all of the lab's phones. */
  constructor(
    phy: Phy,
    private readonly talkers: readonly SpeechLedger[],
  ) {
    this.codec = new FullRateCodec(phy);
  }

  start(): void {
    this.intact = this.damaged = this.missed = 0;
    this.talker = undefined;
    this.codec.reset();
  }

  hear(mode: SpeechMode, frame: SpeechFrame): void {
    if (isSid(mode, frame)) return;
    this.check(mode, frame);
    if (mode.codec !== "fr") return;
    const pcm = this.codec.decode(frame.bytes);
    for (let i = 0; i < SPEECH_FRAME_SAMPLES; i++) this.power.add((pcm[i] / FULL_SCALE) ** 2);
  }

  read(): Omit<SpeechCounts, "sent"> {
    const power = this.power.take();
    return {
      intact: this.intact,
      damaged: this.damaged,
      missed: this.missed,
      loudness: power ? 10 * Math.log10(power) : undefined,
    };
  }

  private check(mode: SpeechMode, frame: SpeechFrame): void {
    for (const talker of this.talkers) {
      const number =
        !this.talker || talker === this.talker ? talker.find(mode, frame, this.talker ? this.expected : 0) : -1;
      if (number < 0) continue;
      if (this.talker) this.missed += number - this.expected;
      this.talker = talker;
      this.expected = number + 1;
      this.intact++;
      return;
    }
    this.damaged++;
  }
}
