import { setImmediate } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { RadioFault } from "../../../worklets/interface/radio-fault";
import { Connection } from "../../../worklets/radio/sdr/connection";

const IDENTITY = { vendorId: 0x2cf0, productId: 0x5250, serialNumber: "a" };
const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 1 });

function connect(open, serialNumber = "a") {
  const usb = { ...IDENTITY, serialNumber, close: vi.fn(async () => undefined) };
  const clock = { ms: 0 };
  const host = { drivers: { bladeRf: { open } }, devices: async () => [usb], now: () => clock.ms, pause: setImmediate };
  const connection = new Connection(host, { wanted: () => ({ clock: {}, receiveHz: 1, receiveGainDb: 0 }) });
  connection.choose(IDENTITY, async () => undefined);
  onTestFinished(() => connection.close());
  return { connection, usb, clock };
}

test.each([
  [new DOMException("Access denied.", "SecurityError"), /udev rule.*WinUSB/, false],
  [new DOMException("Unable to claim interface.", "NetworkError"), /Close that/, false],
  [new RadioFault("wrongImage", "It is not an image.", "Fetch it again."), /Fetch it again/, false],
  [new DOMException("The device was disconnected.", "NotFoundError"), /Plug it in/, true],
  [new DOMException("A transfer error has occurred.", "NetworkError"), /another cable/, true],
])("%s is given its fix, and the device is closed", async (error, fix, isRetried) => {
  const open = vi.fn(() => Promise.reject(error));
  const { connection, usb } = connect(open);
  await eventually(() => expect(connection.problem.fix).toMatch(fix));
  for (let turn = 0; turn < 20; turn++) await setImmediate();
  expect([open.mock.calls.length > 1, usb.close.mock.calls.length > 0]).toEqual([isRetried, true]);
});

test("another device of the same kind is not taken for the chosen one", async () => {
  const open = vi.fn();
  const { connection } = connect(open, "b");
  await eventually(() => expect(connection.problem.kind).toBe("unplugged"));
  expect(open).not.toHaveBeenCalled();
});

test.each([
  ["has been streaming", true, 5000],
  ["is still calibrating", false, 30_000],
])("a device that %s and hangs is given up in time, and opened again", async (_, isRunning, patienceMs) => {
  const never = () => new Promise(() => undefined);
  const open = vi.fn(async () => ({ facts: { samplesPerSymbol: 4 }, setClock: never, close: never }));
  const { connection, clock } = connect(open);
  await eventually(() => expect(connection.open).toBeDefined());
  vi.spyOn(connection.open.stream, "isRunning", "get").mockReturnValue(isRunning);
  const end = vi.spyOn(connection.open, "end");
  clock.ms += patienceMs;
  connection.watch();
  expect(end).not.toHaveBeenCalled();
  clock.ms++;
  connection.watch();
  await eventually(() => expect(open).toHaveBeenCalledTimes(2));
  expect(connection.problem.cause).toBe("The radio stopped sending samples.");
});

test("so is one that hangs while it is opened", async () => {
  const open = vi.fn(() => new Promise(() => undefined));
  const { connection, usb, clock } = connect(open);
  await eventually(() => expect(open).toHaveBeenCalled());
  clock.ms += 31_000;
  connection.watch();
  await eventually(() => expect(usb.close).toHaveBeenCalled());
  expect(connection.problem.cause).toBe("The radio failed: it does not answer.");
});
