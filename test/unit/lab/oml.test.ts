import { expect, test } from "vitest";
import { fromHex } from "../../../gsm/bytes";
import { range } from "../../../gsm/numbers";
import { btsObject, channelObject, objectName, trxObject } from "../../../gsm/oml/objects";
import { activeChannels, runFor, runUntil } from "../../support/lab";
import { ACTIVATE, ACTIVATE_SPEECH } from "../../support/rsl-requests";
import { ScriptedBsc } from "../../support/scripted-bsc";

const BTS = btsObject(0);
const CARRIER = trxObject("radioCarrier", 0, 0);
const BASEBAND = trxObject("basebandTransceiver", 0, 0);
const isOnAir = (bsc) => bsc.lab.engine.air.masts[0].carrier !== undefined;
const unlock = (object) => ({ type: "changeAdministrativeState", object, state: "unlocked" });

function states(bsc) {
  runFor(bsc, 0.05);
  const reports = bsc.inbox.oml.filter(({ type }) => type === "stateChangedEventReport");
  return Object.fromEntries(
    reports.map(({ object, operational, availability }) => [objectName(object), `${operational} ${availability}`]),
  );
}

test("a new link hears of every object, with the channels waiting for their carrier", async () => {
  const bsc = await ScriptedBsc.connected();
  expect(bsc.inbox.oml.filter(({ type }) => type === "swActivatedReport")).toHaveLength(16);
  expect(Object.values(states(bsc))).toEqual([
    ...Array(4).fill("disabled offLine"),
    ...Array(8).fill("disabled dependency"),
    ...Array(4).fill("disabled offLine"),
  ]);
  expect(isOnAir(bsc)).toBe(false);
});

test("only features that work are claimed, and unknown attributes are listed as not reported", async () => {
  const bsc = await ScriptedBsc.connected();
  const { info } = bsc.ask("oml", { type: "getAttributes", object: BTS, wanted: ["features", "software", 0xa7] });
  expect(info).toMatchObject({
    notReported: [0xa7],
    software: [{ name: "webbts" }],
  });
  expect(info.features).toEqual([
    "gprs",
    "multiTsc",
    "omlAlerts",
    "agchPchSharing",
    "cbch",
    "fullRateSpeech",
    "halfRateSpeech",
    "enhancedFullRateSpeech",
    "amrFullRate",
    "amrHalfRate",
    "etws",
    "bcchPowerReduction",
    "dynamicSdcch8",
  ]);
});

test.each([
  ["before", ["opstart", "rslConnect"]],
  ["after", ["rslConnect", "opstart"]],
])("the transceiver's OPSTART may come %s RSL CONNECT", async (_, order) => {
  const bsc = await ScriptedBsc.connected();
  bsc.ask("oml", unlock(BASEBAND));
  for (const type of order) {
    expect(states(bsc)["Baseband transceiver 0"] ?? "disabled offLine").toBe("disabled offLine");
    expect(bsc.ask("oml", { type, object: BASEBAND, port: 4003 }).type).toBe(`${type}Ack`);
  }
  expect(states(bsc)["Baseband transceiver 0"]).toBe("enabled ok");
  expect(bsc.connections.at(-1)).toMatchObject({ link: "rsl", port: 4003 });
});

test.each([
  [{ type: "opstart", object: { ...BTS, class: 0x77 } }, "invalidObjectClass"],
  [{ type: "opstart", object: { ...BTS, class: "gprsNse" } }, "cannotPerform"],
  [{ type: "setIpAccessAttributes", object: BTS, nsei: 1 }, "invalidObjectClass"],
  [{ type: "setIpAccessAttributes", object: { ...CARRIER, class: "gprsCell" }, codingSchemes: 0x8fff }, "notSupported"],
  [{ type: "opstart", object: btsObject(3) }, "btsNumberUnknown"],
  [{ type: "opstart", object: trxObject("radioCarrier", 0, 1) }, "trxNumberUnknown"],
  [{ type: "opstart", object: channelObject(0, 0, 8) }, "objectInstanceUnknown"],
  [{ type: "opstart", object: BTS }, "cannotPerform"],
  [{ type: "setBtsAttributes", object: CARRIER, bsic: 1 }, "invalidObjectClass"],
  [{ type: "setBtsAttributes", object: BTS, bsic: 64 }, "parameterOutOfRange"],
  [{ type: "setBtsAttributes", object: BTS, bcchArfcn: 300 }, "frequencyNotAvailable"],
  [{ type: "setRadioCarrierAttributes", object: CARRIER, arfcns: [1, 2] }, "notSupported"],
  [{ type: "setChannelAttributes", object: channelObject(0, 0, 7), combination: "tchHSingle" }, "notSupported"],
  [{ type: "setChannelAttributes", object: channelObject(0, 0, 0), combination: "sdcch8" }, "notSupported"],
  [{ type: "setChannelAttributes", object: channelObject(0, 0, 0), combination: "none" }, "notSupported"],
  [
    { type: "setChannelAttributes", object: channelObject(0, 0, 1), combination: "sdcch8", hsn: 1, maio: 0 },
    "notSupported",
  ],
  [
    { type: "setChannelAttributes", object: channelObject(0, 0, 1), combination: "sdcch8", tsc: 8 },
    "parameterOutOfRange",
  ],
])("%j gets a NACK with %s", async (request, cause) => {
  const bsc = await ScriptedBsc.connected();
  expect(bsc.ask("oml", request)).toEqual({ type: `${request.type}Nack`, object: request.object, cause });
});

test.each([
  ["80800007 41 0100ffff 7701", { type: "setBtsAttributesNack", cause: "invalidAttribute" }],
  ["80800007 41 0100ffff 0803", { type: "setBtsAttributesNack", cause: "incorrectStructure" }],
  ["80800005 69 0100ffff", { type: "changeAdministrativeStateNack", cause: "inconsistentAttributes" }],
  ["80800005 3a 0100ffff", { type: "failureEventReport", text: expect.stringContaining("0x3a") }],
  ["80", { type: "failureEventReport" }],
])("the bytes %s get %j", async (hex, answer) => {
  const bsc = await ScriptedBsc.connected();
  expect(bsc.ask("oml", fromHex(hex))).toMatchObject(answer);
});

test("a refused request changes nothing", async () => {
  const bsc = await ScriptedBsc.inService();
  bsc.ask("oml", { type: "setBtsAttributes", object: BTS, bsic: 5, bcchArfcn: 300 });
  expect(bsc.lab.cells[0].session.equipment).toMatchObject({ attributes: { bsic: 63 }, carrier: { arfcn: 871 } });
});

test("locking the carrier takes it and its channels off the air, and unlocking brings them back", async () => {
  const bsc = await ScriptedBsc.inService();
  bsc.ask("oml", { ...unlock(CARRIER), state: "locked" });
  expect(Object.values(states(bsc))).toEqual(["disabled offLine", ...range(8).map(() => "disabled dependency")]);
  expect(isOnAir(bsc)).toBe(false);
  bsc.ask("oml", unlock(CARRIER));
  runUntil(bsc, () => bsc.lab.cells[0].session.equipment.objects.every(({ enabled }) => enabled));
  expect(isOnAir(bsc)).toBe(true);
});

test("the carrier ramps up from 20 dB down in steps of 2 dB, and follows a changed power the same way", async () => {
  const bsc = await ScriptedBsc.inService();
  const [mast] = bsc.lab.engine.air.masts;
  const powersUntil = (target) => {
    const seen = new Set();
    runUntil(bsc, () => seen.add(mast.powerDbm).has(target));
    return [...seen];
  };
  expect(powersUntil(43).slice(-9)).toEqual([27, 29, 31, 33, 35, 37, 39, 41, 43]);
  bsc.ask("oml", { type: "setRadioCarrierAttributes", object: CARRIER, powerReduction: 6 });
  expect(powersUntil(37).slice(-3)).toEqual([41, 39, 37]);
});

test("a phone follows the cell to a new ARFCN and BSIC", async () => {
  const bsc = await ScriptedBsc.inService({ phones: 1 });
  bsc.take("channelRequired");
  bsc.ask("oml", { type: "setBtsAttributes", object: BTS, bsic: 10, bcchArfcn: 600 });
  runUntil(bsc, () => bsc.lab.phones[0].status.carrier?.arfcn === 600);
  bsc.inbox.rsl.length = 0;
  expect(bsc.take("channelRequired")).toBeDefined();
});

test("locking a timeslot ends its channel with a failure indication, and leaves the others", async () => {
  const bsc = await ScriptedBsc.inService();
  for (const activation of [ACTIVATE, ACTIVATE_SPEECH]) bsc.ask("rsl", activation);
  bsc.ask("oml", { ...unlock(channelObject(0, 0, 1)), state: "locked" });
  expect(bsc.take("connectionFailureIndication")).toMatchObject({
    channel: ACTIVATE.channel,
    cause: "operatorIntervention",
  });
  expect(activeChannels(bsc.lab).map(({ channel }) => channel)).toEqual([ACTIVATE_SPEECH.channel]);
  expect(bsc.ask("rsl", ACTIVATE).cause).toBe("radioResourceNotAvailable");
});

test("a timeslot that is configured as none stays enabled, and carries no channel", async () => {
  const bsc = await ScriptedBsc.inService();
  const object = channelObject(0, 0, ACTIVATE_SPEECH.channel.tn);
  expect(bsc.ask("rsl", ACTIVATE_SPEECH).type).toBe("channelActivationAck");
  expect(bsc.ask("oml", { type: "setChannelAttributes", object, combination: "none" }).type).toBe(
    "setChannelAttributesAck",
  );
  expect(bsc.ask("oml", { type: "opstart", object }).type).toBe("opstartAck");
  expect([bsc.lab.cells[0].session.equipment.trxs[0].channels[object.tn].enabled, activeChannels(bsc.lab)]).toEqual([
    true,
    [],
  ]);
  expect(bsc.ask("rsl", ACTIVATE_SPEECH).type).toBe("channelActivationNack");
});
