import { expect, test } from "vitest";
import { fromHex, toHex } from "../../../gsm/bytes";
import {
  decodeClock,
  decodeCommand,
  decodeResponse,
  decodeUplink,
  encodeCommand,
  encodeDownlink,
  verdictOn,
} from "../../../gsm/trx";

const text = (string) => new Uint8Array(Buffer.from(string));

test("a command is text that ends in a zero", () => {
  expect(encodeCommand(["SETSLOT", 0, 5])).toEqual(text("CMD SETSLOT 0 5\0"));
  expect(decodeCommand(text("CMD TXTUNE 939000\0"))).toEqual(["TXTUNE", 939000]);
});

test.each(["CMD TXTUNE", "CMD TXTUNE 1 2", "CMD TXTUNE 9e5", "CMD ADJPOWER -9", "RSP POWERON", "CMD POWERON\0x", ""])(
  "%j is no command",
  (string) => expect(decodeCommand(text(string))).toBeUndefined(),
);

test.each([
  [["POWERON"], "RSP POWERON 0", "done"],
  [["POWERON"], "RSP POWERON 1", "refused"],
  [["POWERON"], "RSP POWEROFF 0", undefined],
  [["SETSLOT", 2, 1], "RSP SETSLOT 0 1 1", undefined],
  [["SETPOWER", 80], "RSP SETPOWER 0 73", "done"],
  [["SETFORMAT", 1], "RSP SETFORMAT 1 1", "done"],
  [["SETFORMAT", 1], "RSP SETFORMAT 0 1", "refused"],
  [["SETFORMAT", 1], "RSP ERR 1", "refused"],
])("%j answered by %s is %s", (command, response, verdict) => {
  expect(verdictOn(command, decodeResponse(text(`${response}\0`)))).toBe(verdict);
});

test("a clock indication has the frame number", () => {
  expect([decodeClock(text("IND CLOCK 2715647\0")), decodeClock(text("RSP CLOCK 1\0"))]).toEqual([2715647, undefined]);
});

test("a downlink burst has version, timeslot, frame number, reduction and bits", () => {
  expect(toHex(encodeDownlink(2715647, 5, 6, new Uint8Array(148).fill(1)))).toBe(`1500296fff06${"01".repeat(148)}`);
});

test("an uplink timeslot has its measurements, with or without a burst", () => {
  const soft = "7f".repeat(148);
  expect(decodeUplink(fromHex(`1300296fff3cff8007ffec${soft}`))).toEqual({
    fn: 2715647,
    tn: 3,
    level: -60,
    delay: -0.5,
    carrierToInterference: -2,
    soft: fromHex(soft),
  });
  expect(decodeUplink(fromHex("17000000016e0000800000"))).toMatchObject({ fn: 1, tn: 7, level: -110, soft: undefined });
  for (const bad of ["17000000016e00008000", "07000000016e0000800000", "17002970006e0000800000"])
    expect(decodeUplink(fromHex(bad))).toBeUndefined();
});
