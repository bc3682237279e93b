import type { Iq, Phy } from "./phy";

/** 256 fractions of a sample, with 32 taps each. */
const BANK_SAMPLES = 256 * 32;
/** Of the slower of the two rates. */
const PASSBAND = 0.9;

/** The filters for the `resample` kernel, when it takes `step` input samples for each that it gives. */
export function resamplerBank(phy: Phy, step: number): Iq {
  const bank = phy.iq(BANK_SAMPLES);
  phy.kernels.designResampler(bank.byteOffset, PASSBAND / Math.max(1, step));
  return bank;
}
