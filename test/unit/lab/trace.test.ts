import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fromHex } from "../../../gsm/bytes";
import { DownlinkControl, UplinkControl } from "../../../gsm/gprs/control";
import { dissectRadioBlock } from "../../../gsm/gprs/dissect";
import { Layer3 } from "../../../gsm/layer3/layer3";
import { range } from "../../../gsm/numbers";
import { Random } from "../../../gsm/random";
import { Rsl } from "../../../gsm/rsl/rsl";
import { FrameClock } from "../../../web/clock";
import { meaningOf } from "../../../web/meanings/meanings";
import { AccessFunnel } from "../../../web/trace/access-funnel";
import { CaptureImport } from "../../../web/trace/capture-import";
import { inspect } from "../../../web/trace/inspect";
import { Procedures } from "../../../web/trace/procedures";
import { Trace } from "../../../web/trace/trace";
import { ACTIVATE, SAPI_0, SDCCH } from "../../support/rsl-requests";

const time = { t1: 0, t2: 0, t3: 0 };

function traceOf(messages) {
  const trace = new Trace(new FrameClock(0));
  for (const message of messages) {
    const toBsc = Rsl.messages[message.type].from === "bts";
    trace.publish({ kind: "abis", cell: 0, link: "rsl", stream: 0, toBsc, payload: Rsl.encode(message) });
  }
  return trace;
}

test("a connection keeps its name when its first messages are no longer held", () => {
  const onLink = { channel: SDCCH, link: SAPI_0 };
  const trace = traceOf([
    ACTIVATE,
    { type: "establishIndication", ...onLink, message: fromHex("0508 70 00f110fffe 30 080910100000000010") },
    ...range(1000).map(() => ({ type: "dataRequest", ...onLink, message: fromHex("051801") })),
    { type: "rfChannelReleaseAck", channel: SDCCH },
  ]);
  expect(new Procedures(trace).update().map(({ name, isOver }) => [name, isOver])).toEqual([["Registration", true]]);
});

test("a dynamic timeslot's turn as a PDCH is no assignment that a phone has missed", () => {
  const funnel = new AccessFunnel();
  const trace = traceOf(
    [{ kind: "pdch", tn: 6, sub: 0 }, SDCCH].flatMap((channel) => [
      { type: "channelActivationAck", channel, time },
      { type: "rfChannelRelease", channel },
    ]),
  );
  for (const event of trace.since()) funnel.read(event);
  expect([funnel.assigned, funnel.notTakenUp]).toEqual([1, 1]);
});

const labelsOf = (field) => [field.label, ...field.children.flatMap(labelsOf)];
const unexplained = (labels) => [...new Set(labels)].filter((label) => !meaningOf(label));

test("every message and field of GPRS on the air has a meaning", () => {
  const random = new Random(1);
  const controlBlocks = (protocol, uplink) =>
    Object.values(protocol.messages).flatMap(({ code }) =>
      range(500).map(() =>
        dissectRadioBlock(Uint8Array.of(0x40, (code << 2) | random.below(4), ...random.bytes(21)), uplink, false),
      ),
    );
  const trees = [
    ...controlBlocks(DownlinkControl, false),
    ...controlBlocks(UplinkControl, true),
    ...[false, true].map((uplink) => dissectRadioBlock(fromHex("0000000501"), uplink, false)),
    dissectRadioBlock(new Uint8Array(23), false, true),
    Layer3.dissect(fromHex("0634 c1020304 00f110000100 00")),
  ];
  expect(unexplained(trees.flatMap(labelsOf))).toEqual([]);
});

test("so has all that osmo-bsc and osmo-bts say to each other", () => {
  const capture = new CaptureImport();
  capture.push(readFileSync("test/peers/osmocom-core/abis-reference.pcap"));
  const trees = [...capture.finish().since()].flatMap((event) => inspect(event).message?.tree ?? []);
  expect(unexplained(trees.flatMap(labelsOf))).toEqual([]);
});
