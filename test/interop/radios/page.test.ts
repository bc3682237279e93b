// The page in Chromium drives each model through the real `navigator.usb`.

import { writeFileSync } from "node:fs";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { findCarrier } from "../../../gsm/bands";
import { decodeBroadcast } from "../../../gsm/layer3/layer3";
import { RADIOS } from "../../models/radios";
import { createSurroundings } from "../../models/surroundings";
import { UsbPort } from "../../models/usb";
import { launchWithUsb } from "../../support/chromium-usb";
import { grGsm } from "../../support/gr-gsm";
import { inbox } from "../../support/lab";
import { scratchFolder, serve } from "../../support/processes";

const file = scratchFolder(afterAll);

/**
 * The model's clock waits for the page, and for the machine. By the wall clock the page would take each such wait for a
 * delay of its own, and drop frames that are in time. cell.test.ts makes frames late on purpose, by the model's clock.
 */
async function stopWallClock(page) {
  const worker = page.workers().find((each) => /\/worker-[^/]*\.js$/.test(each.url()));
  await worker.evaluate(() => {
    const now = performance.now();
    performance.now = () => now;
  });
}

test.each(RADIOS)("$name is brought up step by step, and a phone registers and sends an SMS", async (radio) => {
  const surroundings = await createSurroundings({ stranger: findCarrier(200).downlinkHz * (1 - 1e-6) });
  const { phone, downlink } = surroundings;
  const port = new UsbPort(radio.create({ needsImage: true }));
  const { frontEnd } = port.model;
  surroundings.attach(frontEnd, { ...radio.truth, loopDelay: radio.truth.loopDelay + 20 });
  const bridge = await serve();
  onTestFinished(() => bridge.stop());
  const page = await (await launchWithUsb(port, new URL(bridge.url).origin)).newPage();
  page.setDefaultTimeout(120_000);
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  const press = (name) => page.getByRole("button", { name }).click();
  const shows = (text) => page.getByText(text).first().waitFor();

  await page.goto(bridge.url);
  await page.getByRole("link", { name: "Use a radio" }).click();
  await page
    .getByRole("alert")
    .getByText(/\.(rbf|bin)/)
    .first()
    .waitFor();
  const files = Object.entries(radio.images).map(([name, bytes]) => ({
    name,
    mimeType: "application/octet-stream",
    buffer: Buffer.from(bytes),
  }));
  await page.getByLabel("Images").setInputFiles(files);

  await page.getByLabel("Band").selectOption("gsm850");
  await press("Find a quiet channel");
  await stopWallClock(page);
  await press("Measure the clock");
  await shows(/ARFCN 200 lay -8\d\d Hz off/);
  // The surroundings do not follow the trim, so it is taken back.
  await page.getByLabel("ppm").fill("0");
  await page.getByLabel("ppm").blur();
  expect(frontEnd.radiated).toBe(0);

  await page.getByLabel(/I may transmit on 8\d\d\.\d MHz/).check();
  await press("Measure the TX/RX offset");
  await expect.poll(() => page.getByLabel("Samples").inputValue()).toBe("20");
  await press("Go on air");
  await shows("MHz, 40 dB below");
  surroundings.records = true;
  await expect.poll(() => phone.status.service).toBe("Registered");
  phone.sendSms("1001", "over USB");
  await expect.poll(() => inbox(phone, "sms")).toEqual(["over USB"]);
  surroundings.records = false;
  await shows("Phones reach the cell.");

  await press("Stop");
  await expect.poll(() => page.getByRole("status", { name: "Transmitter" }).count()).toBe(0);
  const { radiated, now } = frontEnd;
  await expect.poll(() => frontEnd.now).toBeGreaterThan(now + 200_000);
  expect([frontEnd.radiated, frontEnd.transmitterOn, port.violations, errors]).toEqual([radiated, false, [], []]);

  await page.reload();
  await expect.poll(() => page.getByLabel("Samples").inputValue()).toBe("20");
  expect(await page.getByLabel("I may transmit").isChecked()).toBe(false);

  writeFileSync(file("usb.cf32"), Buffer.concat(downlink.slice(0, 1300).map(({ buffer }) => Buffer.from(buffer))));
  const blocks = (await grGsm(file("usb.cf32"), "--mode", "BCCH_SDCCH4")).filter(({ type }) => type === 1);
  expect(blocks.map(({ hex }) => decodeBroadcast(Buffer.from(hex, "hex")).type)).toContain("systemInformation3");
});
