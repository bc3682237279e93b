// A traffic channel's incoming bursts, and the frames that they complete.

import { BLOCK_OCTETS } from "../../gsm/layer3/layer3";
import {
  AMR_HEADER_OCTETS,
  AMR_SID,
  AMR_SID_UPDATE_BIT,
  amrPayloadOctets,
  classifyFrame,
  FIXED_RATE,
  HALF_RATE_SID_HEADER,
  LONGEST_PAYLOAD,
  type SpeechMode,
  writeAmrHeader,
} from "../../gsm/speech/codecs";
import { BURST_BITS } from "../../gsm/tdma/burst";
import { frameNumber } from "../../gsm/tdma/time";
import { errorsIn } from "../phy/kernels";
import { type Bytes, type Phy, type SoftBits, split } from "../phy/phy";
import type { AmrLink } from "./amr-link";
import type { Cipher } from "./cipher";
import { CODED_BITS } from "./control-block";
import { NO_MARKER, SID_FIRST, SID_UPDATE } from "./speech-frame";

const WINDOW_BURSTS = 8;
/** The coded bits among which a decoder counts errors (TS 45.003 §3). */
const PROTECTED_BITS = { fr: 378, efr: 378, hr: 211 };
const SID_UPDATE_BITS = 212;
const SID_OCTETS = 5;

/** The newest bursts are at the window's end. At half rate a speech frame is its last four, and a FACCH its last six. */
export class TrafficReceiver {
  /** The last FACCH block or speech frame that was good. */
  readonly block: Bytes;
  readonly speech: { readonly bytes: Bytes; length: number };
  /** Of the last decoding: how many bits it covered, and how many of those were wrong. */
  bits = 0;
  errors = 0;

  private readonly window: SoftBits;
  private readonly bursts: SoftBits[];
  private readonly frames = new Float64Array(WINDOW_BURSTS);
  /** dBm, and C/I in dB, or NaN where no burst was found. */
  private readonly levels = new Float32Array(WINDOW_BURSTS);
  private readonly qualities = new Float32Array(WINDOW_BURSTS);
  private halfRate = false;
  private step = 4;
  private received = 0;

  constructor(private readonly phy: Phy) {
    this.window = phy.softBits(WINDOW_BURSTS * BURST_BITS);
    this.bursts = split(this.window, WINDOW_BURSTS);
    this.block = phy.bytes(BLOCK_OCTETS);
    this.speech = { bytes: phy.bytes(LONGEST_PAYLOAD), length: 0 };
  }

  open(halfRate: boolean): void {
    this.halfRate = halfRate;
    this.step = halfRate ? 2 : 4;
    this.received = 0;
    this.window.fill(0);
    this.qualities.fill(NaN);
  }

  /** Where to put the soft bits of this burst. */
  slot(burst: number, frame: number): SoftBits {
    if (burst === 0) {
      this.window.copyWithin(0, this.step * BURST_BITS);
      this.frames.copyWithin(0, this.step);
      this.levels.copyWithin(0, this.step);
      this.qualities.copyWithin(0, this.step);
    }
    this.frames[WINDOW_BURSTS - this.step + burst] = frame;
    return this.bursts[WINDOW_BURSTS - this.step + burst];
  }

  /** Returns whether that burst completed a frame. */
  note(burst: number, { level, quality }: { level: number; quality: number }): boolean {
    this.levels[WINDOW_BURSTS - this.step + burst] = level;
    this.qualities[WINDOW_BURSTS - this.step + burst] = quality;
    return ++this.received >= 2 * this.step && burst === this.step - 1;
  }

  /** The mean over the speech frame's bursts, in dBm. */
  level(firstHalfOnly = false): number {
    const count = firstHalfOnly ? this.step : 2 * this.step;
    let sum = 0;
    for (let i = 0; i < count; i++) sum += this.levels[this.speechStart + i];
    return sum / count;
  }

  /** The TDMA frame in which the FACCH block started. */
  get facchFrame(): number {
    return this.frames[this.facchStart];
  }

  get isSpeechStolen(): boolean {
    return this.phy.kernels.isStolen(this.pointer(this.speechStart), this.halfRate) !== 0;
  }

  get hasFacch(): boolean {
    return this.phy.kernels.isStolen(this.pointer(this.facchStart), this.halfRate) !== 0;
  }

  decodeFacch(): boolean {
    return this.accept(
      this.phy.kernels.decodeFacch(this.block.byteOffset, this.pointer(this.facchStart), this.halfRate),
      CODED_BITS,
    );
  }

  /** Apply a cipher to every burst, or take it off again. */
  toggle(cipher: Cipher): void {
    for (let i = 0; i < WINDOW_BURSTS; i++) cipher.decipher(this.bursts[i], frameNumber(this.frames[i]));
  }

  /**
   * Returns whether `speech` now holds a good frame. Three parity bits pass one noise frame in
   * eight, so a frame also needs a burst that stood out in each of its halves.
   */
  decodeFixedRate({ codec }: Exclude<SpeechMode, { codec: "amr" }>): boolean {
    const { kernels } = this.phy;
    const { bytes } = this.speech;
    const soft = this.pointer(this.speechStart);
    const verdict =
      codec === "hr"
        ? kernels.decodeHalfRate(bytes.byteOffset + 1, soft)
        : codec === "efr"
          ? kernels.decodeEnhanced(bytes.byteOffset, soft)
          : kernels.decodeFullRate(bytes.byteOffset, soft);
    if (!this.accept(verdict, PROTECTED_BITS[codec]) || !this.wasFound(0) || !this.wasFound(1)) return false;
    const kind = classifyFrame(FIXED_RATE[codec], bytes);
    if (codec === "hr") bytes[0] = kind === "sid" ? HALF_RATE_SID_HEADER : 0;
    this.speech.length = FIXED_RATE[codec].octets;
    return kind !== "damagedSid";
  }

  /** The same for AMR. `leads` says that its in-band bits are a mode indication. */
  decodeAmr(amr: AmrLink, leads: boolean): boolean {
    const { kernels } = this.phy;
    const soft = this.pointer(this.speechStart);
    const marker = this.wasFound(0) ? kernels.findAmrMarker(soft, this.halfRate) : NO_MARKER;
    if (marker !== NO_MARKER) return this.decodeAmrSid(amr, marker);

    const found = this.wasFound(0) && this.wasFound(1);
    if (found) {
      const onset = kernels.findOnset(soft, this.halfRate);
      if (onset >= 0) amr.hear(onset, true);
      amr.hear(kernels.decodeAmrInBand(soft, this.halfRate), leads);
      amr.measure((this.quality(0) + this.quality(1)) / 2);
    }
    const mode = amr.multiRate.modes[amr.receiving];
    const verdict = kernels.decodeAmr(this.speech.bytes.byteOffset + AMR_HEADER_OCTETS, soft, this.halfRate, mode);
    this.labelAmr(amr, mode);
    return this.accept(verdict, kernels.amrProtectedBits(this.halfRate, mode)) && found;
  }

  private decodeAmrSid(amr: AmrLink, marker: number): boolean {
    const { bytes } = this.speech;
    const last = AMR_HEADER_OCTETS + SID_OCTETS - 1;
    this.bits = this.errors = 0;
    bytes.fill(0);
    if (marker === SID_UPDATE) {
      const verdict = this.phy.kernels.decodeSidUpdate(
        bytes.byteOffset + AMR_HEADER_OCTETS,
        this.pointer(this.speechStart),
        this.halfRate,
      );
      if (!this.accept(verdict, SID_UPDATE_BITS)) return false;
      // The kernel puts the mode indication and the request in the octet after the frame.
      amr.hear(bytes[last + 1] & 3, true);
      amr.hear(bytes[last + 1] >> 2, false);
      bytes[last] |= AMR_SID_UPDATE_BIT;
    }
    // The mode follows, lowest bit first (TS 26.101 §4.2.3).
    const mode = amr.multiRate.modes[amr.receiving];
    bytes[last] |= ((mode & 1) << 3) | ((mode & 2) << 1) | ((mode & 4) >> 1);
    this.labelAmr(amr, AMR_SID);
    return marker === SID_FIRST || marker === SID_UPDATE;
  }

  /** The peer's request goes on with the frame, so that the far end of the call can follow it. */
  private labelAmr(amr: AmrLink, frameType: number): void {
    writeAmrHeader(this.speech.bytes, frameType, amr.multiRate.modes[amr.peerRequest]);
    this.speech.length = amrPayloadOctets(frameType);
  }

  /** Whether any burst was found in one half of the speech frame. */
  private wasFound(half: number): boolean {
    const first = this.speechStart + half * this.step;
    for (let i = 0; i < this.step; i++) if (!Number.isNaN(this.qualities[first + i])) return true;
    return false;
  }

  /** The mean C/I of those bursts. */
  private quality(half: number): number {
    let sum = 0;
    let found = 0;
    for (let i = 0; i < this.step; i++) {
      const quality = this.qualities[this.speechStart + half * this.step + i];
      if (Number.isNaN(quality)) continue;
      sum += quality;
      found++;
    }
    return sum / found;
  }

  private accept(verdict: number, bits: number): boolean {
    this.bits = bits;
    this.errors = errorsIn(verdict);
    return verdict >= 0;
  }

  private get speechStart(): number {
    return WINDOW_BURSTS - 2 * this.step;
  }

  private get facchStart(): number {
    return this.halfRate ? 2 : 0;
  }

  private pointer(burst: number): number {
    return this.bursts[burst].byteOffset;
  }
}
