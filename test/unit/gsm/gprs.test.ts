// The blocks and frames here were sent by osmo-pcu 1.1.0 and osmo-sgsn 1.9.0, or taken by them.

import { expect, test } from "vitest";
import { fromHex, padded, toHex } from "../../../gsm/bytes";
import { decode } from "../../../gsm/codec/values";
import { SCHEME_OCTETS } from "../../../gsm/gprs/coding-schemes";
import { DownlinkControl } from "../../../gsm/gprs/control";
import { downlinkData, partsOf, segment, uplinkData, withoutSpareBits } from "../../../gsm/gprs/data-block";
import { dissectRadioBlock } from "../../../gsm/gprs/dissect";
import { announcesGprs, withoutGprs } from "../../../gsm/gprs/indicator";
import { decodeLlc, encodeLlc } from "../../../gsm/gprs/llc";
import { assignmentRestOctets, readRestOctets, si13RestOctets } from "../../../gsm/gprs/rest-octets";
import { range } from "../../../gsm/numbers";
import { Random } from "../../../gsm/random";
import { DownlinkFlow } from "../../../worklets/phone/packet/downlink-flow";
import { UplinkFlow } from "../../../worklets/phone/packet/uplink-flow";

const block = (hex) => padded(fromHex(hex), 23);
const frequency = { tsc: 7, carrier: { arfcn: 871 } };

test.each([
  [
    "4f0800003c13cd9e080208200b",
    { poll: 3, addressee: { kind: "uplinkTfi", tfi: 0 }, timeslots: 0b111, frequency, tfi: 0 },
  ],
  [
    "4f284fc5de73ef05e6ce884012",
    { addressee: { tlli: 0x7e2ef39f }, codingScheme: 3, frequency, allocation: { tfi: 1 } },
  ],
  [
    "4f2400e08000000000000000efc5de73f8214b",
    { tfi: 0, tlli: 0x7e2ef39f, acknowledgement: { final: true, next: 2, received: range(64).map((i) => i < 2) } },
  ],
])("the control block %s is read", (hex, fields) => {
  expect(DownlinkControl.decode(block(hex))).toMatchObject(fields);
});

test("rest octets give the cell's options and a packet assignment, and lose the GPRS indicator", () => {
  expect(readRestOctets(si13RestOctets, block("0106009000185a6fc9f14608411b"))).toMatchObject({
    t3168: 2000,
    t3192: 1500,
    countdown: 15,
  });
  expect(readRestOctets(assignmentRestOctets, block("2d063f100ee3677900880100c800300b"))).toMatchObject({
    kind: "uplink",
    tfi: 0,
    usf: 0,
    codingScheme: 1,
  });
  const si4 = "41061c00f11000014700e504006451e367";
  expect([announcesGprs("si4", block(`${si4}01`)), withoutGprs("si4", block(`${si4}01`))]).toEqual([true, block(si4)]);
});

test("an LLC frame has its check, and a damaged one or a PCU's filling is dropped", () => {
  const fields = { fromNetwork: true, sapi: 1, number: 0, content: fromHex("081502") };
  expect(toHex(encodeLlc(fields))).toBe("41c001081502de8e9a");
  expect(decodeLlc(fromHex("41c001081502de8e9a"))).toMatchObject(fields);
  expect(["41c001081503de8e9a", "43c0012b2b2b", "41c0"].map((hex) => decodeLlc(fromHex(hex)))).toEqual(
    Array(3).fill(undefined),
  );
});

test("a frame is cut into blocks that say whose they are, and two frames in one block come apart", () => {
  const attach = fromHex("01c001080102050071000008091010000000001000f110fffeff053387402840ed6f57");
  const blocks = segment(attach, { tfi: 0, scheme: 1, countdown: 15, tlli: 0x7e2ef39f });
  expect(blocks.map((bytes) => toHex(bytes).replace(/(2b)*00$/, ""))).toEqual([
    "0401017e2ef39f01c001080102050071000008091010000000001000f110fffeff",
    "000102257e2ef39f053387402840ed6f57",
  ]);
  const shared = decode(downlinkData, fromHex("070000 0b aabb ccdd"));
  expect(partsOf(shared).map(([part, isLast]) => [toHex(part), isLast])).toEqual([
    ["aabb", true],
    ["ccdd", false],
  ]);
});

test.each(range(4))("with a third of the blocks lost, the longest frame gets through in scheme %i", (scheme) => {
  const random = new Random(scheme);
  const frame = random.bytes(1520);
  const sender = new UplinkFlow(frame, { tfi: 1, scheme, countdown: 15 }, []);
  const receiver = new DownlinkFlow(1, 0);
  const received = [];
  for (let count = 1; !receiver.isComplete; count++) {
    expect(count).toBeLessThan(500);
    const data = decode(uplinkData, withoutSpareBits(sender.nextBlock()));
    if (random.below(3) > 0) received.push(...receiver.receive({ ...data, final: data.countdown === 0 }));
    if (count % 80 === 0 || (count > 100 && count % 10 === 0)) sender.acknowledge(receiver.acknowledgement);
  }
  expect(received).toEqual([frame]);
});

test("any octets on a PDCH have a field tree", () => {
  const random = new Random(1);
  for (let round = 0; round < 400; round++) {
    const bytes = round < 4 ? new Uint8Array(SCHEME_OCTETS[round]) : random.bytes(SCHEME_OCTETS[round % 4]);
    expect(dissectRadioBlock(bytes, round % 3 === 0, round % 7 === 6).endBit).toBe(8 * bytes.length);
  }
});
