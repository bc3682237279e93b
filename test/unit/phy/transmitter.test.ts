// TS 45.005's limits for a normal BTS, on the integers that go to each radio. `--reporter verbose` shows the figures.

import { describe, expect, test } from "vitest";
import { range } from "../../../gsm/numbers";
import { Random } from "../../../gsm/random";
import { Modem } from "../../../worklets/phy/modem";
import { FRAME_SAMPLES, FULL_POWER_AMPLITUDE, SAMPLE_RATE, SLOT_SAMPLES } from "../../../worklets/phy/sampling";
import { CarrierPlace, FILTER_REACH } from "../../../worklets/phy/wideband";
import { FrameRenderer } from "../../../worklets/radio/sdr/rate-conversion";
import { loadPhy, randomBits } from "../../support/phy";
import { decibels, SignalAnalyser } from "../../support/signal-analyser";

const FRAMES = 29;
/** Timeslot 3 is empty, so that there are ramps both into silence and into a neighbour. */
const TIMESLOTS = [0, 1, 2, 4, 5, 6, 7];
const MICROSECOND = SAMPLE_RATE / 1e6;
/** By kHz from the carrier. §4.2.1, for 43 dBm and more, which is the strictest; and §4.2.2, for GSM 900. */
const MODULATION_LIMITS = { 100: 0.5, 200: -30, 250: -33, 400: -60, 600: -70, 1200: -73 };
const SWITCHING_LIMITS = { 400: -57, 600: -67, 1200: -74 };
/** A quarter of 12 bits cannot meet the two limits at 1200 kHz. This holds it to its rounding noise. */
const ROUNDING_FLOOR = { modulation: { 1200: -72 }, switching: { 1200: -67 } };

const mean = (values) => values.reduce((total, value) => total + value) / values.length;
const highest = (values) => values.reduce((most, value) => Math.max(most, value));

async function transmit(facts, channel) {
  const phy = await loadPhy();
  const isWide = channel !== undefined;
  const [modem, renderer, random] = [new Modem(phy), new FrameRenderer(phy, isWide), new Random(1)];
  const [bits, narrow] = [phy.bytes(148), phy.iq(FRAME_SAMPLES + 2 * FILTER_REACH)];
  const ratio = facts.samplesPerSymbol / 4;
  const integers = new Int16Array(2 * ratio * FRAME_SAMPLES * (FRAMES + 2));
  const bursts = [];
  for (const frame of range(FRAMES + 2)) {
    narrow.fill(0);
    for (const tn of frame === 0 || frame > FRAMES ? [] : TIMESLOTS) {
      bits.set(randomBits(random, 148));
      phy.kernels.frameNormalBurst(bits.byteOffset, tn);
      modem.modulate(narrow, FILTER_REACH + tn * SLOT_SAMPLES, bits, FULL_POWER_AMPLITUDE);
      const start = frame * FRAME_SAMPLES + tn * SLOT_SAMPLES + 9 + renderer.earliness(facts) / ratio;
      bursts.push({ tn, start, bits: bits.slice() });
    }
    renderer.frame.fill(0);
    const place = Object.assign(new CarrierPlace(phy), { channel, gain: 1 / 4, time: frame * FRAME_SAMPLES });
    if (isWide) place.add(renderer.frame, 0, narrow, FILTER_REACH);
    else renderer.frame.set(narrow.subarray(2 * FILTER_REACH, -2 * FILTER_REACH));
    integers.set(renderer.render(facts), 2 * ratio * FRAME_SAMPLES * frame);
  }
  return { analyser: new SignalAnalyser(integers, ratio, 200e3 * (channel ?? 0)), bursts };
}

describe.each([
  ["a USRP", { samplesPerSymbol: 4, fullScale: 32767 }, undefined],
  ["a bladeRF", { samplesPerSymbol: 6, fullScale: 2047 }, undefined],
  ["a USRP, as one of four carriers", { samplesPerSymbol: 12, fullScale: 32767 }, 2],
  ["a bladeRF, as one of four carriers", { samplesPerSymbol: 12, fullScale: 2047 }, 2, ROUNDING_FLOOR],
])("what goes to %s", async (_, facts, channel, floor) => {
  const { analyser, bursts } = await transmit(facts, channel);
  const powers = (from, to) => analyser.between(from, to).map((n) => analyser.power(n));
  const carrier = mean(powers(bursts[0].start, bursts[0].start + 4 * 147));

  /** The worse side at each offset that the stream can hold. */
  async function expectWithin(limits, levelAt, annotate) {
    const offsets = Object.keys(limits).filter((kHz) => 1e3 * kHz < analyser.rate / 2);
    const levels = offsets.map((kHz) => Math.max(levelAt(1e3 * kHz), levelAt(-1e3 * kHz)));
    await annotate(offsets.map((kHz, index) => `${kHz} kHz: ${levels[index].toFixed(1)} dB`).join(", "));
    offsets.forEach((kHz, index) => expect.soft(levels[index], `${kHz} kHz`).toBeLessThan(limits[kHz]));
  }

  test("has a phase error under 1° rms", async ({ annotate }) => {
    const errors = bursts.slice(0, 40).map(({ start, bits }) => analyser.phaseErrors(start, bits));
    const rms = highest(errors.map((burst) => Math.sqrt(mean(burst.map((error) => error ** 2)))));
    const peak = highest(errors.flat().map(Math.abs));
    await annotate(`${rms.toFixed(3)}° rms, ${peak.toFixed(2)}° peak`);
    expect(rms).toBeLessThan(1);
    expect(peak).toBeLessThan(2);
  });

  test("keeps to the spectrum due to modulation", async ({ annotate }) => {
    const gate = bursts.flatMap(({ start }) => analyser.between(start + 4 * 87, start + 4 * 132));
    const gated = (hz) => {
      const trace = analyser.zeroSpan(hz);
      return mean(gate.map((n) => trace[n]));
    };
    const reference = gated(0);
    await expectWithin(
      { ...MODULATION_LIMITS, ...floor?.modulation },
      (hz) => decibels(gated(hz) / reference),
      annotate,
    );
  });

  // There is no video filter, which could only lower the peaks.
  test("keeps to the spectrum due to switching", async ({ annotate }) => {
    await expectWithin(
      { ...SWITCHING_LIMITS, ...floor?.switching },
      (hz) => decibels(highest(analyser.zeroSpan(hz)) / carrier),
      annotate,
    );
  });

  test("keeps to the time mask of annex B", async ({ annotate }) => {
    const level = (values) => decibels(highest(values) / carrier);
    const useful = bursts.flatMap(({ start }) => powers(start, start + 4 * 147));
    const ripple = highest(useful.map((power) => Math.abs(decibels(power / carrier))));
    const outside = (from, to) =>
      level(
        bursts.flatMap(({ tn, start }) => {
          const end = start + 4 * 147;
          if (tn === 2) return powers(end + from * MICROSECOND, end + to * MICROSECOND);
          return tn === 4 ? powers(start - to * MICROSECOND, start - from * MICROSECOND) : [];
        }),
      );
    const [edge, near, far] = [outside(0, 10), outside(10, 18), outside(18, 500)];
    await annotate(`±${ripple.toFixed(2)} dB; outside, ${[edge, near, far].map((dB) => dB.toFixed(1)).join(", ")} dB`);
    expect(ripple).toBeLessThan(1);
    expect(edge).toBeLessThan(4);
    expect(near).toBeLessThan(-6);
    expect(far).toBeLessThan(-30);
  });
});
