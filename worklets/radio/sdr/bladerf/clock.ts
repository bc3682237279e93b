// The 38.4 MHz oscillator is steered either by a trim converter or by an ADF4002 that follows the reference input.

import { clamp } from "../../../../gsm/numbers";
import { RadioFault } from "../../../interface/radio-fault";
import type { Commands } from "./commands";
import type { Firmware } from "./firmware";

/** The converter's 12 bits are bits 13 to 2. */
const TRIM_STEP = 4;
const MOST_TRIM = 0x3ffc;
export const TRIM_DISCONNECTED = 0xc000;
/** An estimate, which takes the converter's whole range to be 20 ppm. It has not been measured. */
const TRIM_PER_PPM = 0x4000 / 20;

/** ADF4002 data sheet, "Latch summary". The lowest two bits choose the latch. 10 MHz / 25 = 38.4 MHz / 96. */
const REFERENCE_DIVIDER = 25 << 2;
const OSCILLATOR_DIVIDER = (96 << 8) | 1;
const [LOCK_ON_MUXOUT, POSITIVE_POLARITY, MOST_CURRENT] = [1 << 4, 1 << 7, 0x3f << 15];
const FUNCTIONS = LOCK_ON_MUXOUT | POSITIVE_POLARITY | MOST_CURRENT | 2;
const MUXOUT = 1 << 19;
const LONGEST_LOCK_MS = 3000;

export function trimFor(factoryTrim: number, ppm: number): number {
  const trim = factoryTrim + TRIM_STEP * Math.round((ppm * TRIM_PER_PPM) / TRIM_STEP);
  return clamp(trim, 0, MOST_TRIM);
}

/** The ADF4002 must be enabled. */
export async function lockToReference(firmware: Firmware, commands: Commands): Promise<void> {
  for (const latch of [REFERENCE_DIVIDER, OSCILLATOR_DIVIDER, FUNCTIONS]) await commands.write("referencePll", latch);
  if (await firmware.becomes(async () => ((await commands.read("frontEnd")) & MUXOUT) !== 0, LONGEST_LOCK_MS)) return;
  const fix = "Connect 10 MHz to its REFIN socket, or choose the internal clock.";
  throw new RadioFault("noLock", "The bladeRF does not lock to the external reference.", fix);
}
