// Arbitrary input never crashes or hangs. The declared protocols are damaged in gsm/declarations.test.ts.

import fc from "fast-check";
import { expect, test } from "vitest";
import { fromHex } from "../../../gsm/bytes";
import { decodeGsmtap } from "../../../gsm/capture/gsmtap";
import { DecodeError } from "../../../gsm/codec/codec";
import { IpaDeframer } from "../../../gsm/ipa";
import { decodeFrame } from "../../../gsm/lapdm/frame";
import { readRtp } from "../../../gsm/rtp";
import { Rsl } from "../../../gsm/rsl/rsl";
import { channelsOf, LOGICAL_CHANNELS } from "../../../gsm/tdma/multiframe";
import { decodeClock, decodeCommand, decodeResponse, decodeUplink } from "../../../gsm/trx";
import { inspect } from "../../../web/trace/inspect";
import { defaultCell } from "../../../web/network/plan";
import { activeChannels, allIdle, inbox, readyLab, runFor, runUntil, UNIT_ID } from "../../support/lab";
import { readIpaFrames } from "../../support/pcap";
import { ACTIVATE, ACTIVATE_SPEECH, SDCCH, TCH } from "../../support/rsl-requests";
import { ScriptedBsc } from "../../support/scripted-bsc";

const check = (numRuns, ...property) => fc.assert(fc.property(...property), { seed: 1, numRuns, endOnFailure: true });
const octets = (minLength, maxLength) => fc.uint8Array({ minLength, maxLength, size: "max" });
const startingWith = (...starts) =>
  fc
    .tuple(fc.constantFrom(...starts), octets(0, 200))
    .map(([start, rest]) => Buffer.concat([Buffer.from(start), rest]));

test("any block is a LAPDm frame or a DecodeError, and has a line in the trace", () => {
  check(3000, octets(1, 23), fc.constantFrom(...LOGICAL_CHANNELS), fc.boolean(), (bytes, logical, uplink) => {
    const frame = decodeFrame(bytes, uplink ? "phone" : "network");
    expect(frame instanceof DecodeError || frame.information.length <= 20).toBe(true);
    expect(inspect({ kind: "air", block: { cell: 0, channel: SDCCH, logical, uplink, bytes } }).title).toBeTruthy();
  });
});

test("an RTP packet's payload lies within it, or it is refused", () => {
  check(3000, startingWith([], [0x80], [0x90], [0xa0], [0xbf]), (bytes) => {
    const packet = {};
    if (!readRtp(bytes, packet)) return;
    const { payloadStart: start, payloadLength: length } = packet;
    expect([start >= 12, length >= 0, start + length <= bytes.length]).toEqual([true, true, true]);
  });
});

test("TRXC, TRXD and GSMTAP give a result or nothing", () => {
  check(3000, startingWith([], [0x10], [2, 4, 1], "CMD ", "RSP POWERON ", "IND CLOCK "), (bytes) => {
    for (const decode of [decodeCommand, decodeResponse, decodeClock, decodeUplink, decodeGsmtap])
      expect(JSON.stringify(decode(bytes) ?? "nothing")).not.toMatch("null");
  });
});

test("IPA gives back no more than it was given", () => {
  check(500, fc.array(startingWith([], [0])), (pieces) => {
    const deframer = new IpaDeframer();
    const given = pieces
      .flatMap((piece) => deframer.push(piece))
      .reduce((sum, { payload }) => sum + 3 + payload.length, 0);
    expect(given).toBeLessThanOrEqual(Buffer.concat(pieces).length);
  });
});

test("after any sequence of valid RSL requests, every channel can be released and used again", async () => {
  const bsc = await ScriptedBsc.inService({ phones: 1 });
  const captured = readIpaFrames("test/peers/osmocom-core/abis-reference.pcap").filter(({ stream }) => stream === 0);
  const declared = Object.values(Rsl.messages).flatMap(({ examples }) => examples.map(([hex]) => fromHex(hex)));
  const requests = [...captured.map(({ payload }) => payload), ...declared]
    .map((bytes) => Rsl.decode(bytes))
    .filter(({ type }) => Rsl.messages[type].from === "bsc");
  const ofAnyType = fc.oneof(
    ...[...new Set(requests.map(({ type }) => type))].map((type) =>
      fc.constantFrom(...requests.filter((request) => request.type === type)),
    ),
  );
  const request = fc.oneof(
    { weight: 4, arbitrary: ofAnyType },
    { weight: 1, arbitrary: fc.constantFrom(ACTIVATE, ACTIVATE_SPEECH) },
  );
  const channel = fc.constantFrom(undefined, SDCCH, TCH, TCH, { kind: "tchH", tn: 6, sub: 1 });
  const all = defaultCell(UNIT_ID).timeslots.flatMap((combination, tn) => channelsOf(combination, tn));

  check(60, fc.array(fc.tuple(request, channel, fc.nat(2)), { minLength: 40, maxLength: 60 }), (steps) => {
    for (const [message, other, frames] of steps) {
      bsc.sendRsl({ ...message, ...(other && message.channel && { channel: other }) });
      for (let frame = 0; frame < frames; frame++) bsc.step();
    }
    for (const each of all) bsc.sendRsl({ type: "rfChannelRelease", channel: each });
    runFor(bsc, 0.05);
    expect([activeChannels(bsc.lab), bsc.lab.cells[0].machine.state, bsc.connections.length]).toEqual([
      [],
      "inService",
      2,
    ]);
    bsc.inbox.rsl.length = 0;
    bsc.sendRsl(ACTIVATE_SPEECH);
    expect(bsc.take("channelActivationAck", 1).channel).toEqual(TCH);
  });
});

test("garbage on either link is refused or ignored, and the cell stays in service", async () => {
  const bsc = await ScriptedBsc.inService();
  check(
    1500,
    fc.boolean(),
    startingWith([], [2], [8], [12], [16], [0x7e], [0x80, 0x80, 0], [0x10, 0x80, 0]),
    (isOml, bytes) => {
      if (isOml) bsc.sendOml(bytes);
      else bsc.sendRsl(bytes);
      bsc.step();
    },
  );
  runFor(bsc, 0.05);
  expect(bsc.inbox.rsl.some(({ type }) => type === "errorReport")).toBe(true);
  expect(bsc.ask("rsl", ACTIVATE).type).toBe("channelActivationAck");
});

test.each([
  ["NaN", () => NaN],
  ["infinite", (value) => value * Infinity],
  ["clipped", (value) => Math.sign(value)],
])("a second of %s samples, both ways, does a call no lasting harm", async (_, spoil) => {
  const lab = await readyLab({ phones: 1 });
  const [phone] = lab.phones;
  phone.dial("600");
  runUntil(lab, () => phone.status.speech?.intact > 0);
  const { air } = lab.engine;
  air.addNoise = (iq, ...rest) => {
    Object.getPrototypeOf(air).addNoise.call(air, iq, ...rest);
    iq.set(iq.map(spoil));
  };
  runFor(lab, 1);
  delete air.addNoise;
  const { intact } = phone.status.speech;
  runUntil(lab, () => phone.status.speech.intact > intact + 100);
  phone.hangUp();
  phone.sendSms("1001", "Still here");
  runUntil(lab, () => inbox(phone, "sms").length === 1 && allIdle(lab));
  expect([phone.status.level, phone.status.timingAdvance]).toEqual([expect.closeTo(-52, -1), 1]);
});
