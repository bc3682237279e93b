// The GMSK pulse (TS 45.004 §2.4), for the tables that are built at start-up.

export const SYMBOL_RATE = 13e6 / 48.0;
export const SAMPLES_PER_SYMBOL = 4;
export const SLOT_SAMPLES = 625;
/** The frequency pulse of an on-time burst's bit i is centred on sample 9 + 4i of its timeslot. */
export const FIRST_BIT_SAMPLE = 9;

const BANDWIDTH_TIME = 0.3;
const SIGMA = Math.sqrt(Math.LN2) / (2.0 * Math.PI * BANDWIDTH_TIME);

/** The standard normal distribution function, by its power series. */
function normalDistribution(x: f64): f64 {
  if (Math.abs(x) > 7.0) return x > 0 ? 1.0 : 0.0;
  let sum = 0.0;
  let term = x;
  for (let n = 3; Math.abs(term) > 1e-12; n += 2) {
    sum += term;
    term *= (x * x) / n;
  }
  return 0.5 + sum * normalDensity(x);
}

function normalDensity(x: f64): f64 {
  return Math.exp(-0.5 * x * x) / Math.sqrt(2.0 * Math.PI);
}

/** A unit step, Gaussian-filtered and integrated. */
function smoothRamp(t: f64): f64 {
  return t * normalDistribution(t / SIGMA) + SIGMA * normalDensity(t / SIGMA);
}

/** How much of its quarter turn a symbol has made, 0 to 1, at `t` symbols from its centre. */
export function phaseProgress(t: f64): f64 {
  return smoothRamp(t + 0.5) - smoothRamp(t - 0.5);
}

/**
 * Laurent's main pulse C0, at `t` symbols from its peak. GMSK is very nearly a sum of these,
 * one per bit, each a quarter turn on from the last: that makes the receiver's model linear.
 */
export function laurentPulse(t: f64): f64 {
  let product = 1.0;
  for (let i = 0; i < 4; i++) {
    const fromPeak = i + 0.5;
    product *=
      Math.sin(0.5 * Math.PI * phaseProgress(fromPeak + t)) * Math.sin(0.5 * Math.PI * phaseProgress(fromPeak - t));
  }
  return product;
}
