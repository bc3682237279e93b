import { expect, onTestFinished, test, vi } from "vitest";
import { amrFrameType } from "../../../gsm/speech/codecs";
import { HYPERFRAME } from "../../../gsm/tdma/time";
import { defaultCell, ECHO_NUMBER } from "../../../web/network/plan";
import { TrafficSender } from "../../../worklets/channel/traffic-sender";
import {
  activeChannels,
  allIdle,
  connectCall,
  inbox,
  layer3Messages,
  notes,
  readyLab,
  rslMessages,
  runFor,
  runUntil,
  UNIT_ID,
} from "../../support/lab";

const CODINGS = { fr: "FR", efr: "EFR", hr: "HR", amrFullRate: "AMR/F", amrHalfRate: "AMR/H" };
const speech = (lab) => lab.phones.map(({ status }) => status.speech);
const types = (lab) => layer3Messages(lab).map(({ type }) => type);
const measurements = (lab, kind) =>
  rslMessages(lab, "measurementResult").filter(({ channel, phone }) => channel.kind === kind && phone);

async function inCall(options = {}) {
  const lab = await readyLab(options);
  connectCall(lab);
  return lab;
}

/** Once the signalling of the set-up is over, nothing may be lost. */
function expectFrameForFrame(lab, seconds, least) {
  runFor(lab, 1.5);
  const before = speech(lab);
  runFor(lab, seconds);
  for (const [index, after] of speech(lab).entries()) {
    expect(after).toMatchObject({ damaged: before[index].damaged, missed: before[index].missed });
    expect(after.intact - before[index].intact).toBeGreaterThan(least);
  }
}

test.each(
  Object.keys(CODINGS).flatMap((coding) => [
    [coding, true],
    [coding, false],
  ]),
)("a ciphered call on %s, with DTX %s, carries speech both ways frame for frame, and clears", async (coding, dtx) => {
  const lab = await inCall({ plan: { codings: [coding], dtx } });
  expectFrameForFrame(lab, 8, dtx ? 270 : 370);
  for (const { status } of lab.phones)
    expect(status).toMatchObject({ codec: CODINGS[coding], cipher: "A5/3", speech: { damaged: 0 } });

  lab.phones[1].hangUp();
  runUntil(lab, () => allIdle(lab), 5);
  expect(lab.phones.map((phone) => inbox(phone, "notice"))).toEqual(Array(2).fill(["Call ended: normal clearing."]));
  const [first, second] = rslMessages(lab, "dlcxIndication").map(({ statistics }) => statistics);
  expect(first).toMatchObject({ packetsLost: 0, packetsReceived: expect.closeTo(second.packetsSent, -1) });
  expect(first.packetsSent).toBeGreaterThan(300);
  expect(notes(lab, "warning")).toEqual([]);
});

test("full-rate speech is real: it decodes to the sound's own level", async () => {
  const lab = await inCall();
  runFor(lab, 2);
  // Six harmonics of 5000 / n: 10 log10(1.49 × 5000² / 2 / 32768²)
  expect(speech(lab)[0].loudness).toBeCloseTo(-17.6, -0.5);
});

test("the echo number returns a phone's own frames", async () => {
  const lab = await readyLab({ phones: 1 });
  lab.phones[0].dial(ECHO_NUMBER);
  runUntil(lab, () => lab.phones[0].status.call.state === "In a call");
  expectFrameForFrame(lab, 4, 120);
});

test("both halves of four half-rate timeslots carry calls at once, and one more finds no channel", async () => {
  const lab = await readyLab(
    {
      phones: 10,
      plan: {
        cells: [{ ...defaultCell(UNIT_ID), timeslots: ["ccchSdcch4", "sdcch8", "tchH", "tchH", "tchH", "tchH"] }],
        codings: ["hr"],
      },
    },
    60,
  );
  for (const caller of [0, 2, 4, 6]) connectCall(lab, caller, caller + 1);
  lab.phones[8].dial("1010");
  runUntil(lab, () => inbox(lab.phones[8], "notice").length);
  expect(inbox(lab.phones[8], "notice")).toEqual(["Call ended: no channel available."]);
  expect(
    speech(lab)
      .slice(0, 8)
      .every(({ intact, damaged }) => intact > 50 && damaged === 0),
  ).toBe(true);
});

test.each([
  ["an unknown number", (lab) => lab.phones[0].dial("4711"), "unassigned number"],
  ["its own number", (lab) => lab.phones[0].dial("1001"), "user busy"],
  [
    "a phone that has vanished",
    (lab) => (lab.phones[1].pullBattery(), lab.phones[0].dial("1002")),
    "no user responding",
  ],
  [
    "a phone that declines",
    (lab) => (lab.phones[0].dial("1002"), runUntil(lab, () => lab.phones[1].status.call), lab.phones[1].hangUp()),
    "call rejected",
  ],
])("a call to %s ends with its cause, and leaves no channel", async (_, act, cause) => {
  const lab = await readyLab();
  act(lab);
  runUntil(lab, () => !lab.phones[0].status.call && activeChannels(lab).length === 0, 30);
  expect(inbox(lab.phones[0], "notice")).toEqual([`Call ended: ${cause}.`]);
});

test("hanging up at any moment of the set-up leaves both phones free for the next call", async () => {
  const lab = await readyLab();
  for (let seconds = 0; seconds < 5; seconds += 0.35) {
    lab.phones[0].dial("1002");
    runFor(lab, seconds);
    lab.phones[0].hangUp();
    runFor(lab, 0.5);
    runUntil(lab, () => allIdle(lab) && lab.phones.every(({ status }) => !status.call), 25);
  }
  runFor(lab, 3);
  runUntil(lab, () => allIdle(lab));
  connectCall(lab);
  expectFrameForFrame(lab, 1, 30);
});

test.each([
  ["asynchronous", "fr"],
  ["synchronous", "fr"],
  ["asynchronous", "amrHalfRate"],
])(
  "a phone that drives gets a rising timing advance, makes a handover (%s) on %s, and keeps its speech",
  async (kind, coding) => {
    const lab = await inCall({ cells: 2, plan: { synchronisedHandover: kind === "synchronous", codings: [coding] } });
    const [phone] = lab.phones;
    const advances = new Set();
    lab.road.drive(0, 5000);
    runUntil(lab, () => (advances.add(phone.status.timingAdvance), phone.status.carrier.arfcn === 875));
    expect([...advances].join()).toMatch(/^1,2,3,4,5,6/);

    runFor(lab, 1);
    const [detection] = rslMessages(lab, "handoverDetection");
    expect(Math.abs(detection.accessDelay - (6000 - lab.road.positionOf(0)) / 553.5)).toBeLessThan(1.5);
    expect(types(lab).filter((type) => type.startsWith("handover"))).toEqual(["handoverCommand", "handoverComplete"]);
    const physicalInformation = [...lab.trace.since()].some(
      ({ block }) => block?.cell === 1 && block.bytes[1] === 0x03 && block.bytes[4] === 0x2d,
    );
    expect(physicalInformation).toBe(kind === "asynchronous");
    // The break is under half a second.
    for (const { missed, damaged } of speech(lab)) expect(missed + damaged).toBeLessThan(25);

    expectFrameForFrame(lab, 6, 150);
    expect(phone.status.timingAdvance).toBe(2);
    phone.hangUp();
    runUntil(lab, () => allIdle(lab) && activeChannels(lab, 1).length === 0);
    expect(phone.status).toMatchObject({ service: "Registered", carrier: { arfcn: 875 } });
  },
);

test("a phone that cannot reach the new cell comes back to the old one and goes on talking", async () => {
  const lab = await inCall({ cells: 2 });
  const [handset] = lab.engine.handsets;
  const transmit = handset.transmit.bind(handset);
  handset.transmit = (hz, ...rest) => hz === lab.engine.air.masts[0].carrier.uplinkHz && transmit(hz, ...rest);
  lab.road.drive(0, 4000);
  runUntil(lab, () => lab.phones[0].status.radioState === "returning");
  lab.road.drive(0, 600, 600);
  runFor(lab, 8);
  expectFrameForFrame(lab, 4, 120);
  expect(types(lab)).toContain("handoverFailure");
  expect([lab.phones[0].status.carrier.arfcn, activeChannels(lab, 1)]).toEqual([871, []]);
});

test("an idle phone moves to the better cell, and is paged there", async () => {
  const lab = await readyLab({ cells: 2 });
  lab.road.drive(1, 6100, 600);
  runUntil(lab, () => lab.phones[1].status.carrier?.arfcn === 875 && allIdle(lab));
  connectCall(lab);
  expectFrameForFrame(lab, 1, 30);
});

test("a phone that vanishes causes CONNECTION FAILURE, and the other is told", async () => {
  const lab = await inCall();
  runFor(lab, 1);
  lab.phones[0].pullBattery();
  runUntil(lab, () => activeChannels(lab).length === 0, 30);
  expect(rslMessages(lab, "connectionFailureIndication")).toMatchObject([{ cause: "radioLinkFailure" }]);
  expect(inbox(lab.phones[1], "notice")).toEqual(["Call ended: temporary failure."]);
});

test("the power loop brings a near phone down to the target level", async () => {
  const lab = await inCall({ phonePositions: [600, 600] });
  runFor(lab, 12);
  const results = measurements(lab, "tchF");
  expect([results[0].phone.powerLevel, results[0].uplink.levelSub > 42]).toEqual([0, true]);
  expect(results.at(-1).uplink.levelSub).toBeGreaterThanOrEqual(32);
  expect(results.at(-1).uplink.levelSub).toBeLessThanOrEqual(38);
});

test.each([
  ["fr", "tchF"],
  ["hr", "tchH"],
  ["amrFullRate", "tchF"],
  ["amrHalfRate", "tchH"],
])("in a pause on %s, FULL measurements fall and SUB ones hold", async (coding, kind) => {
  const lab = await inCall({ phonePositions: [3000, 3000], plan: { codings: [coding] } });
  runFor(lab, 6);
  const results = measurements(lab, kind)
    .slice(4)
    .map(({ uplink }) => uplink);
  expect(results.some(({ levelFull, qualityFull }) => levelFull < 12 && qualityFull >= 5)).toBe(true);
  expect(results.filter(({ levelSub, qualitySub }) => Math.abs(levelSub - 28) > 1 || qualitySub > 0)).toEqual([]);
});

test("AMR climbs to its fastest mode near the mast, and both ends step down as one phone's signal fades", async () => {
  const lab = await inCall({ plan: { codings: ["amrFullRate"], dtx: false } });
  const modes = new Set();
  const { sendSpeech } = TrafficSender.prototype;
  const spy = vi.spyOn(TrafficSender.prototype, "sendSpeech").mockImplementation(function (mode, frame, ...rest) {
    if (frame) modes.add(amrFrameType(frame.bytes));
    sendSpeech.call(this, mode, frame, ...rest);
  });
  onTestFinished(() => spy.mockRestore());
  const modesSent = () => {
    modes.clear();
    runFor(lab, 1);
    return [...modes];
  };
  runFor(lab, 2);
  expect(modesSent()).toEqual([7]);
  lab.road.drive(0, 34_000, 600);
  runFor(lab, 60);
  expect(Math.min(...modesSent())).toBeLessThanOrEqual(2);
  const [, { intact }] = speech(lab);
  runFor(lab, 4);
  expect(speech(lab)[1].intact - intact).toBeGreaterThan(180);
});

test("the hyperframe may wrap during a ciphered call", async () => {
  const lab = await inCall({ startFrame: HYPERFRAME - 2600 });
  expect(lab.clock.frame).toBeLessThan(HYPERFRAME - 400);
  expectFrameForFrame(lab, 8, 270);
  expect(lab.clock.frame).toBeGreaterThan(HYPERFRAME);
});
