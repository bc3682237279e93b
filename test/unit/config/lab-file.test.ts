import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { toHex } from "../../../gsm/bytes";
import { encodeNetworkName } from "../../../gsm/layer3/network-name";
import { ConfigError } from "../../../web/config/fields";
import { checkLabFile, defaultLabFile } from "../../../web/config/lab-file";
import { decodeFromLink, encodeForLink, readLabFile, writeLabFile } from "../../../web/config/lab-json";
import { labOptions, withOverrides } from "../../../web/config/lab-options";
import { decodeFile } from "../../../web/config/text";
import { connectCall, createLab, layer3Messages, notes, readyLab, runFor, runUntil } from "../../support/lab";

const EXAMPLE = /```json\n([^`]+)```/.exec(readFileSync("docs/configuration.md", "utf8"))[1];
const KI = "00112233445566778899aabbccddeeff";
const sim = (changes = {}) => ({ imsi: "999700000000001", number: "201", ki: KI, ...changes });
const read = (value) => readLabFile(JSON.stringify(value));
const slots = (changes) => Object.assign([...defaultLabFile().timeslots], changes);

test("an empty file gives the same run as no file", async () => {
  const traceOf = async (options) => {
    const lab = await createLab(options);
    runFor(lab, 1.5);
    return [...lab.trace.since()];
  };
  expect(await traceOf(labOptions(read({})))).toEqual(await traceOf({}));
});

test("the manual's example runs: its carriers, network, name, SIMs, places, air and codec", async () => {
  const lab = await readyLab(labOptions(readLabFile(EXAMPLE)));
  expect(lab.engine.air.masts.map(({ carrier }) => carrier.downlinkHz)).toEqual([941e6, 941.8e6]);
  expect(lab.phones.map(({ status }) => `${status.imsi} ${status.msisdn}`)).toEqual([
    "999700000000001 201",
    "001010000000002 1002",
    "001010000000003 1003",
  ]);
  expect([0, 1, 2].map((phone) => lab.road.positionOf(phone))).toEqual([500, 2500, 4000]);
  expect(lab.conditions).toMatchObject({ profile: "TU", speedKmh: 3, interfererDb: undefined });
  const sent = (type) => layer3Messages(lab).find((message) => message.type === type);
  expect(sent("locationUpdatingAccept").locationArea).toEqual({ network: { mcc: "999", mnc: "70" }, lac: 1 });
  expect(sent("mmInformation").fullName).toEqual(encodeNetworkName("Room 12"));
  connectCall(lab);
  expect(lab.phones[0].status.codec).toBe("AMR/F");
});

test("a network's name is packed as TS 24.008 says", () => {
  expect(toHex(encodeNetworkName("hello"))).toBe("85e8329bfd06");
  expect(toHex(encodeNetworkName("网络"))).toBe("907f517edc");
});

test.each([
  [
    { band: "gsm850", arfcn: 251 },
    "A5/1",
    [251, 247],
    { 2: "ipAccessDynamic", 3: "osmocomDynamic", 4: "pdch", 5: "pdch" },
  ],
  [{ band: "gsm900", arfcn: 1023 }, "A5/0", [1023, 1019], { 0: "ccch" }],
  [{ band: "gsm900", arfcn: 0 }, "A5/3", [0, 4], { 0: "ccchSdcch4Cbch", 1: "tchF" }],
  [{ band: "pcs1900", arfcn: 600 }, "A5/3", [600, 604], { 1: "tchH", 3: "sdcch8Cbch", 7: "sdcch8" }],
])("two cells on %o with %s carry a call between Milenage and COMP128v3", async (cell, cipher, arfcns, timeslots) => {
  const subscribers = [sim({ opc: KI }), sim({ imsi: "001010000000001", number: "1", algorithm: "comp128v3" })];
  const file = read({
    cell: { ...cell, count: 2, bsic: 0, lac: 65535, identity: 65535 },
    timeslots: slots(timeslots),
    network: { cipher, mnc: "001", updateMinutes: 0, name: "网".repeat(24) },
    subscribers,
    phones: { positions: [500, 5500] },
  });
  const lab = await readyLab(labOptions(file));
  connectCall(lab);
  runUntil(lab, () => lab.phones.every(({ status }) => status.speech?.intact > 5 && status.neighbours.length > 0));
  expect(lab.phones.map(({ status }) => status.carrier)).toMatchObject(
    arfcns.map((arfcn) => ({ arfcn, band: cell.band })),
  );
  expect(lab.phones[0].status.cipher).toBe(cipher === "A5/0" ? undefined : cipher);
  expect(notes(lab, "warning")).toEqual([]);
});

test("the lab's own SIMs give way to listed ones, and a real radio serves only the list", () => {
  const file = read({ subscribers: [sim({ number: "1002" })], phones: { count: 2 } });
  expect(labOptions(file).plan.subscribers.map(({ msisdn }) => msisdn)).toEqual(["1002", "1003"]);
  expect(labOptions(file, { kind: "usb" }).plan.subscribers.map(({ imsi }) => imsi)).toEqual(["999700000000001"]);
  expect(() => labOptions(read({ network: { mcc: "262" } }), { kind: "usb" })).toThrow(
    "network.mcc must be 001 or 999",
  );
  expect(withOverrides(file, { phones: 0, unitId: { site: 1, bts: 2 } })).toMatchObject({
    phones: { count: 0 },
    cell: { count: 1, unitId: "1/2" },
  });
});

test("a phone that is added later does not take a listed subscriber's number", async () => {
  const lab = await createLab(labOptions(read({ subscribers: [sim({ number: "1001" })], phones: { count: 0 } })));
  lab.step();
  lab.roster.add();
  expect(lab.phones[0].status.msisdn).toBe("1002");
});

test.each([
  [{ version: 2, novelty: true }, /^version is 2, but this webbts reads version 1\. Update webbts/],
  [[], /^it must be \{ \} with version, cell/],
  [{ cell: { arfnc: 1 } }, /^cell\.arfnc is unknown; here there are count, band, arfcn/],
  [{ cell: { arfcn: "871" } }, "cell.arfcn must be a whole number from 0 to 1023"],
  [{ cell: { band: "gsm900" } }, "cell.arfcn must be 0 to 124 or 975 to 1023 in GSM 900"],
  [{ cell: { bsic: 64, lac: 0 } }, /^2 problems\n {2}cell\.bsic .*\n {2}cell\.lac /],
  [{ network: { mnc: 1 } }, "network.mnc must be 2 or 3 digits in quotes"],
  [{ network: { mcc: "310" }, radio: { kind: "usb" } }, "network.mcc must be 001 or 999"],
  [{ network: { codecs: [] } }, "network.codecs must have at least one"],
  [{ timeslots: slots({ 0: "tchF" }) }, "timeslots[0] must carry the CCCH"],
  [{ timeslots: slots({ 2: "sdcch8Cbch" }) }, "timeslots[2] cannot carry a second CBCH"],
  [{ timeslots: slots({ 0: "ccch", 1: "tchF" }) }, "timeslots must have an SDCCH"],
  [{ subscribers: [sim({ algorithm: "milenage" })] }, "subscribers[0].opc is needed for Milenage"],
  [{ subscribers: [sim({ ki: undefined })] }, "subscribers[0].ki is missing"],
  [{ subscribers: [sim(), sim({ number: "2" })] }, "subscribers[1].imsi is also that of an earlier subscriber"],
  [{ air: { speedKmh: -1 } }, "air.speedKmh must be a number from 0 to 500 km/h"],
])("%j is refused by name", (value, message) => {
  expect(() => read(value)).toThrow(message);
});

test("an error never shows a key", () => {
  expect(() => read({ subscribers: [sim({ ki: `${KI}0` })] })).toThrow(/^subscribers\[0\]\.ki must be 32 hex digits$/);
  expect(() => readLabFile(`{\r\n  "ki": x${KI} }`)).toThrow(/^line 2, column 9 is not JSON: invalid symbol$/);
  expect(() => readLabFile("[".repeat(200_000))).toThrow(ConfigError);
});

test("what Windows and people do to a file changes nothing", () => {
  const windows = `\uFEFF// Room 12\r\n${EXAMPLE.replaceAll("\n", "\r\n").replace("3 }", "3, }").replace("TU", "tu")}`;
  for (const bytes of [Buffer.from(windows), Buffer.from(windows, "utf16le"), Buffer.from(EXAMPLE, "utf16le").swap16()])
    expect(readLabFile(decodeFile(bytes))).toEqual(readLabFile(EXAMPLE));
  expect(readLabFile(writeLabFile(readLabFile(EXAMPLE)))).toEqual(readLabFile(EXAMPLE));
  expect(() => readLabFile(decodeFile(Buffer.from('{"network":{"name":"Büro"}}', "latin1")))).toThrow("not in UTF-8");
});

test("a link holds all but the subscribers and the radio", () => {
  const file = read({ ...JSON.parse(EXAMPLE), network: { name: "Büro ?>>" }, radio: { kind: "usb" } });
  const link = encodeForLink(file);
  expect(link).toMatch(/^[\w-]+$/);
  expect(Buffer.from(link, "base64url").toString()).not.toMatch(/subscribers|0011|usb/);
  expect(decodeFromLink(link)).toEqual({ ...file, subscribers: [], radio: { kind: "virtual" } });
  for (const cut of [1, 2, 3, 4]) expect(() => decodeFromLink(link.slice(0, -cut))).toThrow(ConfigError);
});

test("any value in any field is taken or named, and never throws", () => {
  const full = readLabFile(EXAMPLE);
  const fields = Object.entries(full).flatMap(([name, part]) => [
    [name],
    ...Object.keys(part).map((key) => [name, key]),
  ]);
  const check = fc.property(fc.constantFrom(...fields), fc.jsonValue(), ([name, key], value) => {
    const input = structuredClone(full);
    if (key) input[name][key] = value;
    else input[name] = value;
    const { file, problems } = checkLabFile(input);
    if (file) expect(labOptions(file).unitId).toBeDefined();
    else expect(problems[0].field.startsWith(name)).toBe(true);
  });
  fc.assert(check, { seed: 1, numRuns: 1000 });
});
