// The measurements of TS 45.005 §4, on a device's integers. Times are in samples at four a symbol, whatever the device's rate.

import { range } from "../../gsm/numbers";
import { SAMPLE_RATE } from "../../worklets/phy/sampling";

const STEPS = 192;
const sum = (values) => values.reduce((total, value) => total + value, 0);
export const decibels = (ratio) => 10 * Math.log10(ratio);

/** How much of its quarter turn a symbol has made, from 4 symbols before its centre on: TS 45.004 §2, by brute force. */
const TURNED = (() => {
  const sigma = Math.sqrt(Math.LN2) / (2 * Math.PI * 0.3);
  const gauss = (t) => Math.exp((-t * t) / (2 * sigma * sigma)) / (sigma * Math.sqrt(2 * Math.PI));
  const pulse = (t) => sum(range(STEPS).map((j) => gauss(t - ((j + 0.5) / STEPS - 0.5)))) / STEPS;
  let total = 0;
  return [0, ...range(8 * STEPS).map((k) => (total += pulse((k + 0.5) / STEPS - 4) / STEPS))];
})();

/** `t` is in symbols from the centre of bit 0. */
export function idealPhase(bits, t) {
  const bit = (i) => bits[i] ?? 1;
  let turns = 0;
  for (let k = -6; k < t + 4; k++)
    turns += (1 - 2 * (bit(k) ^ bit(k - 1))) * (TURNED[Math.round((t - k + 4) * STEPS)] ?? 1);
  return (Math.PI / 2) * turns;
}

export class SignalAnalyser {
  /** `ratio` is the device's samples for each of ours, and `centreHz` the carrier's place in its stream. */
  constructor(integers, ratio, centreHz) {
    Object.assign(this, { integers, ratio, centreHz, rate: ratio * SAMPLE_RATE });
  }

  /** The device's samples from one time to another. */
  between(from, to) {
    const first = Math.ceil(from * this.ratio);
    return range(Math.floor(to * this.ratio) - first + 1).map((index) => first + index);
  }

  power(n) {
    return this.integers[2 * n] ** 2 + this.integers[2 * n + 1] ** 2;
  }

  /** §4.6: in degrees, over the useful part of a burst whose bit 0 is centred at `start`. Only a constant is taken out. */
  phaseErrors(start, bits) {
    const errors = this.between(start, start + 4 * 147).map(
      (n) =>
        Math.atan2(this.integers[2 * n + 1], this.integers[2 * n]) -
        (2 * Math.PI * this.centreHz * n) / this.rate -
        idealPhase(bits, (n / this.ratio - start) / 4),
    );
    const near = errors.map((error) => Math.atan2(Math.sin(error - errors[0]), Math.cos(error - errors[0])));
    const mean = sum(near) / near.length;
    return near.map((error) => ((error - mean) * 180) / Math.PI);
  }

  /** §4.2: the power at each sample behind a five-pole, synchronously tuned filter of 30 kHz. */
  zeroSpan(offsetHz) {
    const { integers, rate } = this;
    const share = 1 - Math.exp((-2 * Math.PI * 15e3) / Math.sqrt(2 ** 0.2 - 1) / rate);
    const poles = new Float64Array(10);
    return new Float64Array(integers.length / 2).map((_, n) => {
      const angle = (-2 * Math.PI * (this.centreHz + offsetHz) * n) / rate;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      let i = integers[2 * n] * cos - integers[2 * n + 1] * sin;
      let q = integers[2 * n] * sin + integers[2 * n + 1] * cos;
      for (let pole = 0; pole < 10; pole += 2) {
        i = poles[pole] += share * (i - poles[pole]);
        q = poles[pole + 1] += share * (q - poles[pole + 1]);
      }
      return i * i + q * q;
    });
  }
}
