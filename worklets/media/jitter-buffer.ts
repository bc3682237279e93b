import { modulo, range } from "../../gsm/numbers";
import { LONGEST_PAYLOAD, SPEECH_FRAME_SAMPLES } from "../../gsm/speech/codecs";
import type { SpeechFrame } from "../channel/speech-frame";

/** 640 ms. */
const SLOTS = 32;
/** The wait that a stream starts with, in frames. */
const MARGIN = 2;
/** A wait that was not needed for this many frames is shortened. */
const REVIEW_FRAMES = 250;

/**
 * Turns packets that come when they like into a frame every 20 ms. A frame that is late but in
 * order is not dropped: it makes all later frames wait longer. That is given back in pauses.
 */
export class JitterBuffer {
  private readonly slots: SpeechFrame[] = range(SLOTS).map(() => ({
    bytes: new Uint8Array(LONGEST_PAYLOAD),
    length: 0,
  }));
  /** The slot that is played next, and the last one filled. They count on for ever. */
  private playing = 0;
  private newest = -Infinity;
  private newestTimestamp = 0;
  private source?: number;
  private leastWait = Infinity;
  private sinceReview = 0;
  private excess = 0;
  /** Frames until the wait is shortened even at the cost of speech. */
  private patience = 0;

  /** The frame's buffer, for the caller to fill; or nothing if it comes too late. */
  admit(source: number, timestamp: number): SpeechFrame | undefined {
    const ahead = Math.round(((timestamp - this.newestTimestamp) | 0) / SPEECH_FRAME_SAMPLES);
    let slot = this.newest + ahead;
    const isNewStream = source !== this.source || ahead < -SLOTS || slot >= this.playing + SLOTS;
    if (isNewStream) slot = Math.max(this.playing + MARGIN, this.newest + 1);
    else if (slot < this.playing && ahead > 0) slot = this.playing;
    if (slot < this.playing) return undefined;
    // When it is full, the oldest frame makes room.
    while (slot >= this.playing + SLOTS) this.drop();

    if (slot > this.newest) {
      this.newest = slot;
      this.newestTimestamp = timestamp;
      this.source = source;
    }
    this.leastWait = Math.min(this.leastWait, slot - this.playing);
    return this.slots[slot % SLOTS];
  }

  /** The frame that is due. Unless `drop` is called, it is due again next time, and all others wait with it. */
  peek(): SpeechFrame | undefined {
    if (++this.sinceReview === REVIEW_FRAMES) this.review();
    if (this.excess > 0 && (this.due.length === 0 || --this.patience <= 0)) {
      this.excess--;
      this.drop();
    }
    return this.due.length > 0 ? this.due : undefined;
  }

  drop(): void {
    this.due.length = 0;
    this.playing++;
  }

  private get due(): SpeechFrame {
    return this.slots[modulo(this.playing, SLOTS)];
  }

  private review(): void {
    if (this.excess === 0) this.patience = 2 * REVIEW_FRAMES;
    // One frame over the margin is left, since AMR may need it to change its mode in the right frame.
    this.excess = Number.isFinite(this.leastWait) ? Math.max(0, this.leastWait - MARGIN - 1) : 0;
    this.leastWait = Infinity;
    this.sinceReview = 0;
  }
}
