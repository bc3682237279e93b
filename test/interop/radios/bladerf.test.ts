// Debian's libbladeRF vouches for the model, and our driver must do to the model what libbladeRF does.

import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { bladeRfDriver } from "../../../worklets/radio/sdr/bladerf/driver";
import { bladeRfImages, BladeRfModel } from "../../models/bladerf";
import { loopback } from "../../models/front-end";
import { UsbPort, webUsbDevice } from "../../models/usb";
import { launchWithUsb } from "../../support/chromium-usb";
import { lines, output, scratchFolder } from "../../support/processes";
import { hearOwnSamples, openContext, runOnModel } from "../../support/vendor-driver";

const DELAY = 37;
const MARKER_AT = 100_003;
const MARKER = Array.from({ length: 1500 }, (_, i) => [2 * (1 + (i % 1000)), -2 * (1 + (i % 7))]);
const ECHO = MARKER.map(([i, q], index) => `${MARKER_AT + DELAY + index} ${i / 2} ${q / 2}`);

/** A model whose clock starts when the marker has come, and which notes its state at that moment. */
function bench(options) {
  const model = new BladeRfModel(options);
  const { frontEnd } = model;
  const [read, write] = [frontEnd.read.bind(frontEnd), frontEnd.write.bind(frontEnd)];
  const seen = {};
  frontEnd.antenna = loopback(DELAY);
  frontEnd.write = (count, samples) => {
    seen.state ??= model.state;
    seen.writes ??= [...model.writes];
    seen.upTo = count + samples.length / 2;
    return write(count, samples);
  };
  frontEnd.read = async (count, signal) => {
    while (!(seen.upTo >= MARKER_AT + MARKER.length)) await setTimeout(1, null, { signal });
    return read(count, signal);
  };
  return { port: new UsbPort(model), seen };
}

async function runVendor(options, { receiveHz, transmitHz, gainDb, attenuationDb, source }) {
  const { port, seen } = bench(options);
  const file = scratchFolder(onTestFinished);
  writeFileSync(file("hostedxA4.rbf"), bladeRfImages["hostedxA4.rbf"]);
  await output("gcc", ["-O2", "-o", file("duplex"), "test/peers/libbladerf/duplex.c", "-lbladeRF"]);
  const args = [receiveHz, transmitHz, gainDb, attenuationDb, source].map(String);
  const environment = { BLADERF_DEFAULT_TUNING_MODE: "fpga", BLADERF_SEARCH_DIR: file() };
  const { status, stdout, stderr } = await runOnModel(port, file("duplex"), args, environment);
  expect(port.violations).toEqual([]);
  expect(status, stderr).toBe(0);
  return { ...seen, heard: lines(stdout) };
}

async function runOurs(options, { receiveHz, transmitHz, gainDb, attenuationDb, source }) {
  const { port, seen } = bench(options);
  const usb = webUsbDevice(port);
  const device = await bladeRfDriver.open(usb, openContext(bladeRfImages));
  await device.setClock({ source, ppm: 0 });
  await device.tune({ receiveHz, transmitHz });
  await device.setReceiveGain(gainDb);
  await device.setAttenuation(attenuationDb);
  const heard = await hearOwnSamples(device, MARKER_AT + 8000, () =>
    device.transmit(MARKER_AT, Int16Array.from([...MARKER.flat(), ...Array(2000).fill(0)])),
  );
  await device.close();
  await usb.close();
  expect(port.violations).toEqual([]);
  return { ...seen, heard };
}

/** Each of these must have its last value before the next gets its own. */
const ORDERS = [
  ["chip.state", "rx.fir", "tx.fir", "rx.rate", "rx.bandwidth", "rx.frequency", "rx.gain", "rx.enable", "rxStream"],
  ["tx.fir", "tx.rate", "tx.bandwidth", "tx.frequency", "tx.gain", "tx.mute", "tx.enable", "txStream"],
  ["rx.gainMode", "rx.gain", "configuration", "rxStream", "txStream"],
];

function orderOf(names, { writes }) {
  const last = (name) => writes.findLastIndex(([written]) => written === name);
  return names.filter((name) => last(name) >= 0).sort((a, b) => last(a) - last(b));
}

test.for([
  ["GSM 900 at SuperSpeed, loading the FPGA", { fpga: null }, [890.2e6, 935.2e6, 40, 20, "internal"]],
  ["DCS 1800 at High Speed, on a reference", { speed: 3 }, [1782e6, 1877e6, 71, 3, "external"]],
])("does what libbladeRF does: %s", async ([, options, [receiveHz, transmitHz, gainDb, attenuationDb, source]]) => {
  const settings = { receiveHz, transmitHz, gainDb, attenuationDb, source };
  const vendor = await runVendor(options, settings);
  expect(vendor.heard).toEqual(ECHO);
  const ours = await runOurs(options, settings);
  expect(ours.heard).toEqual(ECHO);

  const intended = {
    // We never read the supply's voltage or current.
    powerMonitor: 0,
    // libbladeRF sets up the reference PLL at once, and we when it is first enabled.
    ...(source === "internal" && { pll0: 0, pll1: 0, pll2: 0 }),
  };
  expect(ours.state).toEqual({ ...vendor.state, ...intended });
  for (const names of ORDERS) expect([orderOf(names, vendor), orderOf(names, ours)]).toEqual([names, names]);
});

test("Chromium's navigator.usb reaches the model", async () => {
  const server = createServer((_, response) => response.end("<title>USB</title>")).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  const port = new UsbPort(new BladeRfModel());
  const page = await (await launchWithUsb(port, origin)).newPage();
  await page.goto(origin);

  const found = await page.evaluate(async () => {
    const [usb] = await navigator.usb.getDevices();
    await usb.open();
    await usb.claimInterface(0);
    const setup = { requestType: "standard", recipient: "device", request: 6, value: 0x304, index: 0x409 };
    const text = (await usb.controlTransferIn(setup, 255)).data.buffer.slice(2);
    await usb.selectAlternateInterface(0, 1);
    const packet = Uint8Array.of(0x4e, 0x81, 0x0d, 0xff, ...Array(12).fill(0));
    const sent = usb.transferOut(2, packet);
    // The driver relies on this having been copied already.
    packet.fill(0);
    await sent;
    const fpgaMinor = (await usb.transferIn(2, 16)).data.getUint8(3);
    return { name: usb.productName, firmware: new TextDecoder("utf-16le").decode(text), fpgaMinor };
  });
  expect(found).toEqual({ name: "bladeRF 2.0", firmware: "2.4.0-git-00000000", fpgaMinor: 15 });
  expect(port.violations).toEqual([]);
});
