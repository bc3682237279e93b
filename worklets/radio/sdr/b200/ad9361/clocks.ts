// From reset to running converters.

import { misbehaved } from "../faults";
import { MASTER_CLOCK_HZ } from "../packets";
import { type Chip, from } from "./chip";

export const REFERENCE_HZ = 40e6;
/** The receiver halves the rate four times. The transmitter's converter runs at half this rate. */
export const ADC_HZ = 16 * MASTER_CLOCK_HZ;
export const BASEBAND_PLL_HZ = 2 * ADC_HZ;
/** 832 MHz is 20.8 times the reference, and this is a multiple of five, so the rate is exact. */
const MODULUS = 2_088_960;

const PRODUCT_ID = { address: 0x037, mask: 0xf8, value: 0x08 };
const SETTLING_MS = 20;

export async function powerUp(chip: Chip): Promise<void> {
  await chip.write([
    [0x000, 1], // Reset
    [0x000, 0],
  ]);
  await chip.pause(SETTLING_MS);
  if (((await chip.read(PRODUCT_ID.address)) & PRODUCT_ID.mask) !== PRODUCT_ID.value)
    throw misbehaved("The USRP's transceiver does not answer.");
  await chip.write([
    [0x3df, 0x01], // Must be set first
    [0x2a6, 0x0e], // Master bias
    [0x2a8, 0x0e], // Band gap trim
    ...from(0x2ab, [0x07, 0xff]), // The RF synthesizers get twice the reference
    [0x009, 0x17], // Clocks on, from an oscillator and not a crystal
  ]);
  await chip.pause(SETTLING_MS);
}

export async function startBasebandPll(chip: Chip): Promise<void> {
  const whole = Math.floor(BASEBAND_PLL_HZ / REFERENCE_HZ);
  const fraction = ((BASEBAND_PLL_HZ % REFERENCE_HZ) * MODULUS) / REFERENCE_HZ;
  // 150 µA at 1280 MHz, in steps of 25 µA from 25 µA.
  const chargePump = Math.floor((6 * BASEBAND_PLL_HZ) / 1280e6) - 1;
  await chip.write([
    ...from(0x045, [0, chargePump]), // The reference undivided
    ...from(0x048, [0xe8, 0x5b, 0x35, 0xe0]), // Loop filter, and the longest calibration
    [0x04e, 0x10],
    [0x043, fraction],
    [0x042, fraction >> 8],
    [0x041, fraction >> 16],
    [0x044, whole],
    [0x03f, 0x05], // Calibrate
    [0x03f, 0x01],
    [0x04c, 0x86], // More gain and phase margin
    [0x04d, 0x01],
    [0x04d, 0x05],
  ]);
  await chip.waitFor("lock its sample clock", 0x05e, 0x80);
}
