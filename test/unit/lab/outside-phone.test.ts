import fc from "fast-check";
import { expect, test } from "vitest";
import { hoppingArfcn } from "../../../gsm/tdma/hopping";
import { createCoder } from "../../support/coder";
import { allRegistered, connectCall, notes, runFor, runUntil } from "../../support/lab";
import { DOWNLINK_KHZ, FIRST_MESSAGE, labWithPeer, UPLINK_KHZ } from "../../support/outside-peer";

const code = await createCoder();

async function camped(options?) {
  const { lab, peer } = await labWithPeer(code, options);
  await peer.switchOn();
  await peer.readSi3();
  return { lab, peer };
}

test.each([
  [-20, 1],
  [8, 1],
  [8, 2],
])("a peer %i frames late gets its assignment and UA from a cell with %i carriers", async (framesLate, carriers) => {
  const { peer } = await camped({ carriers });
  peer.framesLate = framesLate;
  const { description } = await peer.requestChannel(5);
  expect(await peer.establish(description.channel)).toBe(FIRST_MESSAGE);
});

test("a burst 9 frames late is dropped and counted, and SETTA moves one in time", async () => {
  const { lab, peer } = await camped();
  peer.framesLate = 9;
  expect(await peer.requestChannel(5)).toBeUndefined();
  expect(lab.engine.outsidePhone.counts).toEqual({ sent: 0, outOfTime: 1 });
  peer.framesLate = 0;
  expect(await peer.command("SETTA -10")).toBe("RSP SETTA 0 -10");
  expect((await peer.requestChannel(6)).timingAdvance).toBe(10);
});

test("it hears the FCCH, the SCH and the timeslots that it asks for, and measures the air", async () => {
  const { lab, peer } = await camped();
  const fn = peer.next(0);
  expect(await peer.command("SETSLOT 1 7")).toBe("RSP SETSLOT 0 1 7");
  await peer.until(() => peer.fn > fn + 1);
  expect([0, 1, 2].map((tn) => peer.bursts.has(`${fn}/${tn}`))).toEqual([true, true, false]);
  expect([...peer.bursts.get(`${fn}/0`).soft]).toEqual(Array(148).fill(0));
  const { soft, dBm } = peer.bursts.get(`${fn + 1}/0`);
  const coded = Buffer.from([...soft.subarray(3, 42), ...soft.subarray(106, 145)].map((value) => 127 - value));
  expect(code(`sch-decode ${coded.toString("hex")}`)).not.toBe("bad");

  const level = async (kHz) => Number(/^RSP MEASURE 0 \d+ (-\d+)$/.exec(await peer.command(`MEASURE ${kHz}`))[1]);
  expect(Math.abs((await level(DOWNLINK_KHZ)) - dBm)).toBeLessThanOrEqual(1);
  expect(await level(DOWNLINK_KHZ - 2000)).toBeLessThan(-110);

  await peer.command("POWEROFF");
  const heard = peer.bursts.size;
  runFor(lab, 0.1);
  expect(peer.bursts.size).toBe(heard);
});

test("with SETFH it hears the cell in just the frames in which the sequence meets its carrier", async () => {
  const { lab, peer } = await camped();
  const pairs = [DOWNLINK_KHZ - 800, UPLINK_KHZ - 800, DOWNLINK_KHZ, UPLINK_KHZ].join(" ");
  expect(await peer.command(`SETFH 21 1 ${pairs}`)).toBe(`RSP SETFH 0 21 1 ${pairs}`);
  const frames = Array.from({ length: 100 }, (_, index) => peer.fn + 1 + index);
  runFor(lab, 0.5);
  expect(frames.filter((fn) => peer.bursts.has(`${fn}/0`))).toEqual(
    frames.filter((fn) => hoppingArfcn({ hsn: 21, maio: 1, arfcns: [867, 871] }, fn) === 871),
  );
});

test("what it cannot do is refused, and no datagram does harm", async () => {
  const { lab, peer } = await labWithPeer(code);
  for (const text of ["POWERON", "RXTUNE 5", "SETSLOT 8 1", "SETTA 500", "SETFH 1 0 935200", "MEASURE", "FAKE_TOA 1"])
    expect(await peer.command(text)).toBe(text.replace(/^\w+/, "RSP $& 1"));
  expect(await peer.command("SETFORMAT 2")).toBe("RSP SETFORMAT 0 2");

  await peer.switchOn();
  const burst = fc
    .tuple(
      fc.nat(8),
      fc.integer({ min: -12, max: 60 }),
      fc.nat(255),
      fc.uint8Array({ max: 1, minLength: 148, maxLength: 148 }),
    )
    .map(([tn, ahead, power, bits]) => (fn) => [tn, 0, 0, (fn + ahead) >> 8, fn + ahead, power, ...bits]);
  const noise = fc.uint8Array({ maxLength: 160, size: "max" }).map((bytes) => () => bytes);
  const samples = fc.sample(fc.tuple(fc.constantFrom("control", "data"), fc.oneof(burst, noise)), {
    seed: 1,
    numRuns: 300,
  });
  for (const [index, [port, make]] of samples.entries()) {
    await peer.command(`SETTA ${index % 2 ? 127 : -128}`);
    peer.send(port, Uint8Array.from(make(peer.fn)));
    lab.step();
  }
  await peer.switchOn();
  runFor(lab, 0.5);
  expect(await peer.requestChannel(5)).toBeDefined();
});

test("the simulated phones still register and talk while the mast hears them late", async () => {
  const { lab } = await labWithPeer(code, { phones: 2 });
  runUntil(lab, () => allRegistered(lab));
  connectCall(lab);
  runUntil(lab, () => lab.phones.every(({ status }) => status.speech?.intact > 25));
  expect(lab.phones.map(({ status }) => status.speech.damaged)).toEqual([0, 0]);
  expect(notes(lab, "warning")).toEqual([]);
});
