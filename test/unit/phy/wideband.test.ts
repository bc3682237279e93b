import { expect, test } from "vitest";
import { findCarrier } from "../../../gsm/bands";
import { carriersProblem, planCarriers } from "../../../gsm/carriers";
import { range } from "../../../gsm/numbers";
import { SAMPLE_RATE } from "../../../worklets/phy/sampling";
import { CarrierPlace, FILTER_REACH, WIDE_MARGIN, WIDE_RATIO } from "../../../worklets/phy/wideband";
import { loadPhy } from "../../support/phy";

const COUNT = 1300;
const WIDE_RATE = WIDE_RATIO * SAMPLE_RATE;
const phy = await loadPhy();

/** `first` is the sample count of the buffer's first sample. */
function tone(hz, rate, first, count) {
  const iq = phy.iq(count);
  for (const i of range(count)) {
    const phase = 2 * Math.PI * (((first + i) * (hz / rate)) % 1);
    iq.set([Math.cos(phase), Math.sin(phase)], 2 * i);
  }
  return iq;
}

const errorDb = (actual, expected) =>
  10 * Math.log10(actual.reduce((sum, value, i) => sum + (value - expected[i]) ** 2, 0) / (actual.length / 2));

const place = (channel, time) => Object.assign(new CarrierPlace(phy), { channel, time, count: COUNT });

const CASES = [-6, -1, 0, 2, 5].flatMap((channel) => [-135e3, 0, 67.7e3].map((hz) => [channel, hz]));

test.each(CASES)("channel %i: a tone at %d Hz goes in and comes out with no delay, image or ripple", (channel, hz) => {
  const time = 5000 * 77;
  const wide = phy.iq(WIDE_RATIO * COUNT);
  place(channel, time).add(wide, 0, tone(hz, SAMPLE_RATE, time - FILTER_REACH, COUNT + 2 * FILTER_REACH), FILTER_REACH);
  const exact = tone(
    200e3 * channel + hz,
    WIDE_RATE,
    WIDE_RATIO * time - WIDE_MARGIN,
    WIDE_RATIO * COUNT + 2 * WIDE_MARGIN,
  );
  expect(errorDb(wide, exact.subarray(2 * WIDE_MARGIN))).toBeLessThan(-68);

  const narrow = phy.iq(COUNT);
  place(channel, time).extract(narrow, 0, exact, WIDE_MARGIN);
  expect(errorDb(narrow, tone(hz, SAMPLE_RATE, time, COUNT))).toBeLessThan(-68);
});

test.each([900e3, -1e6, 1.2e6, -1.28e6])(
  "what lies %d Hz off, and would fold onto the carrier, is 70 dB down",
  (hz) => {
    const narrow = phy.iq(COUNT);
    const wide = tone(hz - 400e3, WIDE_RATE, 0, WIDE_RATIO * COUNT + 2 * WIDE_MARGIN);
    place(-2, 0).extract(narrow, 0, wide, WIDE_MARGIN);
    expect(errorDb(narrow, new Float32Array(2 * COUNT))).toBeLessThan(-70);
  },
);

test("planned carriers fit in the stream and the band, and others are refused with the reason", () => {
  const arfcns = (...args) => planCarriers(...args).map((cell) => cell.map(({ arfcn }) => arfcn));
  expect(arfcns(findCarrier(871), 1, 2)).toEqual([[871], [875]]);
  expect(arfcns(findCarrier(1021), 4)).toEqual([[1021, 1023, 1, 3]]);
  expect(arfcns(findCarrier(884), 2, 2)).toEqual([
    [884, 882],
    [878, 876],
  ]);
  const problem = (...numbers) => carriersProblem(numbers.map((arfcn) => findCarrier(arfcn)));
  expect(problem(1021, 1023, 1, 3)).toBeUndefined();
  expect(problem(871, 878)).toMatch(/878 does not fit .* 6 channels .* 871/);
  expect(problem(871, 20)).toMatch(/20 does not fit/);
  expect(problem(871, 874, 873)).toMatch(/874 and 873 would disturb/);
});
