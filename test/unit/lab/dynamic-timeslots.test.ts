import { expect, test } from "vitest";
import { channelObject } from "../../../gsm/oml/objects";
import { defaultCell } from "../../../web/network/plan";
import { allIdle, connectCall, notes, readyLab, runUntil, UNIT_ID } from "../../support/lab";
import { ACTIVATE, ACTIVATE_SPEECH } from "../../support/rsl-requests";
import { ScriptedBsc } from "../../support/scripted-bsc";
import { PACKET_TIMESLOTS } from "../../support/scripted-pcu";

const PDCH = { kind: "pdch", tn: 6, sub: 0 };
const ENTER = { type: "channelActivation", channel: PDCH, activation: { reactivation: false, purpose: "pdch" } };
const combinationOf = (lab, tn) => lab.cells[0].session.equipment.runningTimeslot(tn)?.combination;

test.each([
  ["ipAccessDynamic", "fr", ["tchF", "tchF"]],
  ["osmocomDynamic", "hr", ["tchH", "pdch"]],
])("the built-in network takes %s timeslots for an %s call, and gives them back", async (style, coding, inCall) => {
  const cells = [{ ...defaultCell(UNIT_ID), timeslots: ["ccchSdcch4", style, style, "pdch"] }];
  const lab = await readyLab({ plan: { cells, codings: [coding] } });
  const combinations = () => [1, 2].map((tn) => combinationOf(lab, tn));
  expect(combinations()).toEqual(["pdch", "pdch"]);
  connectCall(lab);
  expect(combinations()).toEqual(inCall);
  lab.phones[0].hangUp();
  runUntil(lab, () => allIdle(lab) && combinations().every((combination) => combination === "pdch"));
  expect([...notes(lab, "warning"), ...notes(lab, "error")]).toEqual([]);
});

test("phones register on a cell whose only SDCCHs are on a dynamic timeslot", async () => {
  const lab = await readyLab({ plan: { cells: [{ ...defaultCell(UNIT_ID), timeslots: ["ccch", "osmocomDynamic"] }] } });
  runUntil(lab, () => combinationOf(lab, 1) === "pdch");
  expect(lab.phones.map(({ status }) => status.service)).toEqual(["Registered", "Registered"]);
});

test("an Osmocom timeslot is one thing at a time", async () => {
  const bsc = await ScriptedBsc.inService({}, { timeslots: PACKET_TIMESLOTS });
  const sdcch = { ...ACTIVATE, channel: { kind: "sdcch8", tn: 6, sub: 3 } };
  const tch = { ...ACTIVATE_SPEECH, channel: { kind: "tchF", tn: 6, sub: 0 } };
  const release = ({ channel }) => ({ type: "rfChannelRelease", channel });
  const outcome = (request) => {
    const answer = bsc.ask("rsl", request);
    expect(answer.channel).toEqual(request.channel);
    return `${answer.cause ?? answer.type} ${combinationOf(bsc.lab, 6)}`;
  };
  expect(
    [ENTER, sdcch, release(ENTER), sdcch, tch, ENTER, release(sdcch), tch, release(tch), ENTER].map(outcome),
  ).toEqual([
    "channelActivationAck pdch",
    "radioResourceNotAvailable pdch",
    "rfChannelReleaseAck tchF",
    "channelActivationAck sdcch8",
    "radioResourceNotAvailable sdcch8",
    "channelAlreadyActive sdcch8",
    "rfChannelReleaseAck sdcch8",
    "channelActivationAck tchF",
    "rfChannelReleaseAck tchF",
    "channelActivationAck pdch",
  ]);
  for (const tn of [2, 5, 7])
    expect(bsc.ask("rsl", { ...ENTER, channel: { ...PDCH, tn } }).cause).toBe("serviceNotAvailable");
});

test("a timeslot that is locked as a PDCH comes back as a circuit", async () => {
  const bsc = await ScriptedBsc.inService({}, { timeslots: PACKET_TIMESLOTS });
  const change = (state) =>
    bsc.ask("oml", { type: "changeAdministrativeState", object: channelObject(0, 0, 6), state });
  bsc.ask("rsl", ENTER);
  change("locked");
  expect(bsc.ask("rsl", ENTER).type).toBe("channelActivationNack");
  change("unlocked");
  expect(runUntil(bsc, () => combinationOf(bsc.lab, 6))).toBe("tchF");
});
