// Debian's UHD vouches for the model, and our driver must do to the model what UHD does.

import { writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { b200Driver } from "../../../worklets/radio/sdr/b200/driver";
import { b200Images, B200Model } from "../../models/b200";
import { hex } from "../../models/b200-ad9361";
import { loopback } from "../../models/front-end";
import { UsbPort, webUsbDevice } from "../../models/usb";
import { lines, output, scratchFolder } from "../../support/processes";
import { hearOwnSamples, openContext, runOnModel } from "../../support/vendor-driver";

const DELAY = 37;
const MARKER_AT = 100_003;
const MARKER = Array.from({ length: 2500 }, (_, i) => [30 * (1 + (i % 1000)), -2 * (1 + (i % 7))]);
const ECHO = MARKER.map(([i, q], index) => `${MARKER_AT + DELAY + index} ${i / 2} ${q / 2}`);

/** A model whose clock starts when the marker has come, and which notes its state at that moment. */
function bench(options) {
  const model = new B200Model(options);
  const { frontEnd, chip } = model;
  const [read, write] = [frontEnd.read.bind(frontEnd), frontEnd.write.bind(frontEnd)];
  const seen = {};
  frontEnd.antenna = loopback(DELAY);
  frontEnd.write = (count, samples) => {
    seen.upTo = count + samples.length / 2;
    return write(count, samples);
  };
  frontEnd.read = async (count, signal) => {
    while (!(seen.upTo >= MARKER_AT + MARKER.length)) await setTimeout(1, null, { signal });
    if (!seen.state) {
      const { sampleRate, receiveHz, transmitHz, receiveGainDb, attenuationDb } = frontEnd;
      seen.radio = { sampleRate, receiveHz, transmitHz, gainDb: receiveGainDb, attenuationDb };
      Object.assign(seen, structuredClone({ state: model.state, tables: chip.tables, events: chip.events }));
    }
    return read(count, signal);
  };
  return { port: new UsbPort(model), seen };
}

async function runVendor(options, { receiveHz, transmitHz, gainDb, attenuationDb, source }) {
  const { port, seen } = bench(options);
  const file = scratchFolder(onTestFinished);
  for (const [name, bytes] of Object.entries(b200Images)) writeFileSync(file(name), bytes);
  await output("gcc", ["-O2", "-o", file("duplex"), "test/peers/uhd/duplex.c", "-luhd", "-lm"]);
  const args = [receiveHz, transmitHz, gainDb, attenuationDb, source].map(String);
  const { status, stdout, stderr } = await runOnModel(port, file("duplex"), args, { UHD_IMAGES_DIR: file() });
  expect(port.violations).toEqual([]);
  expect(status, stderr).toBe(0);
  return { ...seen, heard: lines(stdout) };
}

async function runOurs(options, { receiveHz, transmitHz, gainDb, attenuationDb, source }) {
  const { port, seen } = bench(options);
  if (options.firmware === null)
    await expect(b200Driver.open(webUsbDevice(port), openContext(b200Images))).rejects.toThrow("starting its firmware");
  const usb = webUsbDevice(port);
  const device = await b200Driver.open(usb, openContext(b200Images));
  await device.setClock({ source, ppm: 0 });
  await device.tune({ receiveHz, transmitHz });
  await device.setReceiveGain(gainDb);
  const heard = await hearOwnSamples(device, MARKER_AT + 8000, async () => {
    await device.setAttenuation(attenuationDb);
    device.transmit(MARKER_AT, Int16Array.from([...MARKER.flat(), ...Array(40_000).fill(0)]));
  });
  await device.close();
  await usb.close();
  expect(port.violations).toEqual([]);
  return { ...seen, heard };
}

const span = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
const chipRegisters = (addresses) => addresses.map((address) => `chip ${hex(address)}`);
const radioRegisters = (numbers) => numbers.map((number) => `radio ${number}`);
const SYNTHESIZER_TABLE = [0x238, 0x239, 0x23a, 0x23b, 0x23e, 0x23f, 0x240, 0x242, 0x251];

/** Registers that only UHD writes. */
const LEFT_AT_RESET = [
  // It tests the registers and the data port by loopback.
  ...radioRegisters([21, 22]),
  ...chipRegisters([0x3f5]),
  // It sets the time to zero, which the FPGA's reset has just done.
  ...radioRegisters(span(128, 130)),
  // It switches off reports for flow control, and makes the header's pins inputs. Both are so after a reset.
  ...radioRegisters([66, 67, ...span(200, 205)]),
];

/** Where we differ from UHD on purpose, and the value that we must have. */
function intendedState({ state }, rows) {
  return {
    // Side B of a B210 is not used, and stays as after reset, with its amplifier off.
    ...Object.fromEntries(Object.keys(state).flatMap((key) => (key.startsWith("second") ? [[key, undefined]] : []))),
    ...Object.fromEntries(LEFT_AT_RESET.map((key) => [key, undefined])),
    // While nothing is sent, TX/RX is switched away from the amplifier, as later releases of UHD do too.
    "radio 12": 0x48,
    "radio 13": 0x4c,
    // We start the receiver at a whole sample count, and UHD at once.
    "radio 96": state["radio 96"] - 2 ** 31,
    "radio 98": 24 * 10_833,
    // The synthesizers' loops are set by Analog Devices' present table, and UHD has another.
    ...Object.fromEntries(
      rows.flatMap(([level, varactor, bias, slope, offset, reference, pump, c2, c1, r1, c3, r3], direction) => {
        const oscillator = [8 * offset, 0xc0 + varactor, 0x40 + level, 0x80 + pump];
        const values = [...oscillator, 16 * c2 + c1, 16 * r1 + c3, r3, 8 * slope + bias, reference];
        const keys = chipRegisters(SYNTHESIZER_TABLE.map((address) => address + 0x40 * direction));
        return keys.map((key, i) => [key, values[i]]);
      }),
    ),
  };
}

/**
 * Each of these must last have been done before the next. UHD does most of them several times: it starts at another
 * rate, and at 100 MHz, where it also calibrates baseband DC and the receiver's quadrature. We do those two at 900 MHz.
 */
const ORDERS = [
  ["basebandPll", "txFirTable", "rxFirTable", "rxChargePump", "txChargePump", "mixerTable", "rxFilter", "txFilter"],
  ["txFilter", "adc", "basebandDc", "rxQuadrature", "rxTune", "rfDc", "txQuadratureA", "txQuadratureB"],
  ["gainTable", "rfDc"],
  ["txTune", "txQuadratureA"],
];

const TRANSMIT_QUADRATURE = [...span(0x002, 0x005), ...span(0x0a0, 0x0ae), 0x169, ...span(0x271, 0x275)];
/** The registers that must already be set when a calibration starts. */
const INPUTS = {
  basebandPll: [0x009, ...span(0x041, 0x04b), 0x04e, 0x2a6, 0x2a8, 0x3df],
  rxChargePump: [0x013, 0x014, 0x015, 0x243, 0x246, 0x248, 0x249, 0x261, 0x2ab, 0x2ac],
  txChargePump: [0x283, 0x286, 0x288, 0x289, 0x2a1],
  rxTune: [0x004, ...span(0x231, 0x235), 0x245, 0x250],
  txTune: [0x004, ...span(0x271, 0x275), 0x285, 0x290],
  rxFilter: [0x003, 0x00a, 0x1c0, 0x1d5, 0x1e2, 0x1e3, ...span(0x1f8, 0x1fc)],
  txFilter: [0x002, 0x0ca, 0x0d6, 0x0d7],
  basebandDc: [0x003, 0x18b, ...span(0x190, 0x194), ...span(0x1db, 0x1df), ...span(0x200, 0x227)],
  rfDc: [0x003, 0x004, ...span(0x0fa, 0x0fe), ...span(0x185, 0x18b), ...span(0x231, 0x235)],
  rxQuadrature: [0x002, 0x003, 0x057, ...span(0x168, 0x16e), 0x18b],
  txQuadratureA: [...TRANSMIT_QUADRATURE, ...span(0x073, 0x076)],
  txQuadratureB: [...TRANSMIT_QUADRATURE, ...span(0x073, 0x076)],
};

function orderOf(names, { events }) {
  const last = (name) => events.findLastIndex((event) => event.name === name);
  return names.filter((name) => last(name) >= 0).sort((a, b) => last(a) - last(b));
}

function inputsOf(name, { events }) {
  const { registers } = events.findLast((event) => event.name === name);
  return Object.fromEntries(INPUTS[name].map((address) => [hex(address), registers[hex(address)]]));
}

/** Of a filter that runs at 52 MHz, with the delay of 63 taps taken out: [in phase, in quadrature]. */
function response(table, hz) {
  const taps = table.map((bytes) => Buffer.from(bytes).readInt16LE() / 65536);
  return [Math.cos, Math.sin].map((wave) =>
    taps.reduce((sum, tap, i) => sum + tap * wave((2 * Math.PI * hz * (i - 63)) / 52e6), 0),
  );
}

/** From Analog Devices' table for FDD at 80 MHz, by the lowest frequency of the oscillator in MHz. */
const ROWS = {
  6597: [8, 2, 7, 2, 13, 13, 15, 15, 6, 13, 5, 14],
  6918: [9, 2, 7, 3, 14, 13, 14, 15, 6, 13, 5, 14],
  7061: [10, 2, 7, 3, 14, 13, 15, 15, 6, 13, 5, 14],
  7459: [10, 1, 7, 2, 12, 12, 17, 15, 6, 13, 5, 14],
  7638: [10, 1, 7, 2, 12, 12, 16, 15, 6, 13, 5, 14],
  7934: [11, 1, 7, 2, 12, 12, 15, 15, 6, 13, 5, 14],
};

test.for([
  ["a B200 on GSM 900, from power-up", { firmware: null }, [890.2e6, 935.2e6, 40, 20, "internal"], [7061, 7459]],
  [
    "a B210 on DCS 1800, at High Speed and on a reference",
    { name: "B210", speed: 3, chip: { filter: [2, 1, 25], tone: 1 } },
    [1782e6, 1877e6, 76, 3.25, "external"],
    [7061, 7459],
  ],
  [
    "a B205mini on PCS 1900, on a reference",
    { name: "B205mini", eepromLayout: 1, chip: { filter: [1, 2, 3] } },
    [1909.8e6, 1989.8e6, 0, 70.5, "external"],
    [7638, 7934],
  ],
  [
    "an early B200 of NI on GSM 850",
    { revision: 4, usbId: [0x3923, 0x7813], fpga: null, chip: { filter: [1, 4, 17] } },
    [824.8e6, 869.8e6, 25, 0, "internal"],
    [6597, 6918],
  ],
])("does what UHD does: %s", async ([, options, [receiveHz, transmitHz, gainDb, attenuationDb, source], rows]) => {
  const settings = { receiveHz, transmitHz, gainDb, attenuationDb, source };
  const vendor = await runVendor(options, settings);
  expect(vendor.heard).toEqual(ECHO);
  const [receive, transmit] = [receiveHz, transmitHz].map((hz) => expect.closeTo(hz, 1));
  const wanted = { sampleRate: 13e6 / 12, receiveHz: receive, transmitHz: transmit, gainDb, attenuationDb };
  expect(vendor.radio).toEqual(wanted);
  const ours = await runOurs(options, settings);
  expect(ours.heard).toEqual(ECHO);
  expect(ours.radio).toEqual(vendor.radio);

  const intended = intendedState(
    vendor,
    rows.map((mhz) => ROWS[mhz]),
  );
  expect(ours.state).toEqual({ ...vendor.state, ...intended });
  expect([ours.tables.gain, ours.tables.mixer]).toEqual([vendor.tables.gain, vendor.tables.mixer]);
  for (const names of ORDERS) expect([orderOf(names, vendor), orderOf(names, ours)]).toEqual([names, names]);
  for (const name of Object.keys(INPUTS)) expect(inputsOf(name, ours), name).toEqual(inputsOf(name, vendor));

  // The programmable filters are of our own design. They have the gain and delay of UHD's, and stop what it stops.
  for (const name of ["txFir", "rxFir"]) {
    expect(ours.tables[name]).toHaveLength(vendor.tables[name].length);
    for (const mhz of [...span(0, 11), ...span(15, 26)]) {
      const expected = response(vendor.tables[name], 1e6 * mhz).map((part) => expect.closeTo(part, 3));
      expect(response(ours.tables[name], 1e6 * mhz), `${name} at ${mhz} MHz`).toEqual(expected);
    }
  }
});
