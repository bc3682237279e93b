import { expect, test } from "vitest";
import { fromHex, padded, toHex } from "../../../gsm/bytes";
import { BCCH, CCCH } from "../../../gsm/channel";
import { range } from "../../../gsm/numbers";
import { Rsl } from "../../../gsm/rsl/rsl";
import { runFor } from "../../support/lab";
import { ACTIVATE, SAPI_0, SDCCH } from "../../support/rsl-requests";
import { ScriptedBsc } from "../../support/scripted-bsc";

const KEY = new Uint8Array(8);

function sentBlocks(bsc, logical, seconds) {
  const from = bsc.trace.count;
  runFor(bsc, seconds);
  return [...bsc.trace.since(from)].flatMap(({ block }) =>
    block?.logical === logical && !block.uplink ? [toHex(block.bytes)] : [],
  );
}

test("a channel is acknowledged once, refused while busy, and released whether active or not", async () => {
  const bsc = await ScriptedBsc.inService();
  const release = { type: "rfChannelRelease", channel: SDCCH };
  expect([ACTIVATE, ACTIVATE, release, release, ACTIVATE].map((request) => bsc.ask("rsl", request))).toMatchObject([
    { type: "channelActivationAck", channel: SDCCH },
    { type: "channelActivationNack", cause: "channelAlreadyActive" },
    { type: "rfChannelReleaseAck", channel: SDCCH },
    { type: "rfChannelReleaseAck", channel: SDCCH },
    { type: "channelActivationAck" },
  ]);
});

test.each([
  [{ channel: { kind: "sdcch8", tn: 2, sub: 0 } }, "radioResourceNotAvailable"],
  [{ encryption: { algorithm: "A5/2", key: KEY } }, "encryptionNotImplemented"],
  [{ encryption: { algorithm: "A5/1", key: KEY.subarray(1) } }, "invalidElementContents"],
  [{ mode: undefined }, "mandatoryElementError"],
  [{ mode: { ...ACTIVATE.mode, use: "speech" } }, "serviceNotAvailable"],
  [{ timingAdvance: 64 }, "invalidElementContents"],
])("an activation with %j is refused with %s", async (change, cause) => {
  const bsc = await ScriptedBsc.inService();
  expect(bsc.ask("rsl", { ...ACTIVATE, ...change })).toMatchObject({ type: "channelActivationNack", cause });
});

test.each([
  ["20 41", "discriminatorError"],
  ["08 31 0109", "messageTypeError"],
  ["0c 13 0188 13030a72 1100", "messageTypeError"],
  ["0c 16 0190", "mandatoryElementError"],
  ["0c 16 0190 2b17 00", "elementLengthError"],
  ["0c 11 0180 1e05 2701 00", "invalidElementContents"],
  ["10 1a 1e03", "invalidElementContents"],
  ["03 01 0141 0200 0b0001 06", "messageSequenceError"],
])("the bytes %s get an ERROR REPORT with %s, which quotes them", async (hex, cause) => {
  const bsc = await ScriptedBsc.inService();
  expect(bsc.ask("rsl", fromHex(hex))).toMatchObject({
    type: "errorReport",
    cause,
    messageType: fromHex(hex)[1],
    erroneous: fromHex(hex),
  });
});

test("a malformed activation gets a NACK for its channel", async () => {
  const bsc = await ScriptedBsc.inService();
  expect(bsc.ask("rsl", Rsl.encode(ACTIVATE).subarray(0, 9))).toEqual({
    type: "channelActivationNack",
    channel: SDCCH,
    cause: "elementLengthError",
  });
});

test("with no phone there, each SACCH period is reported, and the radio link fails after the BSC's timeout", async () => {
  const bsc = await ScriptedBsc.inService();
  bsc.ask("rsl", ACTIVATE);
  expect(bsc.take("connectionFailureIndication").cause).toBe("radioLinkFailure");
  const results = bsc.inbox.rsl.filter(({ type }) => type === "measurementResult");
  expect(results.map(({ number }) => number)).toEqual(range(20));
  expect(
    results.every(({ uplink, phone, report }) => uplink.levelFull <= 1 && uplink.qualityFull >= 6 && !phone && !report),
  ).toBe(true);
});

test("an establishment that no phone answers ends in a release and an error", async () => {
  const bsc = await ScriptedBsc.inService();
  bsc.ask("rsl", ACTIVATE);
  bsc.sendRsl({ type: "establishRequest", channel: SDCCH, link: { ...SAPI_0, sapi: 3 } });
  expect(bsc.take("releaseIndication").link.sapi).toBe(3);
  expect(bsc.take("errorIndication").cause).toBe("t200Expired");
});

test("the SACCH carries the ordered power and advance and each filling in turn, until it is deactivated", async () => {
  const bsc = await ScriptedBsc.inService();
  bsc.ask("rsl", { ...ACTIVATE, timingAdvance: 9, msPower: { fast: false, level: 5 } });
  expect(sentBlocks(bsc, "sacch", 1.4).map((hex) => hex.slice(0, 14))).toEqual([
    "0509030349061d",
    "050903032d061e",
    "0509030349061d",
  ]);
  bsc.sendRsl({ type: "msPowerControl", channel: SDCCH, msPower: { fast: false, level: 7 } });
  bsc.sendRsl({ type: "sacchFilling", infoType: "si5" });
  expect(new Set(sentBlocks(bsc, "sacch", 1).map((hex) => hex.slice(0, 14)))).toEqual(new Set(["070903032d061e"]));
  bsc.sendRsl({ type: "deactivateSacch", channel: SDCCH });
  expect(sentBlocks(bsc, "sacch", 1)).toEqual([]);
});

test("every instance of SI2quater is broadcast, and an empty message stops a type", async () => {
  const bsc = await ScriptedBsc.inService();
  const instances = ["0506070020", "0506070220"];
  const set = (infoType, hex?) =>
    bsc.sendRsl({ type: "bcchInformation", channel: BCCH, infoType, block: hex && padded(fromHex(hex), 23) });
  for (const hex of instances) set("si2quater", hex);
  set("si1");
  runFor(bsc, 0.01);
  const starts = new Set(sentBlocks(bsc, "bcch", 4).map((hex) => hex.slice(0, 10)));
  expect(instances.every((hex) => starts.has(hex))).toBe(true);
  expect([...starts].some((hex) => hex.startsWith("550619"))).toBe(false);
});

test("each of a flood of assignments is either sent in good time or handed back", async () => {
  const bsc = await ScriptedBsc.inService();
  const blocks = range(60).map((index) => padded([0x2d, 0x06, 0x3f, index], 23));
  for (const block of blocks) bsc.sendRsl({ type: "immediateAssignCommand", channel: CCCH, block });
  const sent = sentBlocks(bsc, "ccch", 2);
  const dropped = bsc.inbox.rsl.filter(({ type }) => type === "deleteIndication").map(({ block }) => toHex(block));
  expect(sent.length).toBeGreaterThan(15);
  expect([...sent, ...dropped].sort()).toEqual(blocks.map((block) => toHex(block)));
});
