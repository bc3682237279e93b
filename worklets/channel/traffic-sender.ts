// A traffic channel's outgoing bursts. Each frame shares its bursts with the one before and the one after.

import { BLOCK_OCTETS } from "../../gsm/layer3/layer3";
import {
  AMR_HEADER_OCTETS,
  AMR_SID_UPDATE_BIT,
  amrFrameType,
  LONGEST_PAYLOAD,
  type SpeechMode,
} from "../../gsm/speech/codecs";
import { BURST_BITS } from "../../gsm/tdma/burst";
import { type Bytes, type Phy, split } from "../phy/phy";
import type { AmrLink } from "./amr-link";
import { isSid, NO_MARKER, SID_FIRST, SID_UPDATE, type SpeechFrame } from "./speech-frame";

const WINDOW_BURSTS = 8;
/** What the last frame was, if not an AMR marker. */
const FULL_FRAME = -1;

export class TrafficSender {
  /** Whether the last speech was a silence descriptor. */
  inPause = false;
  private readonly window: Bytes;
  private readonly bursts: Bytes[];
  private readonly input: Bytes;
  private halfRate = false;
  private tsc = 0;
  /** One bit per burst of the window that carries something. */
  private live = 0;
  private previous = NO_MARKER;
  private current = NO_MARKER;
  private stolenFrames = 0;

  constructor(private readonly phy: Phy) {
    this.window = phy.bytes(WINDOW_BURSTS * BURST_BITS);
    this.bursts = split(this.window, WINDOW_BURSTS);
    this.input = phy.bytes(Math.max(LONGEST_PAYLOAD, BLOCK_OCTETS));
  }

  open(halfRate: boolean, tsc: number): void {
    this.halfRate = halfRate;
    this.tsc = tsc;
    this.live = this.stolenFrames = 0;
    this.current = NO_MARKER;
    this.inPause = false;
    this.window.fill(0);
  }

  /** Start the next frame. Returns false if a FACCH/H has already taken it. */
  advance(): boolean {
    const step = this.halfRate ? 2 : 4;
    this.window.copyWithin(0, step * BURST_BITS).fill(0, (WINDOW_BURSTS - step) * BURST_BITS);
    this.live >>= step;
    this.previous = this.current;
    this.current = this.stolenFrames > 0 ? FULL_FRAME : NO_MARKER;
    this.stolenFrames = 0;
    return this.current === NO_MARKER;
  }

  /** AMR may change its mode in a frame that can say so. */
  canChangeMode(leads: boolean): boolean {
    return leads || this.current !== FULL_FRAME;
  }

  sendFacch(block: Uint8Array, amr?: AmrLink): void {
    if (amr) this.endPause(amr);
    this.input.set(block);
    this.phy.kernels.encodeFacch(this.window.byteOffset, this.input.byteOffset, this.halfRate);
    this.occupy(this.halfRate ? 6 : 8, FULL_FRAME);
    this.stolenFrames = Number(this.halfRate);
  }

  /** Without a frame, one with wrong parity goes out, so that the far end knows it has none. */
  sendSpeech(mode: SpeechMode, frame: SpeechFrame | undefined, leads: boolean, amr?: AmrLink): void {
    const { kernels } = this.phy;
    const bursts = this.window.byteOffset;
    const input = this.input.byteOffset;
    if (frame) {
      this.input.set(frame.bytes);
      this.inPause = isSid(mode, frame);
    }
    if (amr && frame && this.inPause) return this.sendAmrSid(frame, leads, amr);

    if (amr) {
      if (frame) amr.sending = amr.placeOf(amrFrameType(frame.bytes));
      this.endPause(amr);
      kernels.encodeAmr(
        bursts,
        input + AMR_HEADER_OCTETS,
        !frame,
        this.halfRate,
        amr.multiRate.modes[amr.sending],
        leads ? amr.sending : amr.request,
      );
    } else if (mode.codec === "hr") kernels.encodeHalfRate(bursts, input + 1, !frame);
    else if (mode.codec === "efr") kernels.encodeEnhanced(bursts, input, !frame);
    else kernels.encodeFullRate(bursts, input, !frame);
    this.occupy(this.halfRate ? 4 : 8, FULL_FRAME);
  }

  /** One of the current frame's first bursts, if it carries anything. */
  take(burst: number): Bytes | undefined {
    if (((this.live >> burst) & 1) === 0) return undefined;
    this.phy.kernels.frameNormalBurst(this.bursts[burst].byteOffset, this.tsc);
    return this.bursts[burst];
  }

  /** An update needs four whole bursts, so straight after a frame only a SID_FIRST fits. */
  private sendAmrSid({ bytes, length }: SpeechFrame, leads: boolean, amr: AmrLink): void {
    const { kernels } = this.phy;
    if (this.halfRate && this.previous > NO_MARKER) return;
    if (bytes[length - 1] & AMR_SID_UPDATE_BIT && this.previous !== FULL_FRAME) {
      kernels.encodeSidUpdate(
        this.window.byteOffset,
        this.input.byteOffset + AMR_HEADER_OCTETS,
        this.halfRate,
        amr.sending,
        amr.request,
      );
      this.occupy(4, SID_UPDATE);
    } else {
      kernels.encodeSidFirst(this.window.byteOffset, this.halfRate, leads ? amr.sending : amr.request);
      this.occupy(4, SID_FIRST);
    }
  }

  private endPause(amr: AmrLink): void {
    if (this.previous === FULL_FRAME) return;
    this.phy.kernels.encodeOnset(
      this.window.byteOffset,
      this.halfRate,
      amr.sending,
      this.halfRate ? this.previous : NO_MARKER,
    );
  }

  private occupy(bursts: number, kind: number): void {
    this.live |= (1 << bursts) - 1;
    this.current = kind;
  }
}
