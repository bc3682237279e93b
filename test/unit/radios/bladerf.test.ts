import { setTimeout } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { bladeRfDriver } from "../../../worklets/radio/sdr/bladerf/driver";
import { bladeRfImage, bladeRfImages, BladeRfModel } from "../../models/bladerf";
import { UsbPort, webUsbDevice } from "../../models/usb";
import { openContext } from "../../support/vendor-driver";

const FRAME = 7500;
const LEAD = 5 * FRAME;
const GSM_900 = { receiveHz: 890.2e6, transmitHz: 935.2e6 };

async function open(model = new BladeRfModel(), images = bladeRfImages) {
  const port = new UsbPort(model);
  const usb = webUsbDevice(port);
  const context = { ...openContext(images), pause: () => new Promise(setImmediate) };
  onTestFinished(async () => {
    await usb.close();
    expect(port.violations).toEqual([]);
  });
  return { model, port, context, device: await bladeRfDriver.open(usb, context) };
}

const problemOf = (promise) => promise.then(undefined, ({ problem }) => problem);

/** Each sample tells the count that it is for, and none is zero. */
const valuesAt = (count) => [1 + (count % 1000), -1 - (Math.floor(count / 1000) % 1000)];
const frameAt = (start) => Int16Array.from({ length: 2 * FRAME }, (_, i) => 2 * valuesAt(start + (i >> 1))[i % 2]);

/** Streams through the loopback antenna, sending frames a lead ahead for as long as `sendsUpTo` allows. */
async function stream(options, startAt = 0) {
  const rig = await open(new BladeRfModel(options));
  const { device, model } = rig;
  Object.assign(rig, { upTo: 0, gaps: [], good: 0, wrong: 0, late: 0, failures: [], next: startAt + LEAD });
  rig.sendsUpTo = Infinity;
  rig.until = async (isSo) => {
    while (!isSo() && rig.failures.length === 0) await setTimeout(1);
  };
  rig.run = (frames, end = rig.upTo + frames * FRAME) => rig.until(() => rig.upTo >= end);
  const received = (count, samples) => {
    if (rig.upTo && count !== rig.upTo) rig.gaps.push(count - rig.upTo);
    rig.upTo = count + samples.length / 2;
    for (let i = 0; i < samples.length; i += 2) {
      const [re, im] = valuesAt(count + i / 2);
      if (samples[i] === re && samples[i + 1] === im) rig.good++;
      else if (samples[i] || samples[i + 1]) rig.wrong++;
    }
    for (; rig.next < Math.min(rig.upTo + LEAD, rig.sendsUpTo); rig.next += FRAME)
      device.transmit(rig.next, frameAt(rig.next));
  };
  model.frontEnd.waitsForHost = true;
  await device.tune(GSM_900);
  await device.setTransmitter(true);
  await device.startStream({ received, late: () => rig.late++, failed: (error) => rig.failures.push(error) });
  model.frontEnd.restart(startAt);
  return rig;
}

/** Whatever has happened, the signal comes back whole and at the right counts. */
async function expectRecovery(rig) {
  await rig.run(25);
  const { good, wrong, late, upTo } = rig;
  await rig.run(4);
  expect(rig).toMatchObject({ good: good + rig.upTo - upTo, wrong, late, failures: [] });
}

describe("opening", () => {
  test("keeps an image that runs, and leaves the transmitter off at the most attenuation", async () => {
    const { device, model } = await open(new BladeRfModel({ busyPolls: 5 }), {});
    expect(device.facts).toMatchObject({ name: "bladeRF 2.0 micro xA4", samplesPerSymbol: 6 });
    expect(device.facts.versions).toMatch(/^firmware 2\.4\.0.*, FPGA 0\.15\.0$/);
    expect(model.frontEnd).toMatchObject({ sampleRate: 1_625_000, transmitterOn: false, attenuationDb: 89.75 });
  });

  test("silences a device that was left transmitting", async () => {
    const { device, model } = await open();
    await device.setTransmitter(true);
    await open(model);
    expect(model.frontEnd.transmitterOn).toBe(false);
  });

  test.for(["A4", "A5", "A9"])("loads the image for an %s, with progress", async (size) => {
    const { model, context } = await open(new BladeRfModel({ size, fpga: null }));
    const progress = context.steps.filter(([step]) => step === "Loading the FPGA").map(([, done]) => done);
    expect(model.fpga).toBe("0.15.0");
    expect(progress.length).toBeGreaterThan(10);
    expect([progress[0], progress.at(-1)]).toEqual([0, 1]);
  });

  test("replaces an image that is too old", async () => {
    expect((await open(new BladeRfModel({ fpga: "0.11.0" }))).model.fpga).toBe("0.15.0");
  });

  const supplied = (image) => () => ({ "hostedxA4.rbf": image() });
  test.for([
    ["missingImage", /hostedxA9\.rbf from https:/, { fpga: null, size: "A9" }],
    ["wrongImage", /should have 2632660/, { fpga: null }, supplied(() => bladeRfImages["hostedxA5.rbf"])],
    ["wrongImage", /did not start/, { fpga: null }, supplied(() => new Uint8Array(2_632_660))],
    ["wrongVersion", /2\.1\.0 or later/, { firmware: "2.0.0" }],
    ["wrongVersion", /0\.11\.1 or later/, { fpga: "0.11.0" }],
    ["wrongVersion", /0\.16\.0 or later/, { firmware: "2.5.0" }],
    ["wrongVersion", /2\.4\.0 or later/, { firmware: "2.3.2" }],
    ["wrongVersion", /2\.5\.0 or later/, { fpga: null }, supplied(() => bladeRfImage("A4", "0.16.0"))],
    ["failed", /did not get ready/, { busyPolls: Infinity }],
  ])("reports %s: %s", async ([kind, text, options, images = () => ({})]) => {
    const problem = await problemOf(open(new BladeRfModel(options), images()));
    expect(problem.kind).toBe(kind);
    expect(`${problem.cause} ${problem.fix}`).toMatch(text);
  });

  test("does not trust damaged calibration data", async () => {
    const damaged = (options) => {
      const model = new BladeRfModel(options);
      model.calibration[3] ^= 1;
      return model;
    };
    expect((await open(damaged())).model.state.trim).toBe(0x1ffc);
    expect((await problemOf(open(damaged({ fpga: null })))).cause).toMatch(/which FPGA/);
  });
});

describe("settings", () => {
  test("tunes to all four bands, with gains in the device's range and steps", async () => {
    const { device, model } = await open();
    for (const [receiveHz, transmitHz, gain, receiveGainDb, attenuation, attenuationDb] of [
      [824.2e6, 869.2e6, 0, 1, 0, 0],
      [914.8e6, 959.8e6, 30.4, 30, 10.3, 10.25],
      [1710.2e6, 1805.2e6, 80, 71, 100, 89.75],
      [1909.8e6, 1989.8e6, 12, 12, 6, 6],
    ]) {
      await device.setReceiveGain(gain);
      await device.setAttenuation(attenuation);
      await device.tune({ receiveHz, transmitHz });
      expect(model.frontEnd).toMatchObject({ receiveHz, transmitHz, receiveGainDb, attenuationDb });
    }
  });

  test.for(["failing", "hanging"])("reports a setting that is %s", async (how) => {
    const { device, model } = await open();
    model.transceiver[how] = "tx.frequency";
    expect((await problemOf(device.tune(GSM_900))).cause).toMatch(/transmit frequency/);
  });

  test("trims the clock around the factory's value, also after an external reference", async () => {
    const { device, model } = await open(new BladeRfModel({ trim: 8000 }));
    const trims = [];
    await device.setClock({ source: "external" });
    for (const ppm of [0, 1, -1, 50, -50]) {
      await device.setClock({ source: "internal", ppm });
      trims.push(model.state.trim);
    }
    expect(trims).toEqual([8000, 8820, 7180, 0x3ffc, 0]);
  });

  test("reports a missing reference", async () => {
    const { device } = await open(new BladeRfModel({ hasReference: false }));
    expect((await problemOf(device.setClock({ source: "external" }))).kind).toBe("noLock");
  });
});

describe("streaming", () => {
  const LONG = { firmware: "2.5.0", fpga: "0.16.0" };
  test.for([
    [1024, { speed: 3 }],
    [2048, {}],
    [4096, { speed: 3, ...LONG }],
    [8192, LONG],
  ])("sends every sample on time in messages of %i bytes, as the count passes 32 bits", async ([bytes, options]) => {
    const startAt = 2 ** 32 - 8 * FRAME;
    const rig = await stream(options, startAt);
    rig.sendsUpTo = startAt + LEAD + 8 * FRAME;
    await rig.until(() => rig.upTo > rig.sendsUpTo - 2 * FRAME);
    rig.model.frontEnd.waitsForHost = false;
    await rig.run(4);
    expect(rig).toMatchObject({ good: 8 * FRAME, wrong: 0, gaps: [], failures: [] });
    expect(rig.model).toMatchObject({ messageBytes: bytes, lateMessages: 0, lastSample: [0, 0] });
  });

  test("reports a gap as a jump, and sends nothing late after it", async () => {
    const rig = await stream();
    await rig.run(8);
    rig.model.frontEnd.pass(100_000);
    // What may have gone out late is followed by silence. How long that is depends on which transfers were in flight.
    await rig.until(() => rig.gaps.length > 0);
    const { good, upTo } = rig;
    await rig.until(() => rig.good > good + FRAME);
    expect(rig.upTo - upTo).toBeLessThan(LEAD + 3 * 100_000);
    await expectRecovery(rig);
    expect(rig.gaps).toEqual([100_000]);
    expect(rig.late).toBeGreaterThan(0);
  });

  test("gets back on time after a transfer was held up on its way", async () => {
    const rig = await stream();
    const { model } = rig;
    await rig.run(8);
    model.bulkOut = (...transfer) => {
      delete model.bulkOut;
      model.frontEnd.pass(Math.max(0, Number(transfer[1].readBigUInt64LE(4)) + 300 - model.frontEnd.now));
      return model.bulkOut(...transfer);
    };
    await expectRecovery(rig);
    expect(model.lateMessages).toBeGreaterThan(0);
    expect(rig.late).toBeGreaterThan(0);
  });

  test.for([0x81, 0x01])("clears a stall of endpoint %i", async (endpoint) => {
    const rig = await stream();
    await rig.run(8);
    rig.port.stall(endpoint);
    await expectRecovery(rig);
    expect(rig.wrong).toBe(0);
  });

  test("clears a halt once, however many transfers it has failed", async () => {
    const rig = await stream();
    rig.sendsUpTo = 0;
    const clearHalt = vi.spyOn(rig.port, "clearHalt").mockImplementation(() => undefined);
    rig.port.stall(0x01);
    for (let n = 0; n < 5; n++) rig.device.transmit((500 + n) * FRAME, frameAt(0));
    await rig.until(() => rig.late === 5);
    expect(clearHalt).toHaveBeenCalledTimes(1);
  });

  test.for([0x81, 0x01])("gives up if endpoint %i stays stalled", async (endpoint) => {
    const rig = await stream();
    rig.port.clearHalt = () => undefined;
    rig.port.stall(endpoint);
    await rig.until(() => false);
    expect(rig.failures.map(({ problem }) => problem.cause)).toEqual([expect.stringMatching(/keeps refusing/)]);
  });

  test("drops frames while too many transfers wait", async () => {
    const rig = await stream();
    rig.sendsUpTo = 0;
    const taken = Array.from({ length: 40 }, (_, n) => rig.device.transmit((50 + n) * FRAME, frameAt(0)));
    expect(taken.indexOf(false)).toBe(32);
  });

  test("switches off with zeros, radiates nothing, and comes back on time", async () => {
    const rig = await stream();
    const { device, model } = rig;
    await rig.run(8);
    await device.setTransmitter(false);
    const { radiated } = model.frontEnd;
    await rig.run(8);
    expect(model).toMatchObject({ lastSample: [0, 0], frontEnd: { radiated, transmitterOn: false } });
    await device.setTransmitter(true);
    await expectRecovery(rig);
    await device.close();
    expect(model.state).toMatchObject({ "tx.enable": 0, "tx.mute": 1, txStream: 0, rxStream: 0 });
    expect(rig).toMatchObject({ wrong: 0, failures: [] });
  });

  test("fails once when unplugged, and still closes", async () => {
    const rig = await stream();
    await rig.run(8);
    rig.port.unplug();
    await rig.until(() => false);
    await rig.device.close();
    expect(rig.failures.map(({ name }) => name)).toEqual(["NotFoundError"]);
  });
});
