import { expect, test } from "vitest";
import { toHex } from "../../../gsm/bytes";
import { HYPERFRAME } from "../../../gsm/tdma/time";
import { inspect } from "../../../web/trace/inspect";
import { defaultCell, labSubscriber } from "../../../web/network/plan";
import {
  activeChannels,
  allIdle,
  allRegistered,
  createLab,
  layer3Messages,
  notes,
  readyLab,
  rslMessages,
  runFor,
  runUntil,
  UNIT_ID,
} from "../../support/lab";

const withCell = (changes) => ({ plan: { cells: [{ ...defaultCell(UNIT_ID), ...changes }] } });

test("a phone finds the cell, authenticates, ciphers, gets a TMSI and leaves the channel", async () => {
  const lab = await readyLab({ phones: 1 });
  expect(layer3Messages(lab).map(({ type }) => type)).toEqual([
    "locationUpdatingRequest",
    "classmarkEnquiry",
    "authenticationRequest",
    "classmarkChange",
    "authenticationResponse",
    "cipheringModeCommand",
    "cipheringModeComplete",
    "locationUpdatingAccept",
    "tmsiReallocationComplete",
    "channelRelease",
  ]);
  expect(rslMessages(lab, "encryptionCommand")[0].encryption.algorithm).toBe("A5/3");
  expect(lab.network.core.register.entries[0]).toMatchObject({ attached: true, tmsi: lab.phones[0].status.tmsi });
  expect([notes(lab, "warning"), notes(lab, "error")]).toEqual([[], []]);
  expect([...lab.trace.since()].map(inspect).filter(({ isFault }) => isFault)).toEqual([]);
});

test("both phones register within 5 s of air time, whatever the seed", async () => {
  for (let seed = 1; seed <= 25; seed++) {
    const lab = await createLab({ seed });
    expect(runUntil(lab, () => allRegistered(lab), 5)).toBe(true);
  }
});

test("a seed gives the same trace every time, and another seed gives another", async () => {
  const [first, again, other] = await Promise.all(
    [7, 7, 8].map(async (seed) => [...(await readyLab({ seed })).trace.since()]),
  );
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

test.each([
  [10, 0],
  [5500, 10],
  [20_000, 36],
  [34_800, 63],
])("a phone %i m away gets a timing advance of %i, and then arrives on time", async (metres, advance) => {
  const lab = await readyLab({ phones: 1, phonePositions: [metres] });
  expect(rslMessages(lab, "channelRequired")[0].accessDelay).toBe(advance);
  const results = rslMessages(lab, "measurementResult").filter(({ phone }) => phone);
  expect(results.at(-1)).toMatchObject({
    phone: { timingAdvance: advance },
    timingOffset: 0,
    report: expect.any(Uint8Array),
  });
});

test("the reported level is what the path loss gives", async () => {
  const lab = await readyLab({ phones: 1, phonePositions: [5000] });
  // 30 dBm + 15 dB - 37.5 dB - 26 log10(5000) dB = -88.7 dBm
  expect(rslMessages(lab, "measurementResult").findLast(({ phone }) => phone).uplink).toMatchObject({
    levelFull: 22,
    qualityFull: 0,
  });
});

test("a phone out of reach finds nothing", async () => {
  const lab = await createLab({ phones: 1, phonePositions: [250_000] });
  runFor(lab, 5);
  expect(lab.phones[0].status.service).toBe("Searching");
});

test.each([
  { arfcn: 1, bsic: 0 },
  { arfcn: 1000, bsic: 9, timeslots: ["ccch", "tchF", "sdcch8Cbch"] },
  { arfcn: 200, bsic: 28, timeslots: ["ccchSdcch4Cbch"] },
])("phones find and use a cell with %j", async (cell) => {
  const lab = await readyLab({ phones: 3, ...withCell(cell) });
  expect(lab.phones.map(({ status }) => status.carrier.arfcn)).toEqual(Array(3).fill(cell.arfcn));
});

test("the hyperframe may wrap in the middle of a ciphered exchange", async () => {
  const lab = await readyLab({ startFrame: HYPERFRAME - 408 - 120 });
  const frames = (title) =>
    [...lab.trace.since()].filter((event) => inspect(event).detail === title).map(({ frame }) => frame);
  expect(frames("CIPHERING MODE COMPLETE")[0]).toBeLessThan(HYPERFRAME);
  expect(frames("CHANNEL RELEASE").at(-1)).toBeGreaterThan(HYPERFRAME);
  expect(notes(lab, "warning")).toEqual([]);
});

test("32 phones share 11 channels, with collisions and rejections, and the PHY's memory stays put", async () => {
  const lab = await createLab({ phones: 32 });
  const { samples } = lab.engine.air.masts[0].uplink;
  runUntil(lab, () => allRegistered(lab) && allIdle(lab), 90);
  expect(rslMessages(lab, "immediateAssignCommand").some(({ block }) => toHex(block).startsWith("4d063a"))).toBe(true);
  // Growing the memory would have emptied every view of it.
  expect(samples.length).toBeGreaterThan(0);
});

test.each([
  ["is not listed", [labSubscriber(2)]],
  ["has another key", [{ ...labSubscriber(1), ki: new Uint8Array(16) }]],
])("a phone that %s is turned away with a cause that leaves its SIM usable", async (_, subscribers) => {
  const lab = await createLab({ phones: 1, plan: { subscribers } });
  runUntil(lab, () => lab.phones[0].status.service === "Rejected" && allIdle(lab));
  expect(layer3Messages(lab)).toContainEqual({ type: "locationUpdatingReject", cause: "roamingNotAllowedInThisArea" });
  expect(lab.network.core.register.entries.some(({ attached }) => attached)).toBe(false);
});

test("a phone that vanishes leaves no channel behind, and registers when it is back", async () => {
  const lab = await createLab({ phones: 1 });
  runUntil(lab, () => lab.phones[0].status.radioState === "connected");
  lab.engine.handsets[0].position = 250_000;
  runUntil(lab, () => activeChannels(lab).length === 0, 30);
  expect(lab.phones[0].status.service).toBe("Searching");
  lab.engine.handsets[0].position = 1000;
  expect(runUntil(lab, () => allRegistered(lab))).toBe(true);
});
