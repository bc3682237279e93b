import { expect, test } from "vitest";
import { readConfig } from "../../../bridge/commands/lab-flags";
import { captureHeader } from "../../../gsm/capture/pcapng";
import { CCCH } from "../../../gsm/channel";
import { range } from "../../../gsm/numbers";
import { channelObject, trxObject } from "../../../gsm/oml/objects";
import { hoppingArfcn } from "../../../gsm/tdma/hopping";
import { CaptureEncoder } from "../../../web/trace/capture-encoder";
import { CaptureImport } from "../../../web/trace/capture-import";
import { inspect } from "../../../web/trace/inspect";
import { Procedures } from "../../../web/trace/procedures";
import { FRAME_SAMPLES, SLOT_SAMPLES } from "../../../worklets/phy/sampling";
import { activeChannels, allIdle, connectCall, notes, readyLab, runFor, runUntil } from "../../support/lab";
import { ScriptedBsc } from "../../support/scripted-bsc";

const speech = (lab) => lab.phones.map(({ status }) => status.speech);

function expectSpeech(lab) {
  runFor(lab, 1);
  const before = speech(lab);
  runFor(lab, 1);
  for (const [index, after] of speech(lab).entries()) {
    expect(after).toMatchObject({ damaged: before[index].damaged, missed: before[index].missed });
    expect(after.intact - before[index].intact).toBeGreaterThan(45);
  }
}

/** For the last frames that the mast has sent: whether each of its carriers was on in this timeslot. */
function carriersOn(lab, tn) {
  const { lanes } = lab.engine.air.masts[0];
  return range(30).map(() => {
    lab.step();
    const middle = 2 * (lanes[0].downlink.end - FRAME_SAMPLES - lanes[0].downlink.start + (tn + 0.4) * SLOT_SAMPLES);
    // Its neighbours turn many times in these samples, and add up to little.
    const isOn = ({ downlink: { samples } }) => {
      const sum = (at, part) => range(8).reduce((total, i) => total + samples[middle + 2 * (at + i) + part], 0);
      return range(100).reduce((total, at) => total + Math.hypot(sum(at, 0), sum(at, 1)), 0) > 250;
    };
    return {
      fn: lanes[0].downlink.end / FRAME_SAMPLES - 1,
      on: lanes.filter(isOn).map(({ carrier }) => carrier.arfcn),
    };
  });
}

test("a call on the second TRX carries speech, and the trace, its procedures and a capture tell the TRXs apart", async () => {
  const lab = await readyLab({ carriers: 2, plan: { dtx: false } });
  connectCall(lab);
  expectSpeech(lab);
  expect([lab.trxOf(0), lab.trxOf(1)]).toEqual([1, 1]);
  lab.phones[0].hangUp();
  runUntil(lab, () => allIdle(lab));
  expect(notes(lab, "warning")).toEqual([]);

  const encoder = new CaptureEncoder(0);
  const capture = new CaptureImport();
  for (const block of [captureHeader(), ...[...lab.trace.since()].flatMap((event) => encoder.encode(event) ?? [])])
    capture.push(block);
  for (const trace of [lab.trace, capture.finish()]) {
    const onTch = [...trace.since()].filter((event) => event.kind !== "state" && /TCH\/F/.test(inspect(event).subject));
    expect(new Set(onTch.map((event) => inspect(event).subject.slice(0, 8)))).toEqual(
      new Set(["TRX1 TS0", "TRX1 TS1"]),
    );
    expect(new Set(onTch.flatMap(({ carrier }) => carrier?.arfcn ?? []))).toEqual(new Set([873]));
    const calls = new Procedures(trace).update().filter(({ name }) => name.startsWith("Call"));
    expect(calls.map(({ where, isOver }) => [where, isOver]).sort()).toEqual([
      ["Cell 1, TRX1 TS0 TCH/F", true],
      ["Cell 1, TRX1 TS1 TCH/F", true],
    ]);
  }
});

test("calls hop over four carriers by their sequences, through a handover, and the BCCH carrier never falls silent", async () => {
  const timeslots = ["ccchSdcch4", "sdcch8", ...Array(6).fill("tchH")];
  const cellPlans = range(2).map(() => ({ hopping: true, timeslots }));
  const plan = { dtx: false, codings: ["hr"] };
  const lab = await readyLab({ carriers: 4, cells: 2, cellPlans, plan, phonePositions: [600, 2800] });
  connectCall(lab);
  expectSpeech(lab);

  const { hopping } = lab.cells[0].session.equipment.runningTimeslot(2, 3);
  expect([activeChannels(lab).map(({ trx, channel }) => [trx, channel.tn]), hopping.arfcns]).toEqual([
    [
      [3, 2],
      [3, 2],
    ],
    [865, 867, 869, 871],
  ]);
  const frames = carriersOn(lab, 2);
  expect(frames.map(({ on }) => on)).toEqual(frames.map(({ fn }) => [...new Set([871, hoppingArfcn(hopping, fn)])]));
  expect(new Set(frames.flatMap(({ on }) => on)).size).toBe(4);

  lab.road.drive(1, 4500, 3000);
  runUntil(lab, () => lab.cellOf(1) === 1);
  expectSpeech(lab);
  expect([lab.phones[1].status.tuning.arfcns, notes(lab, "warning")]).toEqual([[855, 857, 859, 861], []]);
});

const radio = (trx, ...arfcns) => ({
  type: "setRadioCarrierAttributes",
  object: trxObject("radioCarrier", 0, trx),
  arfcns,
});
const channel = (trx, tn, changes) => ({
  type: "setChannelAttributes",
  object: channelObject(0, trx, tn),
  ...{ combination: "tchF", hsn: 1, maio: 0, arfcns: [871, 873], ...changes },
});

test("carriers and sequences that cannot be sent are refused with the reason, and change nothing", async () => {
  const bsc = await ScriptedBsc.inService({ carriers: 2 }, { otherArfcns: [873] });
  for (const [request, cause, reason] of [
    [radio(1, 878), "frequencyNotAvailable", "ARFCN 878 does not fit in the IQ stream"],
    [radio(0, 860), "frequencyNotAvailable", "ARFCN 873 does not fit in the IQ stream"],
    [radio(1, 872), "frequencyNotAvailable", "871 and 872 would disturb each other"],
    [radio(1, 873, 875), "notSupported", "by retuning a TRX"],
    [radio(2, 875), "trxNumberUnknown", "Radio carrier 2"],
    [channel(1, 3, { arfcns: [871, 875] }), "frequencyNotAvailable", "hop over ARFCN 875"],
    [channel(1, 3, { arfcns: undefined }), "notSupported", "without a list of ARFCNs"],
    [channel(1, 3, { maio: 2 }), "parameterOutOfRange", "MAIO"],
    [channel(1, 3, { hsn: 64 }), "parameterOutOfRange", "HSN"],
    [channel(1, 0), "notSupported", "over the timeslot of the BCCH"],
    [channel(1, 3, { combination: "osmocomDynamic" }), "notSupported", "can carry packets"],
    [channel(1, 0, { combination: "ccch" }), "notSupported", "timeslot 0 of TRX 1"],
  ]) {
    expect(bsc.ask("oml", request)).toMatchObject({ type: `${request.type}Nack`, cause });
    expect(notes(bsc.lab, "warning").at(-1)).toContain(reason);
  }
  const { equipment } = bsc.lab.cells[0].session;
  expect([equipment.carriers.map(({ arfcn }) => arfcn), equipment.runningTimeslot(3, 1)]).toEqual([
    [871, 873],
    { combination: "tchF", tsc: 7 },
  ]);
  // The last link to connect is the second TRX's.
  const paging = { type: "pagingCommand", channel: CCCH, group: 0, identity: { kind: "tmsi", tmsi: 1 } };
  expect(bsc.ask("rsl", paging)).toMatchObject({ type: "errorReport", cause: "radioResourceNotAvailable" });
});

test("the other carriers go off the air with the BCCH carrier", async () => {
  const bsc = await ScriptedBsc.inService({ carriers: 2 }, { otherArfcns: [873] });
  const onAir = () => bsc.lab.engine.air.masts[0].lanes.map(({ carrier }) => carrier?.arfcn);
  const lock = (trx) =>
    bsc.ask("oml", { type: "changeAdministrativeState", object: trxObject("radioCarrier", 0, trx), state: "locked" });
  expect(onAir()).toEqual([871, 873]);
  bsc.manager = undefined;
  lock(0);
  expect([onAir(), bsc.lab.cells[0].session.equipment.runningTimeslot(3, 1)]).toEqual([
    [undefined, undefined],
    undefined,
  ]);
});

test.each([
  [{ trx: {}, carriers: 2 }, "--trx drives one carrier, and 2 are asked for"],
  [{ hopping: true }, "--hopping needs --carriers 2 or more"],
  [{ hopping: true, carriers: 2, bsc: {} }, "the BSC says which timeslots hop"],
])("the flags %o are refused", (flags, reason) => {
  expect(() => readConfig(flags)).toThrow(reason);
});
