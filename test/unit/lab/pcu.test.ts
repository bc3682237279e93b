import { expect, test } from "vitest";
import { findCarrier } from "../../../gsm/bands";
import { concat, fromHex, padded, toHex } from "../../../gsm/bytes";
import { BCCH } from "../../../gsm/channel";
import { SCHEME_OCTETS } from "../../../gsm/gprs/coding-schemes";
import { Pcu } from "../../../gsm/gprs/pcu";
import { UPLINK_LAG_SLOTS } from "../../../gsm/tdma/time";
import { RadioBlockSender } from "../../../worklets/packet/radio-block";
import { Modem } from "../../../worklets/phy/modem";
import { FRAME_SAMPLES, SLOT_SAMPLES } from "../../../worklets/phy/sampling";
import { SLOT_MARGIN } from "../../../worklets/radio/radio";
import { notes, runFor, runUntil } from "../../support/lab";
import { dataRequest, ScriptedPcu } from "../../support/scripted-pcu";

// As osmo-bsc 1.9 makes them with `gprs mode gprs` and with `gprs mode none`.
const SI3 = "49061b000100f1100001c90305274700e50400";
const [SI3_WITH_GPRS, SI3_WITHOUT] = [`${SI3}2c0b2b2b`, `${SI3}292b2b2b`];
const SI13 = "0106009000185a6fc9f14608411b2b2b2b2b2b2b2b2b2b";

test("GPRS is announced only while a PCU is there", async () => {
  const { bsc, pcu, take } = await ScriptedPcu.withCell();
  for (const [infoType, hex] of [
    ["si3", SI3_WITH_GPRS],
    ["si13", SI13],
  ])
    bsc.sendRsl({ type: "bcchInformation", channel: BCCH, infoType, block: fromHex(hex) });
  const announced = () => {
    runFor(bsc, 0.05);
    return new Set(bsc.sentBlocks("bcch", 1.9).filter((hex) => /^..06(1b|00)/.test(hex)));
  };
  expect(announced()).toEqual(new Set([SI3_WITHOUT]));
  pcu.connect();
  take("dataIndication", ({ sapi, block }) => sapi === "bcch" && toHex(block) === SI13);
  expect(announced()).toEqual(new Set([SI3_WITH_GPRS, SI13]));
  pcu.disconnect();
  expect(announced()).toEqual(new Set([SI3_WITHOUT]));
});

test("the PCU is told of the cell, of each switch, and of the cell's end", async () => {
  const { bsc, pcu, take } = await ScriptedPcu.withCell();
  pcu.connect();
  const information = take("information");
  expect(information).toMatchObject({
    version: 10,
    active: true,
    bsic: 63,
    mcc: 1,
    mnc: 1,
    lac: 1,
    nsei: 101,
    bvci: 2,
    codingSchemes: 15,
  });
  expect(information).toMatchObject({
    remotePorts: [23000, 0],
    localPorts: [23001, 0],
    addressTypes: ["ipv4", "none"],
  });
  expect([information.trxs[0].packetSlots, information.trxs[0].arfcn, Pcu.encode(information).length]).toEqual([
    0x80, 871, 1006,
  ]);
  bsc.sendRsl({ type: "pdchActivation", channel: { kind: "tchF", tn: 5, sub: 0 } });
  expect(take("information").trxs[0].packetSlots).toBe(0xa0);
  take("readyToSend", ({ tn }) => tn === 5);
  bsc.lab.stop();
  expect(take("information").active).toBe(false);
});

test("every block is asked for and reported, goes out in its frame, and filling and repeats stay out of the trace", async () => {
  const { bsc, pcu } = await ScriptedPcu.withCell();
  const dummy = padded(fromHex("479400"), 23);
  const blockFor = ({ sapi, blockNumber, fn }) =>
    sapi === "ptcch" || blockNumber > 7
      ? dummy
      : new Uint8Array(SCHEME_OCTETS[blockNumber % 4]).fill((blockNumber % 4) + 4 * Math.floor(fn / 52), 1);
  pcu.fill = blockFor;
  pcu.connect();
  runFor(bsc, 0.1);
  runUntil(bsc, () => bsc.lab.clock.frame % 104 === 0);
  pcu.inbox.length = 0;
  const [from, start] = [bsc.trace.count, bsc.lab.clock.frame];
  runUntil(bsc, () => bsc.lab.clock.frame === start + 104);

  const frames = (type, sapi) =>
    new Set(pcu.inbox.filter((m) => m.type === type && m.sapi === sapi).map(({ fn }) => fn % 52));
  const starts = new Set([0, 4, 8, 13, 17, 21, 26, 30, 34, 39, 43, 47]);
  expect([frames("readyToSend", "pdtch"), frames("dataIndication", "pdtch"), frames("readyToSend", "ptcch")]).toEqual([
    starts,
    starts,
    new Set([12]),
  ]);
  const traced = [...bsc.trace.since(from)].filter(({ block }) => block?.logical === "pdtch");
  expect(new Set(traced.map(({ block }) => `${block.frame % 52} ${block.bytes.length}`))).toEqual(
    new Set(["0 23", "4 34", "8 40", "13 54"]),
  );
});

test("a block for the PCH waits for its paging group, and is confirmed", async () => {
  const { pcu, take } = await ScriptedPcu.withCell();
  pcu.connect();
  const block = padded(fromHex("2d063f30"), 23);
  pcu.say(dataRequest({ sapi: "pch", block: concat(fromHex("303033"), block) }));
  const confirm = take("dataConfirm");
  expect([confirm.block, confirm.fn % 102]).toEqual([block, 51 + 16]);
});

test("a PCU with another version of the interface is told nothing, and both versions are named", async () => {
  const { bsc, pcu } = await ScriptedPcu.withCell();
  pcu.connect("1.5.1");
  runFor(bsc, 0.1);
  expect([pcu.inbox, notes(bsc.lab, "error")]).toEqual([
    [],
    [expect.stringMatching(/1\.5\.1 speaks version 12 .* version 10/)],
  ]);
});

test.each([
  [fromHex("0000000005"), /cannot be read/],
  [fromHex("55000000"), /0x55 is unknown/],
  [dataRequest({ sapi: "pdtch", tn: 9, block: new Uint8Array(23) }), /no timeslot 9/],
  [dataRequest({ sapi: "pdtch", tn: 7, block: new Uint8Array(60) }), /60 octets/],
  [dataRequest({ sapi: "pch", block: new Uint8Array(26) }), /PCH is malformed/],
  [dataRequest({ sapi: "pdtch", tn: 7, fn: 1, block: new Uint8Array(23) }), /too late/],
])("a bad primitive is dropped with one warning, case %#", async (primitive, warning) => {
  const { bsc, pcu } = await ScriptedPcu.withCell();
  pcu.connect();
  for (let i = 0; i < 3; i++) pcu.say(primitive);
  runFor(bsc, 0.05);
  expect(notes(bsc.lab, "warning")).toEqual([expect.stringMatching(warning)]);
});

/** Puts a burst on the uplink of timeslot 7, once the air is about to get there. */
function transmitter(bsc) {
  const { engine } = bsc.lab;
  const phy = engine.phy;
  const [modem, samples] = [new Modem(phy), phy.iq(SLOT_SAMPLES + 2 * SLOT_MARGIN)];
  const handset = engine.air.addHandset(100);
  const send = (frame, bits, symbolsLate = 0) => {
    runUntil(bsc, () => engine.frame >= frame);
    modem.modulate(samples, SLOT_MARGIN, bits, 1);
    const start = frame * FRAME_SAMPLES + (7 + UPLINK_LAG_SLOTS) * SLOT_SAMPLES + 4 * symbolsLate;
    handset.transmit(findCarrier(871).uplinkHz, start, samples, 10);
  };
  return { phy, modem, send, nextPeriod: () => 104 * Math.ceil((engine.frame + 20) / 104) };
}

test("blocks in CS-1 to CS-4, and access bursts of 8 and 11 bits on the PTCCH, reach the PCU through the air", async () => {
  const { bsc, pcu, take } = await ScriptedPcu.withCell();
  pcu.connect();
  const { phy, modem, send, nextPeriod } = transmitter(bsc);
  const sender = new RadioBlockSender(phy);
  for (const octets of SCHEME_OCTETS) {
    const [block, start] = [
      Uint8Array.from({ length: octets }, (_, index) => (index === octets - 1 ? 1 : 7 * index)),
      nextPeriod(),
    ];
    sender.load(block, 7);
    for (let burst = 0; burst < 4; burst++) send(start + burst, sender.take(burst));
    expect(take("dataIndication", ({ fn }) => fn === start)).toMatchObject({ tn: 7, block, errorsPer10000: 0 });
  }
  for (const [reference, hasElevenBits] of [
    [0x7f, false],
    [0x5a3, true],
  ]) {
    const fn = nextPeriod() + 12;
    send(fn, modem.accessBurst(reference, 63, hasElevenBits), 10);
    const indication = take("accessIndication");
    expect(indication).toMatchObject({ sapi: "ptcch", tn: 7, fn, reference, hasElevenBits });
    expect(Math.round(indication.quarterSymbolsLate / 4)).toBe(10);
  }
});

test("the virtual air waits for a PCU's block, but only once for a PCU that has hung", async () => {
  const { bsc, pcu, take } = await ScriptedPcu.withCell();
  pcu.connect();
  take("readyToSend");
  runFor(bsc, 0.1);
  pcu.say = () => undefined;
  const start = bsc.lab.clock.frame;
  for (let tick = 0; tick < 100; tick++) bsc.step();
  expect(bsc.lab.clock.frame - start).toBeLessThan(20);
  for (let tick = 0; tick < 400; tick++) bsc.step();
  expect(bsc.lab.clock.frame - start).toBeGreaterThan(250);
});
