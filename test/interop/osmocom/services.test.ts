import { afterAll, beforeAll, expect, test } from "vitest";
import { toHex } from "../../../gsm/bytes";
import { encodePages } from "../../../gsm/sms/broadcast";
import { activeChannels, allIdle, inbox, layer3Messages, notes, rslMessages } from "../../support/lab";
import { connectLiveCall, liveLab, until } from "../../support/live-lab";
import {
  BSC_CONSOLE,
  expectNothingMalformed,
  HANDOVER_CONFIG,
  saveCapture,
  startCore,
  vty,
} from "../../support/osmocom";
import { scratchFolder } from "../../support/processes";
import { hearsFrameForFrame } from "../../support/speech";
import { TEXTS } from "../../support/texts";

const file = scratchFolder(afterAll);
let core;

beforeAll(async () => {
  core = await startCore(file, HANDOVER_CONFIG);
});
afterAll(() => core?.stop());

const speech = (lab) => lab.phones.map(({ status }) => status.speech);
const allowCodecs = (list) => vty(BSC_CONSOLE, "configure terminal", "msc 0", `codec-list ${list}`);

async function expectNoComplaints(lab) {
  expect([notes(lab, "warning"), rslMessages(lab, "errorReport")]).toEqual([[], []]);
  await expectNothingMalformed(saveCapture(lab, file("lab.pcap")));
}

test("short messages go from phone to phone, a cell broadcast reaches both, and USSD answers", async () => {
  const lab = await liveLab();
  const [first, second] = lab.phones;
  await vty(BSC_CONSOLE, `bts 0 smscb-command normal 4 ${toHex(encodePages(0x4010, 50, "Lab is open")[0])}`);
  await until(lab, () => lab.phones.every((phone) => inbox(phone, "broadcast")[0] === "Lab is open"));

  const texts = Object.values(TEXTS);
  for (const text of texts) first.sendSms("1002", text);
  await until(lab, () => inbox(second, "sms").length === texts.length && allIdle(lab));
  expect(inbox(second, "sms").sort()).toEqual(texts.sort());
  expect(second.status.inbox.at(-1).from).toBe("1001");

  second.dial("*#100#");
  expect(await until(lab, () => allIdle(lab) && inbox(second, "ussd")[0])).toMatch(/Your extension is 1002/);
  await expectNoComplaints(lab);
});

test.each([
  ["FR", "fr1"],
  ["EFR", "fr2"],
  ["HR", "hr1"],
  ["AMR/F", "fr3"],
  ["AMR/H", "hr3"],
])(
  "a ciphered call on %s carries speech both ways through osmo-mgw, frame for frame, and clears",
  async (codec, list) => {
    await allowCodecs(list);
    const lab = await liveLab();
    await connectLiveCall(lab);
    await hearsFrameForFrame(expect, () => speech(lab), 200);
    for (const { status } of lab.phones)
      expect(status).toMatchObject({ codec, cipher: "A5/3", speech: { damaged: 0 } });

    lab.phones[1].hangUp();
    await until(lab, () => allIdle(lab));
    expect(lab.phones.map((phone) => inbox(phone, "notice"))).toEqual(Array(2).fill(["Call ended: normal clearing."]));
    await expectNoComplaints(lab);
  },
);

test("a phone that drives gets a rising timing advance, is handed over, and keeps its speech", async () => {
  await allowCodecs("fr1");
  const lab = await liveLab({ cells: 2, phonePositions: [600, 1000] });
  const [phone] = lab.phones;
  await connectLiveCall(lab);
  lab.road.drive(0, 5000);
  await until(lab, () => layer3Messages(lab).some(({ type }) => type === "handoverComplete"));
  const advances = rslMessages(lab, "measurementResult").flatMap((result) => result.phone?.timingAdvance ?? []);
  expect([...new Set(advances)].sort().join()).toMatch(/^1,2,3,4,5,6/);

  await hearsFrameForFrame(expect, () => speech(lab), 200);
  expect(phone.status).toMatchObject({ carrier: { arfcn: 875 }, call: { state: "In a call" } });
  expect(await vty(BSC_CONSOLE, "show lchan summary")).toMatch(/BTS 1, TRX 0.*TCH_F.*ESTABLISHED/);
  phone.hangUp();
  await until(lab, () => allIdle(lab) && activeChannels(lab, 1).length === 0);
  await expectNoComplaints(lab);
});

test("a phone that vanishes causes CONNECTION FAILURE, and the call is cleared", async () => {
  await allowCodecs("fr1");
  const lab = await liveLab();
  await connectLiveCall(lab);
  await hearsFrameForFrame(expect, () => speech(lab), 50);
  lab.phones[0].pullBattery();
  await until(lab, () => activeChannels(lab).length === 0);
  expect(rslMessages(lab, "connectionFailureIndication")).toMatchObject([{ cause: "radioLinkFailure" }]);
  expect(inbox(lab.phones[1], "notice")).toEqual([expect.stringMatching(/^Call ended/)]);
});

test("a carrier that osmo-bsc locks goes off the air, and serves again once it is unlocked", async () => {
  const lab = await liveLab();
  const lock = (value) => vty(BSC_CONSOLE, "configure terminal", "network", "bts 0", "trx 0", `rf_locked ${value}`);
  await lock(1);
  await until(lab, () => lab.engine.air.masts[0].carrier === undefined);
  await until(lab, () => lab.phones.every(({ status }) => status.service !== "Registered"));
  await lock(0);
  await until(lab, () => lab.phones.every(({ status }) => status.service === "Registered"));
  lab.phones[0].sendSms("1002", "back");
  await until(lab, () => inbox(lab.phones[1], "sms").includes("back"));
});
