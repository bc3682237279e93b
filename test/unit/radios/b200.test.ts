import { setTimeout } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { CARRIERS } from "../../../gsm/bands";
import { b200Driver } from "../../../worklets/radio/sdr/b200/driver";
import { b200Image, b200Images, B200Model } from "../../models/b200";
import { UsbPort, webUsbDevice } from "../../models/usb";
import { openContext } from "../../support/vendor-driver";

const FRAME = 5000;
const LEAD = 5 * FRAME;
const GSM_900 = { receiveHz: 890.2e6, transmitHz: 935.2e6 };
const DCS_1800 = { receiveHz: 1782e6, transmitHz: 1877e6 };
const FIRMWARE = "usrp_b200_fw.hex";

async function open(model = new B200Model(), images = b200Images, steps = []) {
  const port = new UsbPort(model);
  const usb = webUsbDevice(port);
  const context = {
    ...openContext(images),
    progress: (...step) => steps.push(step),
    pause: () => new Promise(setImmediate),
  };
  onTestFinished(async () => {
    await usb.close();
    expect(port.violations).toEqual([]);
  });
  return { model, port, usb, device: await b200Driver.open(usb, context) };
}

const problemOf = (promise) => promise.then(undefined, ({ problem }) => problem);

/** Each sample tells the count that it is for, and none is zero. */
const valuesAt = (count) => [1 + (count % 10_000), -1 - (Math.floor(count / 10_000) % 10_000)];
const samplesAt = (start, length) =>
  Int16Array.from({ length: 2 * length }, (_, i) => 2 * valuesAt(start + (i >> 1))[i % 2]);

/** Streams through the loopback antenna, sending a lead ahead every frame that `sends` allows. */
async function stream({ startAt = 0, frame = FRAME, waitsForHost = false, ...options } = {}) {
  const rig = await open(new B200Model(options));
  const { device, model } = rig;
  Object.assign(rig, { upTo: 0, gaps: [], good: 0, wrong: 0, late: 0, failures: [], sends: () => true });
  rig.until = async (isSo) => {
    while (!isSo() && rig.failures.length === 0) await setTimeout(1);
  };
  rig.run = (frames, end = rig.upTo + frames * FRAME) => rig.until(() => rig.upTo >= end);
  /** Resolves when more has been heard than can have been on its way. */
  rig.recovers = async (good = rig.good) => {
    await rig.until(() => rig.good > good + 3 * LEAD);
    expect([rig.wrong, rig.failures]).toEqual([0, []]);
  };
  const received = (count, samples) => {
    if (rig.upTo && count !== rig.upTo) rig.gaps.push(count - rig.upTo);
    rig.upTo = count + samples.length / 2;
    for (let i = 0; i < samples.length; i += 2) {
      const [re, im] = valuesAt(count + i / 2);
      if (samples[i] === re && samples[i + 1] === im) rig.good++;
      else if (samples[i] || samples[i + 1]) rig.wrong++;
    }
    for (rig.next ??= count + LEAD; rig.next < rig.upTo + LEAD; rig.next += frame)
      if (rig.sends(rig.next) && !device.transmit(rig.next, samplesAt(rig.next, frame))) break;
  };
  model.frontEnd.restart(startAt);
  model.frontEnd.waitsForHost = waitsForHost;
  await device.tune(GSM_900);
  await device.setTransmitter(true);
  await device.startStream({ received, late: () => rig.late++, failed: (error) => rig.failures.push(error) });
  await rig.recovers();
  return rig;
}

describe("opening", () => {
  test.each([
    ["USRP B200", {}, "16.0"],
    ["USRP B210", { name: "B210", eepromId: 0x7738, eepromLayout: 1 }, "16.0"],
    ["USRP B210", { name: "B210", eepromId: 0xffff, usbId: [0x3923, 0x7814] }, "16.0"],
    ["USRP B200mini", { name: "B200mini" }, "7.0"],
    ["USRP B205mini", { name: "B205mini", speed: 3 }, "7.0"],
  ])("knows a %s, loads its image, and leaves it silent", async (name, options, version) => {
    const steps = [];
    const { device, model } = await open(new B200Model({ ...options, fpga: null }), b200Images, steps);
    expect(device.facts).toMatchObject({ name, serial: "31A2B3C", versions: `firmware 8.0, FPGA ${version}` });
    const done = steps.filter(([step]) => step === "Loading the FPGA").map(([, part]) => part);
    expect([done.length > 10, done.at(-1), done]).toEqual([true, 1, done.toSorted((a, b) => a - b)]);
    expect(model.frontEnd).toMatchObject({ transmitterOn: false, attenuationDb: 89.75, sampleRate: 13e6 / 12 });
  });

  test("loads the firmware, and opens the device that comes back", async () => {
    const [model, steps] = [new B200Model({ firmware: null }), []];
    expect(await problemOf(open(model, b200Images, steps))).toMatchObject({ kind: "restarting" });
    expect(steps.at(-1)).toEqual(["Loading the firmware", 1]);
    expect((await open(model)).device.facts.name).toBe("USRP B200");
  });

  test("loads an image only if another one runs, and needs none if one does", async () => {
    const model = new B200Model();
    const loads = [];
    for (const images of [{}, b200Images, b200Images]) {
      const { device, usb } = await open(model, images);
      await device.close();
      await usb.close();
      loads.push(model.imagesLoaded);
    }
    expect(loads).toEqual([0, 1, 1]);
  });

  const hex = b200Images[FIRMWARE].toString();
  const asFirmware = (text) => ({ [FIRMWARE]: Buffer.from(text) });
  const asImage = (bytes) => ({ "usrp_b200_fpga.bin": bytes });
  test.each([
    ["no firmware", { firmware: null }, {}, "missingImage", FIRMWARE],
    ["a wrong checksum", { firmware: null }, asFirmware(hex.replace("010203", "010204")), "wrongImage", FIRMWARE],
    ["firmware cut short", { firmware: null }, asFirmware(hex.slice(0, -13)), "wrongImage", FIRMWARE],
    ["a web page as firmware", { firmware: null }, asFirmware("<html>"), "wrongImage", FIRMWARE],
    ["old firmware", { firmware: 7 }, b200Images, "wrongVersion", "firmware 7.0"],
    ["a blank EEPROM", { eepromId: 0xffff }, b200Images, "wrongVersion", "EEPROM"],
    ["no image", { fpga: null }, {}, "missingImage", "usrp_b200_fpga.bin"],
    ["another board's image", {}, asImage(b200Image("B210")), "wrongImage", "usrp_b200_fpga.bin"],
    ["an old image", {}, asImage(b200Image("B200", 14)), "wrongVersion", "14.0"],
    ["an old image that runs", { fpga: 14 }, {}, "wrongVersion", "14.0"],
    ["a synthesizer that does not lock", { chip: { locks: false } }, {}, "failed", "lock its receive"],
  ])("explains %s", async (_, options, images, kind, words) => {
    const problem = await problemOf(open(new B200Model(options), images));
    expect(problem).toMatchObject({ kind, cause: expect.stringContaining(words) });
  });

  test("silences a device that was left transmitting", async () => {
    const { model, usb } = await stream();
    await usb.close();
    expect(model.frontEnd.transmitterOn).toBe(true);
    await open(model);
    expect([model.frontEnd.transmitterOn, model.chip.isRunning("tx", 0)]).toEqual([false, false]);
  });
});

describe("settings", () => {
  test("reaches the carriers of every band, and refuses what lies far outside", async () => {
    const { device, model } = await open();
    const isEdge = (index) => [-1, 1].some((step) => CARRIERS[index + step]?.band !== CARRIERS[index].band);
    for (const { uplinkHz, downlinkHz } of CARRIERS.filter((_, index) => index % 7 === 0 || isEdge(index))) {
      await device.tune({ receiveHz: uplinkHz, transmitHz: downlinkHz });
      expect(model.frontEnd.receiveHz).toBeCloseTo(uplinkHz, 1);
      expect(model.frontEnd.transmitHz).toBeCloseTo(downlinkHz, 1);
    }
    for (const receiveHz of [450e6, 1400e6, NaN])
      expect(await problemOf(device.tune({ ...GSM_900, receiveHz }))).toMatchObject({ kind: "noLock" });
  });

  test("changes the gain table with the band, and calibrates only after a long move", async () => {
    const { device, model } = await open();
    const after = async (tuning) => {
      model.chip.events.splice(model.chip.events.findIndex(({ name }) => name === "rxQuadrature") + 1);
      const { length } = model.chip.events;
      await device.tune(tuning);
      return [model.chip.tables.gain[30][1], ...model.chip.events.slice(length + 2).map(({ name }) => name)];
    };
    expect(await after(GSM_900)).toEqual([0x28, "rfDc"]);
    expect(await after({ ...GSM_900, receiveHz: 950e6 })).toEqual([0x28]);
    expect(await after(DCS_1800)).toEqual([0x27, "gainTable", "rfDc"]);
    expect(await after(GSM_900)).toEqual([0x28, "gainTable", "rfDc"]);
  });

  test("keeps gains within the chip's range", async () => {
    const { device, model } = await open(new B200Model({ name: "B210" }));
    for (const [wanted, receiveGainDb, attenuationDb] of [
      [-5, 0, 0],
      [64.3, 64, 64.25],
      [200, 76, 89.75],
    ]) {
      await device.setReceiveGain(wanted);
      await device.setAttenuation(wanted);
      expect(model.frontEnd).toMatchObject({ receiveGainDb, attenuationDb });
    }
  });

  test.each(["B200", "B205mini"])("a %s is trimmed by tuning, unless it has a reference", async (name) => {
    const { device, model } = await open(new B200Model({ name }));
    const offsets = async (clock) => {
      await device.setClock(clock);
      await device.tune(DCS_1800);
      return ["receiveHz", "transmitHz"].map((key) => model.frontEnd[key] - DCS_1800[key]);
    };
    const near = (...values) => values.map((hz) => expect.closeTo(hz, 1));
    expect(await offsets({ source: "internal", ppm: 1.5 })).toEqual(near(2673, 2815.5));
    expect(await offsets({ source: "external" })).toEqual(near(0, 0));
    model.hasReference = false;
    expect(await problemOf(device.setClock({ source: "external" }))).toMatchObject({ kind: "noLock" });
  });
});

describe("streaming", () => {
  test.each([
    ["across 32 bits of ticks", { startAt: Math.floor(2 ** 32 / 24) - 50_000 }],
    ["after years", { startAt: 1e14 }],
    ["in pieces that would fill their last USB packet", { frame: 2040 + 124 }],
    ["in small odd pieces, beyond the last sequence number", { frame: 301, frames: 250 }],
  ])("every sample comes back in its place %s", async (_, { frames = 5, ...options }) => {
    const rig = await stream({ ...options, waitsForHost: true });
    const missing = rig.upTo - rig.good;
    await rig.run(frames);
    expect(rig).toMatchObject({ good: rig.upTo - missing, wrong: 0, late: 0, gaps: [], failures: [] });
  });

  test("a frame that is left out does not move those after it", async () => {
    const rig = await stream();
    const [missing, skipped] = [rig.upTo - rig.good, rig.next + FRAME];
    rig.sends = (start) => start !== skipped;
    await rig.recovers();
    expect([rig.upTo - rig.good - missing, rig.late]).toEqual([FRAME, 0]);
  });

  test("reports running out of samples, and late ones, and goes on in step", async () => {
    const rig = await stream();
    rig.sends = () => false;
    await rig.until(() => rig.late > 0);
    rig.next -= 2 * LEAD;
    rig.sends = () => true;
    await rig.recovers();
    rig.late = 0;
    rig.model.frontEnd.pass(3 * LEAD);
    await rig.recovers();
    expect([rig.late > 1, rig.gaps]).toEqual([true, [3 * LEAD]]);
  });

  test("starts the receiver again after an overflow, even if the order comes late", async () => {
    const rig = await stream();
    rig.model.fpga.streams.lateOrders = 2;
    rig.model.fpga.streams.overflow();
    await rig.recovers();
    expect(rig.gaps).toHaveLength(1);

    rig.model.fpga.streams.lateOrders = Infinity;
    rig.model.fpga.streams.overflow();
    await rig.until(() => false);
    expect(rig.failures).toMatchObject([{ problem: { cause: "The USRP's receiver does not start." } }]);
  });

  test.each([0x02, 0x86, 0x04, 0x88])("clears a stall of endpoint %i", async (endpoint) => {
    const rig = await stream();
    rig.port.stall(endpoint);
    for (const dB of [10, 20, 30]) await rig.device.setAttenuation(dB);
    await rig.recovers();
    expect(rig.model.frontEnd.attenuationDb).toBe(30);
  });

  test.each([0x02, 0x86, 0x04, 0x88])("gives up on endpoint %i if it stays stalled", async (endpoint) => {
    const rig = await stream();
    rig.port.clearHalt = () => undefined;
    rig.port.stall(endpoint);
    await rig.device.setAttenuation(10).catch(() => undefined);
    await rig.until(() => false);
    expect(rig.failures).toMatchObject([{ problem: { cause: expect.stringContaining("keeps refusing") } }]);
  });

  test("gives up on a command that is never answered", async () => {
    const rig = await stream();
    rig.sends = () => false;
    // Small packets, so that the limit is soon reached.
    rig.model.fpga.radio[100] = 10;
    rig.model.fpga.command = () => undefined;
    expect((await problemOf(rig.device.setReceiveGain(10))).cause).toContain("no longer answers");
    expect(rig.failures).toHaveLength(1);
  });

  test("drops samples when the device takes no more", async () => {
    const { device, model, next } = await stream();
    model.bulkOut = () => new Promise(() => undefined);
    const taken = Array.from({ length: 30 }, (_, i) => device.transmit(next + i * FRAME, samplesAt(0, FRAME)));
    expect([taken[10], taken[29]]).toEqual([true, false]);
  });

  test("the amplifier is off for every retuning and calibration, and the count goes on", async () => {
    const rig = await stream();
    const { chip, fpga } = rig.model;
    const amplifier = [];
    chip.events.push = () => amplifier.push([12, 13, 14, 15].some((state) => fpga.radio[state] & 0x80));
    await rig.device.tune(DCS_1800);
    await rig.recovers();
    expect([amplifier, rig.gaps]).toEqual([Array(6).fill(false), []]);
  });

  test("switching off ends with zeros, and nothing more is radiated", async () => {
    const rig = await stream();
    const { frontEnd, fpga, chip } = rig.model;
    await rig.device.setTransmitter(false);
    const { radiated } = frontEnd;
    await rig.run(10);
    expect([frontEnd.radiated, fpga.streams.lastSample, chip.isRunning("tx", 0)]).toEqual([radiated, [0, 0], false]);
    await rig.device.setTransmitter(true);
    await rig.recovers();
    await rig.device.close();
    expect([frontEnd.transmitterOn, chip.isRunning("tx", 0), rig.late, rig.failures]).toEqual([false, false, 0, []]);
  });

  test("closing while it is being switched on leaves it off", async () => {
    const { device, model } = await open();
    await device.tune(GSM_900);
    let closed;
    model.chip.events.push = () => (closed ??= Promise.resolve().then(() => device.close()));
    await device.setTransmitter(true);
    await closed;
    expect([model.fpga.radio[15] & 0x80, model.chip.isRunning("tx", 0)]).toEqual([0, false]);
  });

  test("unplugging is reported once, and closing then succeeds", async () => {
    const rig = await stream();
    rig.port.unplug();
    await rig.until(() => false);
    await rig.device.close();
    expect(rig.failures).toMatchObject([{ name: "NotFoundError" }]);
  });
});
