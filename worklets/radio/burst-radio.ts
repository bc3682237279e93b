// The burst seam. The transceiver cannot tell our own modem on an IQ radio from osmo-trx.

import type { Channel } from "../../gsm/channel";
import type { TimeslotSettings } from "../interface/cell";
import type { HeardSlot } from "../phy/heard-slot";
import type { Bytes } from "../phy/phy";
import type { Radio } from "./radio";

export interface BurstScheduler {
  /** Called for each timeslot of the uplink, in order. */
  receive(frame: number, tn: number, slot: HeardSlot): void;
  /** Called once per frame, the radio's lead ahead of the uplink. On the air, it calls `send` for each timeslot. */
  transmit(frame: number): void;
  /** Frames were skipped. */
  noteGap(): void;
  /** The transmitter has only now come on, so the power is to climb from the bottom. */
  rampAgain(): void;
}

export interface BurstRadio extends Omit<Radio, "start"> {
  start(scheduler: BurstScheduler): void;
  /** Filling keeps the BCCH carrier from falling silent, and stays on it even if the timeslot hops. */
  send(tn: number, bits: Bytes, reductionDb: number, isFilling?: boolean): void;
  /** For a radio that demodulates before it is asked to, and so must know what to look for. */
  expectTimeslot?(tn: number, settings: TimeslotSettings | undefined): void;
  expectAccessBursts?(channel: Channel, expected: boolean): void;
}
