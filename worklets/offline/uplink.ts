// The cell's uplink receiver alone, on a recording at our own rate that starts with timeslot 0.

import { ACCESS_BURST_BITS, BURST_BITS } from "../../gsm/tdma/burst";
import { TIMESLOTS } from "../../gsm/tdma/time";
import { Modem } from "../phy/modem";
import type { Phy } from "../phy/phy";
import { SLOT_SAMPLES } from "../phy/sampling";
import type { Recording } from "./recording";

/** Normal bursts, access bursts, or nothing. */
export const SLOT_KINDS = ["nb", "ab", "off"] as const;
export type SlotKind = (typeof SLOT_KINDS)[number];

export interface UplinkOptions {
  /** One per timeslot. */
  readonly slots: readonly SlotKind[];
  readonly tsc: number;
  /** With it, an access burst counts only if this cell would report it to its BSC. */
  readonly bsic?: number;
  /** How many samples later than our own timing an on-time burst lies. */
  readonly shift: number;
}

export interface SlotResult {
  /** Counts timeslots from the recording's start. */
  readonly slot: number;
  readonly detected: boolean;
  /** dBFS, symbols and dB. */
  readonly level: number;
  readonly delay: number;
  readonly carrierToInterference: number;
  /** Valid until the next result. Absent where the cell would not decode. */
  readonly soft?: Int8Array;
}

export function* receiveUplink(
  phy: Phy,
  recording: Recording,
  { slots, tsc, bsic, shift }: UplinkOptions,
): Generator<SlotResult> {
  const modem = new Modem(phy);
  const window = phy.iq(3 * SLOT_SAMPLES);
  const normal = phy.softBits(BURST_BITS);
  const access = modem.soft.subarray(0, ACCESS_BURST_BITS);
  for (let slot = 0; slot * SLOT_SAMPLES < recording.sampleCount; slot++) {
    const kind = slots[slot % TIMESLOTS];
    if (kind === "off") continue;
    recording.read((slot - 1) * SLOT_SAMPLES + shift, window);
    const detected =
      kind === "nb"
        ? modem.receiveNormal(normal, window, SLOT_SAMPLES, tsc)
        : bsic === undefined
          ? modem.detectAccess(window, SLOT_SAMPLES)
          : modem.receiveAccess(window, SLOT_SAMPLES, bsic) >= 0;
    const { level, delay, carrierToInterference } = modem;
    const soft = kind === "nb" ? normal : detected ? access : undefined;
    yield {
      slot,
      detected,
      level,
      delay,
      carrierToInterference,
      soft: Number.isFinite(carrierToInterference) ? soft : undefined,
    };
  }
}
