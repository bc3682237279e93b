import { expect, test } from "vitest";
import { findCarrier } from "../../../gsm/bands";
import { rxLevel, rxQuality } from "../../../gsm/levels";
import { range } from "../../../gsm/numbers";
import { bcchSchedule } from "../../../gsm/tdma/broadcast-schedule";
import { MULTIFRAMES } from "../../../gsm/tdma/multiframe";
import { packSync, syncBsic, syncFrameNumber } from "../../../gsm/tdma/sync";
import { fromCounters, HYPERFRAME, reducedTime } from "../../../gsm/tdma/time";

const starts = (frames, channel, sub) =>
  range(frames.length).filter(
    (fn) => frames[fn].channel === channel && frames[fn].sub === sub && frames[fn].burst === 0,
  );

test("the combined uplink is that of TS 45.002 §7 table 3", () => {
  const { uplink } = MULTIFRAMES.ccchSdcch4[0];
  expect(range(4).map((sub) => starts(uplink, "sdcch", sub)[0])).toEqual([37, 41, 47, 0]);
  expect(range(4).map((sub) => starts(uplink, "sacch", sub))).toEqual([[57], [61], [6], [10]]);
  expect(starts(uplink, "rach", 0).slice(0, 27)).toEqual([4, 5, ...range(23).map((index) => 14 + index), 45, 46]);
});

test("a CBCH takes the place of sub-channel 2", () => {
  const { downlink, uplink, dedicated } = MULTIFRAMES.sdcch8Cbch[1];
  expect(starts(downlink, "cbch", 0)).toEqual([8, 59]);
  expect(
    [downlink, uplink].flatMap((frames) => [...starts(frames, "sdcch", 2), ...starts(frames, "sacch", 2)]),
  ).toEqual([]);
  expect(dedicated.subs).toEqual([0, 1, 3, 4, 5, 6, 7]);
});

test.each([
  [[], ["si2"], ["si2"]],
  [["si2ter"], ["si2"], ["si2ter"]],
  [["si2quater", "si13"], ["si13"], ["si2quater"]],
  [["si2ter", "si2quater"], ["si2quater"], ["si2ter"]],
  [["si2bis", "si2ter", "si2quater", "si13"], ["si2ter", "si2quater", "si13"], ["si2bis"]],
])("with %j, turns 4 and 5 of the BCCH are %j and %j", (extra, fourth, fifth) => {
  const schedule = bcchSchedule((type) => ["si1", "si2", "si3", "si4", ...extra].includes(type));
  expect(schedule).toEqual([["si1"], ["si2"], ["si3"], ["si4"], fourth, fifth, ["si3"], ["si4"]]);
});

test("every SCH frame number survives the SCH and the reduced form", () => {
  const wrong = range(HYPERFRAME / 51)
    .flatMap((multiframe) => [1, 11, 21, 31, 41].map((frame) => 51 * multiframe + frame))
    .filter(
      (fn) =>
        syncFrameNumber(packSync(fn % 64, fn)) !== fn ||
        syncBsic(packSync(fn % 64, fn)) !== fn % 64 ||
        fromCounters(reducedTime(fn)) !== fn % 42432,
    );
  expect(wrong).toEqual([]);
});

test.each([
  [1, undefined, 935.2],
  [0, undefined, 935],
  [975, undefined, 925.2],
  [128, undefined, 869.2],
  [885, undefined, 1879.8],
  [512, "pcs1900", 1930.2],
])("ARFCN %i (%s) is at %f MHz", (arfcn, band, megahertz) => {
  expect(findCarrier(arfcn, band).downlinkHz / 1e6).toBeCloseTo(megahertz);
});

test("levels and qualities are coded as in TS 45.008 §8", () => {
  expect([-120, -109.5, -48.5, -10].map(rxLevel)).toEqual([0, 1, 62, 63]);
  expect([0, 0.0019, 0.0021, 0.02, 0.127, 0.5].map(rxQuality)).toEqual([0, 0, 1, 4, 6, 7]);
});
