// Each SIMD kernel beside the plain formula that it must equal.

import { expect, test } from "vitest";
import { clamp, range } from "../../../gsm/numbers";
import { Random } from "../../../gsm/random";
import { Modem } from "../../../worklets/phy/modem";
import { gaussian, loadPhy, randomBits } from "../../support/phy";

const phy = await loadPhy();
const { kernels } = phy;
const random = new Random(1);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const wrapped = (radians) => Math.atan2(Math.sin(radians), Math.cos(radians));

function tone(count, radiansPerSample) {
  const iq = phy.iq(count);
  for (const n of range(count)) iq.set([Math.cos(radiansPerSample * n), Math.sin(radiansPerSample * n)], 2 * n);
  return iq;
}

function largestError(iq, count, amplitude, phaseAt) {
  return Math.max(
    ...range(count).map((n) =>
      Math.hypot(iq[2 * n] - amplitude * Math.cos(phaseAt(n)), iq[2 * n + 1] - amplitude * Math.sin(phaseAt(n))),
    ),
  );
}

test("the modulator's phase is within 0.1° of TS 45.004 §2, integrated numerically", () => {
  const STEPS = 64;
  const sigma = Math.sqrt(Math.LN2) / (2 * Math.PI * 0.3);
  const gauss = (t) => Math.exp((-t * t) / (2 * sigma * sigma)) / (sigma * Math.sqrt(2 * Math.PI));
  const pulse = range(8 * STEPS).map(
    (k) => sum(range(STEPS).map((j) => gauss((k + 0.5) / STEPS - 4 - ((j + 0.5) / STEPS - 0.5)))) / STEPS,
  );
  const integral = range(8 * STEPS + 1).map((k) => sum(pulse.slice(0, k)) / STEPS);
  const turned = (t) => (t < -4 ? 0 : t > 4 ? 1 : integral[(t + 4) * STEPS]);

  const bits = phy.bytes(148);
  const iq = phy.iq(625);
  bits.set(randomBits(random, 148));
  new Modem(phy).modulate(iq, 0, bits, 0.5);

  const bit = (i) => bits[i] ?? 1;
  const ideal = (n) =>
    (Math.PI / 2) * sum(range(160).map((k) => (1 - 2 * (bit(k - 6) ^ bit(k - 7))) * turned((n - 9) / 4 - (k - 6))));
  const errors = range(4 * 148).map((k) => Math.atan2(iq[2 * (k + 7) + 1], iq[2 * (k + 7)]) - ideal(k + 7));
  expect(Math.max(...errors.map((error) => Math.abs(wrapped(error - errors[300]))))).toBeLessThan(Math.PI / 1800);
  for (const n of [7, 300, 599]) expect(Math.hypot(iq[2 * n], iq[2 * n + 1])).toBeCloseTo(0.5, 5);
  expect([...iq.subarray(0, 2), ...iq.subarray(2 * 608)].every((value) => value === 0)).toBe(true);
});

test.each([3, 4, 5, 6])("the equaliser of order %i equals a search of every sequence", (order) => {
  const COUNT = 9;
  const [margins, matched, autocorrelation] = [phy.iq(8), phy.iq(8), phy.iq(4)];
  for (const values of [matched, autocorrelation]) values.set(range(values.length).map(() => gaussian(random)));
  kernels.equalise(margins.byteOffset, matched.byteOffset, COUNT, autocorrelation.byteOffset, order);

  const sequences = range(2 ** (COUNT + order)).map((pattern) => {
    const symbol = (n) => 1 - 2 * ((pattern >> (n + order)) & 1);
    const interference = (n) => sum(range(order).map((k) => autocorrelation[k + 1] * symbol(n - k - 1)));
    return { symbol, score: sum(range(COUNT).map((n) => symbol(n) * (matched[n] - interference(n)))) };
  });
  const best = (n, value) =>
    Math.max(...sequences.filter(({ symbol }) => symbol(n) === value).map(({ score }) => score));
  for (const n of range(COUNT)) expect(margins[n]).toBeCloseTo(best(n, 1) - best(n, -1), 3);
});

test("integers become samples and come back, rounded and held within 16 bits", () => {
  const [integers, iq] = [phy.integers(8), phy.iq(8)];
  const values = [0, 1, -1, 2047, -2048, 300, 5, -7, 9, -32768, 32767, 12, 13, -14, 15, 16];
  integers.set(values);
  expect(kernels.fromIntegers(iq.byteOffset, integers.byteOffset, 4, 1)).toBe(2048);
  expect(kernels.fromIntegers(iq.byteOffset, integers.byteOffset, 8, 1 / 1024)).toBe(32768);
  expect([...iq]).toEqual(values.map((value) => value / 1024));
  kernels.toIntegers(integers.byteOffset, iq.byteOffset, 8, 1.31 * 1024);
  expect([...integers]).toEqual(values.map((value) => clamp(Math.round(1.31 * value), -32768, 32767)));
});

test("rotation shifts a tone", () => {
  const iq = tone(1000, 0.1);
  kernels.rotate(iq.byteOffset, 1000, -0.35);
  expect(largestError(iq, 1000, 1, (n) => -0.25 * n)).toBeLessThan(1e-4);
});

test.each([0, 0.3, 0.9])("a path delays a tone by %f samples and scales it", (fraction) => {
  const [input, output] = [tone(108, 0.5), phy.iq(100)];
  kernels.addPath(output.byteOffset, input.byteOffset + 32, 100, fraction, 2, 1);
  expect(largestError(output, 100, 2, (n) => 0.5 * (n + 4 - fraction) + 1)).toBeLessThan(0.01);
});

test.each([0.46, 1, 3.69])("resampling by a step of %f keeps a tone", (step) => {
  const [input, output, bank] = [tone(450, 0.5 / step), phy.iq(100), phy.iq(256 * 32)];
  kernels.designResampler(bank.byteOffset, 0.9 * Math.min(1, 1 / step));
  kernels.resample(output.byteOffset, 100, input.byteOffset, 20.25, step, bank.byteOffset);
  expect(largestError(output, 100, 1, (n) => (0.5 / step) * (20.25 + step * n))).toBeLessThan(0.005);
});

test("the noise is white, circular and Gaussian, with the power asked for", () => {
  const COUNT = 200_000;
  const [iq, state] = [phy.iq(COUNT), phy.bytes(32)];
  kernels.seedNoise(state.byteOffset, 1);
  kernels.addNoise(iq.byteOffset, COUNT, 2, state.byteOffset);
  const mean = (term) => sum(range(2 * COUNT - 16).map(term)) / (2 * COUNT);
  expect(mean((k) => iq[k])).toBeCloseTo(0, 2);
  expect(mean((k) => iq[k] ** 2)).toBeCloseTo(1, 2);
  expect(mean((k) => iq[k] ** 2 * (-1) ** k)).toBeCloseTo(0, 2);
  expect(mean((k) => iq[k] ** 4)).toBeCloseTo(3, 1);
  expect(mean((k) => Number(Math.abs(iq[k]) > 3)) / 0.0027).toBeCloseTo(1, 0.7);
  const standardError = 1 / Math.sqrt(2 * COUNT);
  for (const lag of [1, 2, 4, 8]) expect(Math.abs(mean((k) => iq[k] * iq[k + lag]))).toBeLessThan(4 * standardError);
});
