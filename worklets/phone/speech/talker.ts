// What a simulated phone says: a sung vowel or its microphone through the real full-rate codec, or test frames for
// the other codecs. Without a microphone it pauses now and then, so that DTX has something to do.

import type { Channel } from "../../../gsm/channel";
import type { Random } from "../../../gsm/random";
import {
  AMR_FRAME_BITS,
  AMR_HEADER_OCTETS,
  AMR_NO_REQUEST,
  AMR_SID,
  AMR_SID_UPDATE_BIT,
  amrPayloadOctets,
  FIXED_RATE,
  LONGEST_PAYLOAD,
  markAsSid,
  SPEECH_FRAME_SAMPLES,
  type SpeechMode,
  writeAmrHeader,
} from "../../../gsm/speech/codecs";
import { isAlwaysSent } from "../../../gsm/tdma/multiframe";
import type { AmrLink } from "../../channel/amr-link";
import type { SpeechFrame } from "../../channel/speech-frame";
import { SOUND_RATE, type SoundQueue } from "../../interface/headset";
import { FullRateCodec } from "../../phy/full-rate-codec";
import type { Phy } from "../../phy/phy";
import { SpeechLedger } from "./ledger";

/** Three seconds of sound, then one of quiet. */
const TALK_FRAMES = 150;
const CYCLE_FRAMES = 200;
const HARMONICS = 6;
const LOUDNESS = 5000;
const BREATH = 64;
/** TS 26.093 §A.5.1: the first update is the third frame after SID_FIRST, and then every eighth is. */
const FIRST_UPDATE = 3;
const UPDATE_INTERVAL = 8;
const COMFORT_NOISE_BITS = 35;

export class Talker {
  readonly ledger = new SpeechLedger();
  sent = 0;
  microphone?: SoundQueue;
  private readonly codec: FullRateCodec;
  private readonly frame: SpeechFrame = { bytes: new Uint8Array(LONGEST_PAYLOAD), length: 0 };
  private readonly pitchHz: number;
  private frames = 0;
  private phase = 0;

  constructor(
    phy: Phy,
    private readonly random: Random,
  ) {
    this.codec = new FullRateCodec(phy);
    this.pitchHz = 110 + random.below(110);
  }

  start(): void {
    this.sent = this.frames = 0;
    this.codec.reset();
  }

  next(mode: SpeechMode, channel: Channel, speechFrame: number, dtx: boolean, amr?: AmrLink): SpeechFrame | undefined {
    const { frame } = this;
    const intoPause = (this.frames++ % CYCLE_FRAMES) - TALK_FRAMES;
    const microphone = mode.codec === "fr" ? this.microphone : undefined;
    const isSilent = dtx && intoPause >= 0 && !microphone;
    if (mode.codec === "amr") {
      if (!isSilent) this.fillAmr(amr?.multiRate.modes[amr.sending] ?? 0, 0);
      else if (intoPause === 0) this.fillAmr(AMR_SID, 0);
      else if (intoPause % UPDATE_INTERVAL === FIRST_UPDATE) this.fillAmr(AMR_SID, AMR_SID_UPDATE_BIT);
      else return undefined;
    } else {
      const format = FIXED_RATE[mode.codec];
      frame.length = format.octets;
      if (microphone) this.pickUp(microphone);
      else if (mode.codec === "fr") this.sing(intoPause < 0);
      else this.fillRandom(0, 8 * format.octets);
      frame.bytes[0] = mode.codec === "hr" ? 0 : (format.signature << 4) | (frame.bytes[0] & 15);
      if (isSilent && intoPause > 0 && !isAlwaysSent(channel, speechFrame)) return undefined;
      if (isSilent) markAsSid(format, frame.bytes);
    }
    if (isSilent) return frame;
    this.sent++;
    this.ledger.record(mode, frame);
    return frame;
  }

  private pickUp(microphone: SoundQueue): void {
    microphone.read(this.codec.pcm);
    this.codec.encode(this.frame.bytes);
  }

  private sing(aloud: boolean): void {
    const { pcm } = this.codec;
    const pitchHz = this.pitchHz * (1 + 0.15 * Math.sin(this.frames / 9));
    for (let i = 0; i < SPEECH_FRAME_SAMPLES; i++) {
      this.phase = (this.phase + (2 * Math.PI * pitchHz) / SOUND_RATE) % (2 * Math.PI);
      let sample = 0;
      for (let harmonic = 1; aloud && harmonic <= HARMONICS; harmonic++)
        sample += Math.sin(harmonic * this.phase) / harmonic;
      pcm[i] = LOUDNESS * sample + this.random.below(2 * BREATH) - BREATH;
    }
    this.codec.encode(this.frame.bytes);
  }

  private fillAmr(frameType: number, flags: number): void {
    const { frame } = this;
    writeAmrHeader(frame.bytes, frameType, AMR_NO_REQUEST);
    frame.length = amrPayloadOctets(frameType);
    this.fillRandom(AMR_HEADER_OCTETS, frameType === AMR_SID ? COMFORT_NOISE_BITS : AMR_FRAME_BITS[frameType]);
    frame.bytes[frame.length - 1] |= flags;
  }

  private fillRandom(start: number, bits: number): void {
    for (let i = 0; 8 * i < bits; i++)
      this.frame.bytes[start + i] = this.random.below(256) & (0xff00 >> Math.min(8, bits - 8 * i));
  }
}
