import { expect } from "@playwright/test";
import { chromiumPath } from "../../scripts/chromium.js";
import { registered } from "../support/page";
import { test } from "./fixtures";

// Chromium's fake microphone beeps twice a second.
test.use({ launchOptions: { executablePath: chromiumPath(), args: ["--use-fake-device-for-media-stream"] } });

const phone = (page, number) => page.getByRole("article", { name: `Phone ${number}` });
const button = (card, name) => card.getByRole("button", { name, exact: true });

function level(card, name) {
  const read = () => card.getByRole("meter", { name }).evaluate((meter) => meter.value);
  return expect.poll(read, { intervals: [50] });
}

test("a phone's microphone is heard over the air, and without permission the test sound is", async ({
  page,
  context,
  openLab,
}) => {
  await page.addInitScript(() => {
    const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
    navigator.mediaDevices.getUserMedia = async (wanted) => {
      const stream = await open(wanted);
      [globalThis.microphone] = stream.getTracks();
      return stream;
    };
  });
  await context.grantPermissions([]);
  await openLab();
  await expect(registered(page)).toHaveCount(2);
  const [first, second] = [phone(page, 1), phone(page, 2)];
  for (const card of [first, second]) {
    await card.getByLabel("Number").fill("600");
    await button(card, "Call").click();
  }

  await button(second, "Listen and talk").click();
  await expect(second).toContainText("The microphone is not allowed, so it sends a test sound.");
  await level(second, "Speaker").toBeGreaterThan(-25);

  await context.grantPermissions(["microphone"]);
  await button(first, "Listen and talk").press("Enter");
  await expect(button(second, "Listen and talk")).toHaveAttribute("aria-pressed", "false");
  await level(first, "Mic").toBeGreaterThan(-40);

  // The test sound never pauses for more than a second, so only the microphone can keep the echo quiet for longer.
  await page.evaluate(() => (globalThis.microphone.enabled = false));
  const intact = async () => Number(/(\d+) intact/.exec(await first.innerText())[1]);
  const speaker = () => first.getByRole("meter", { name: "Speaker" }).evaluate((meter) => meter.value);
  let lastLoud = await intact();
  const quietFrames = async () => {
    if ((await speaker()) > -50) lastLoud = await intact();
    return (await intact()) - lastLoud;
  };
  await expect.poll(quietFrames, { intervals: [50] }).toBeGreaterThan(90);
  await page.evaluate(() => (globalThis.microphone.enabled = true));
  await level(first, "Speaker").toBeGreaterThan(-40);

  await button(first, "Hang up").click();
  await expect.poll(() => page.evaluate(() => globalThis.microphone.readyState)).toBe("ended");
});
