import { expect, onTestFinished, test } from "vitest";
import { HeadlessLab } from "../../../bridge/headless";
import { findCarrier } from "../../../gsm/bands";
import { decodeCommand } from "../../../gsm/trx";
import { Modem } from "../../../worklets/phy/modem";
import { Commander } from "../../../worklets/radio/trx/commander";
import { LEAD_FRAMES, TrxRadio } from "../../../worklets/radio/trx/trx-radio";
import { loadPhy } from "../../support/phy";

const SETTINGS = new Map([["tune", ["TXTUNE", 939000]]]);

function startCommander() {
  const sent = [];
  const commander = new Commander("there", (command) => sent.push(command));
  const answer = (status = 0) => commander.receive({ verb: sent.at(-1)[0], status, values: sent.at(-1).slice(1) });
  const tickUntilSent = () => {
    for (const count = sent.length; sent.length === count;) commander.tick();
  };
  commander.want(SETTINGS);
  return { commander, answer, tickUntilSent, verbs: () => sent.map(([verb]) => verb).join(" ") };
}

test("a lost answer during set-up starts it afresh, so that an untuned radio is never switched on", () => {
  const { commander, answer, tickUntilSent, verbs } = startCommander();
  answer();
  answer();
  tickUntilSent();
  expect(commander.problem.cause).toBe("osmo-trx at there stopped answering.");
  for (let i = 0; i < 3; i++) answer();
  expect([verbs(), commander.phase]).toEqual(["POWEROFF TXTUNE POWERON POWEROFF TXTUNE POWERON", "on"]);
});

test("a refusal is named, and keeps it off until the next try", () => {
  const { commander, answer, tickUntilSent, verbs } = startCommander();
  answer();
  answer(1);
  answer();
  expect(commander.problem.cause).toBe("osmo-trx at there refused TXTUNE 939000.");
  expect(verbs()).toBe("POWEROFF TXTUNE POWEROFF");
  tickUntilSent();
  answer();
  expect(verbs()).toBe("POWEROFF TXTUNE POWEROFF POWEROFF TXTUNE");
});

test("switching off waits for no answer, and is repeated until it has its own", () => {
  const { commander, answer, tickUntilSent, verbs } = startCommander();
  answer();
  answer();
  commander.want(undefined);
  commander.receive({ verb: "POWERON", status: 0, values: [] });
  tickUntilSent();
  expect([verbs(), commander.mayBeOn]).toEqual(["POWEROFF TXTUNE POWERON POWEROFF POWEROFF", true]);
  answer();
  expect(commander.mayBeOn).toBe(false);
});

/** A cell on a transceiver that obeys everything, and reports the timeslots that the test tells it to. */
async function startCell() {
  const phy = await loadPhy();
  const choice = { kind: "trx", peer: "there", licensed: findCarrier(20), attenuationDb: 0 };
  const [commands, frames, events] = [[], [], []];
  let handlers;
  const send = ([[port, bytes]]) => {
    if (port === "data") return frames.push(Buffer.from(bytes).readUInt32BE(1));
    const [verb, ...values] = decodeCommand(bytes);
    commands.push([verb, ...values].join(" "));
    const response = ["RSP", verb, Number(verb === "SETFORMAT"), ...values].join(" ");
    queueMicrotask(() => handlers.received("control", Buffer.from(response)));
  };
  const radio = new TrxRadio(phy, choice, { listen: (given) => (handlers = given), send });
  const options = { unitId: { site: 1, bts: 0 }, phones: 0, seed: 1, radio: choice };
  const lab = new HeadlessLab(phy, options, undefined, radio);
  let goesOn = true;
  const running = radio.run(() => {
    const report = lab.engine.takeReport();
    events.push(...report.events.map(({ event }) => event));
    lab.receive(report);
    return goesOn;
  });
  onTestFinished(() => ((goesOn = false), radio.stop(), running));
  await expect.poll(() => commands, { timeout: 30_000 }).toContain("POWERON");

  const report = (fn, tn, bits?) => {
    const datagram = Buffer.alloc(bits ? 159 : 11, 0);
    datagram.set([0x10 | tn, fn >> 24, fn >> 16, fn >> 8, fn, 60, 9, 0, bits ? 0 : 0x80]);
    if (bits)
      datagram.set(
        bits.map((bit) => 255 * bit),
        11,
      );
    handlers.received("data", datagram);
  };
  return { phy, lab, radio, commands, frames, events, report };
}

test("every frame is sent once across lost, late and repeated timeslots, and a long gap is skipped", async () => {
  const { radio, frames, events, report } = await startCell();
  for (const [fn, tn] of [
    [2715646, 7],
    [2715647, 7],
    [2715647, 7],
    [2715647, 2],
    [1, 7],
    [500, 7],
  ])
    report(fn, tn);
  expect(frames).toEqual([-2, -1, 0, 1, 500].map((fn) => fn + LEAD_FRAMES));
  expect(radio.status().slots).toEqual({ received: 4, lost: 7 + 15 + 8 * 499 - 1 });
  expect([(radio.now / 5000) % 2652, events.filter(({ type }) => type === "fellBehind").length]).toEqual([501, 1]);
});

test("a handover has osmo-trx look for access bursts until the right one has come", async () => {
  const { phy, lab, commands, events, report } = await startCell();
  const power = { value: 0 };
  const handover = { reference: 0x42, bsic: 63, synchronised: false, t3105: 10, ny1: 5 };
  const settings = { band: "gsm900", tsc: 7, phonePower: power, mastPower: power, radioLinkTimeout: 32, handover };
  const command = { type: "activate", channel: { kind: "tchH", tn: 7, sub: 1 }, settings };
  await expect.poll(() => commands).toContain("SETSLOT 7 3");
  lab.engine.submit({ to: "cell", index: 0, command });
  await expect.poll(() => commands).toContain("HANDOVER 7 1");

  const modem = new Modem(phy);
  const detected = () => events.filter(({ type }) => type === "handoverDetected");
  report(1, 7, modem.accessBurst(0x41, 63));
  expect(detected()).toEqual([]);
  report(3, 7, modem.accessBurst(0x42, 63));
  expect(detected()).toMatchObject([{ delay: 9 }]);
  await expect.poll(() => commands).toContain("NOHANDOVER 7 1");
});
