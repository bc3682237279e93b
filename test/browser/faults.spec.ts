import { expect } from "@playwright/test";
import { hurry, registered } from "../support/page";
import { test } from "./fixtures";

const card = (page, number) => page.getByRole("article", { name: `Phone ${number}` });
const press = (within, name) => within.getByRole("button", { name, exact: true }).click();
const intact = async (page) => Number(/(\d+) intact/.exec(await card(page, 1).innerText())?.[1] ?? 0);

async function expectSpeech(page) {
  const before = await intact(page);
  await expect.poll(() => intact(page)).toBeGreaterThan(before + 40);
  await expect(card(page, 1)).toContainText(/ 0 damaged.*In a call/s);
}

test("a call outlasts a blocked main thread, a hidden tab and a frozen one", async ({ page, openLab }) => {
  await openLab();
  await hurry(page);
  await expect(registered(page)).toHaveCount(2);
  await press(card(page, 1), "Call");
  await press(card(page, 2), "Answer");
  await page.getByLabel("Speed of time").selectOption("Real time");
  await expectSpeech(page);

  await page.evaluate(() => {
    for (const end = performance.now() + 2000; performance.now() < end;);
  });
  await expectSpeech(page);

  // A hidden tab gets no animation frames, and its timers fire once a second at best.
  const before = await intact(page);
  await page.evaluate(async () => {
    const { requestAnimationFrame, setTimeout } = globalThis;
    const held = [];
    globalThis.requestAnimationFrame = globalThis.setTimeout = (callback) => held.push(callback);
    await new Promise((resolve) => setTimeout(resolve, 3000));
    Object.assign(globalThis, { requestAnimationFrame, setTimeout });
    await new Promise((resolve) => requestAnimationFrame((now) => resolve(held.forEach((callback) => callback(now)))));
    document.querySelector("[aria-label=Time] button").click();
  });
  expect(await intact(page)).toBeGreaterThan(before);
  await press(page, "Run");

  const tab = await page.context().newCDPSession(page);
  await tab.send("Page.setWebLifecycleState", { state: "frozen" });
  await new Promise((resolve) => setTimeout(resolve, 2000));
  await tab.send("Page.setWebLifecycleState", { state: "active" });
  await expectSpeech(page);
});

test.describe(() => {
  test.use({ expectedError: /out of order/ });

  test("a lab whose worker crashes starts afresh and says why, but not for ever", async ({ page, openLab }) => {
    const crash = async () => {
      await expect(page.getByText("On the virtual air")).toBeVisible();
      await page
        .workers()
        .at(-1)
        .evaluate(() => void setTimeout(() => reportError(new Error("out of order"))));
    };
    await openLab("--phones", "1");
    await crash();
    await expect(page.getByRole("alert")).toContainText(/The lab crashed, and was started afresh.*worker stopped/s);
    await hurry(page);
    await expect(registered(page)).toHaveCount(1);
    await page.evaluate(() => (performance.now = () => 0));
    await crash();
    await expect(page.getByRole("alert")).toContainText("The lab is not running.");
  });
});
