// The radio seam. The transceiver cannot tell the virtual air from a device.

import type { Carrier } from "../../gsm/bands";
import type { Iq } from "../phy/phy";

/**
 * One TDMA frame of samples. A radio for several carriers has `WIDE_RATIO` times as many, and gives `WIDE_MARGIN` more
 * on each side of those that it received.
 */
export interface IqBlock {
  /** The time of the frame's first sample, at one carrier's rate: a multiple of a frame. A jump is a gap. */
  readonly sampleCount: number;
  readonly samples: Iq;
}

export interface ReusedBlock extends IqBlock {
  sampleCount: number;
}

export interface Processor {
  /**
   * Called once per frame, as an AudioWorklet is: take what was `received` and fill `transmit`,
   * which lies the radio's lead ahead of it. Both belong to the radio and are reused.
   */
  process(received: IqBlock, transmit: IqBlock): void;
}

export interface Radio {
  /** The power at the antenna, in dBm, that gives received samples of magnitude 1. */
  readonly fullScaleDbm: number;
  start(processor: Processor): void;
  /** Tune both directions and transmit this far below full power. `others` are the further TRXs' carriers in the stream. */
  goOnAir(carrier: Carrier, powerReductionDb: number, others?: readonly (Carrier | undefined)[]): void;
  goOffAir(): void;
}

/** A handset's radio. As in a real one, the receiver is on only for the windows it is asked for. */
export interface HandsetRadio {
  readonly fullScaleDbm: number;
  /** Fill `into` with `count` samples, a multiple of 4, from a moment in the last three frames. */
  receive(hz: number, sampleCount: number, into: Iq, count: number): void;
  /**
   * Send one timeslot's samples, of magnitude 1, from a moment in the next two frames and a half.
   * It may fall between samples. They lie `SLOT_MARGIN` samples into `slot`, with silence around them.
   */
  transmit(hz: number, sampleCount: number, slot: Iq, dBm: number): void;
}

export const SLOT_MARGIN = 8;

/** A radio outside the lab. Its own sample counter is the lab's clock. */
export interface ExternalRadio extends Radio, RadioClock {}

export interface RadioClock {
  /** Never goes back, and is a multiple of a frame. */
  readonly now: number;
  /** Calls the processor and then `afterFrame` for each frame, until that returns false. It ends off the air. */
  run(afterFrame: () => boolean): Promise<void>;
}
