import { afterAll, beforeAll, expect, test } from "vitest";
import { range } from "../../../gsm/numbers";
import { activeChannels, allIdle, layer3Messages, notes, rslMessages } from "../../support/lab";
import { connectLiveCall, liveLab, until } from "../../support/live-lab";
import {
  BSC_CONSOLE,
  CIRCUIT_CONFIG,
  expectNothingMalformed,
  saveCapture,
  startCore,
  tshark,
  vty,
} from "../../support/osmocom";
import { lines, scratchFolder } from "../../support/processes";
import { hearsFrameForFrame } from "../../support/speech";

const file = scratchFolder(afterAll);
let core;

const hops = (maio) =>
  ["enabled 1", "sequence-number 21", `maio ${maio}`, "arfcn add 871", "arfcn add 874"]
    .map((line) => `    hopping ${line}\n`)
    .join("");
const trx = (number, arfcn, kinds) =>
  `  trx ${number}\n   arfcn ${arfcn}\n   max_power_red 0\n` +
  kinds
    .map((kind, tn) => `   timeslot ${tn}\n    phys_chan_config ${kind}\n${tn > 0 && tn < 4 ? hops(number) : ""}`)
    .join("");
/** Timeslots 1 to 3 hop, and every TCH/H is on them. The only TCH/Fs are on the second TRX, and do not hop. */
const CONFIG = CIRCUIT_CONFIG.replace(
  /^ {2}trx 0\n[^]*(?=^msc 0)/m,
  trx(0, 871, ["CCCH", "SDCCH8", "TCH/H", "TCH/H", ...range(4).map(() => "SDCCH8")]) +
    trx(1, 874, ["TCH/F", "SDCCH8", "TCH/H", "TCH/H", ...range(4).map(() => "TCH/F")]),
);

beforeAll(async () => {
  core = await startCore(file, CONFIG);
});
afterAll(() => core?.stop());

test("with two TRXs on osmo-bsc, a call on the second and a call that hops both carry speech", async () => {
  const lab = await liveLab({ carriers: 2 });
  const call = async (codecs, expected) => {
    await vty(BSC_CONSOLE, "configure terminal", "msc 0", `codec-list ${codecs}`);
    await connectLiveCall(lab);
    await hearsFrameForFrame(expect, () => lab.phones.map(({ status }) => status.speech), 50);
    expect(lab.phones.map(({ status }, phone) => ({ trx: lab.trxOf(phone), ...status.tuning }))).toMatchObject([
      expected,
      expected,
    ]);
    lab.phones[0].hangUp();
    await until(lab, () => allIdle(lab));
  };
  await call("fr1", { trx: 1, arfcns: [874] });
  await call("hr1", { hsn: 21, arfcns: [871, 874] });
  expect([notes(lab, "warning"), rslMessages(lab, "errorReport"), activeChannels(lab)]).toEqual([[], [], []]);
  expect(layer3Messages(lab).filter(({ type }) => type === "assignmentFailure")).toEqual([]);

  const capture = saveCapture(lab, file("lab.pcap"));
  await expectNothingMalformed(capture);
  const values = async (filter, field) =>
    new Set(lines(await tshark(capture, "-Y", filter, "-T", "fields", "-e", field)));
  expect((await values("gsm_abis_rsl", "tcp.stream")).size).toBe(2);
  expect(await values("gsmtap", "gsmtap.arfcn")).toEqual(new Set(["871", "874"]));
});
