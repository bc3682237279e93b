import { setTimeout } from "node:timers/promises";
import { expect } from "@playwright/test";
import { openBareTab } from "../support/bare-tab";
import { hurry, registered } from "../support/page";
import { serve } from "../support/processes";
import { test } from "./fixtures";

test("a call outlasts a blocked main thread, a stopped browser, a hidden tab and a frozen one", async () => {
  const bridge = await serve("--phones", "1");
  const tab = await openBareTab(bridge.url);
  // A hidden tab is not repainted, but Pause and Run bring its text up to date.
  const card = async () => {
    for (let press = 0; press < 2; press++) await tab.evaluate(() => document.querySelector(".run").click());
    return (await tab.evaluate(() => document.querySelector("article").textContent)) ?? "";
  };
  const intact = async () => Number(/(\d+) intact/.exec(await card())?.[1] ?? 0);
  const expectSpeech = async () => {
    const before = await intact();
    await expect.poll(intact, { intervals: [300] }).toBeGreaterThan(before + 30);
    expect(await card()).toMatch(/ 0 damaged.*In a call/s);
  };

  try {
    // While the tab is still navigating, it refuses to evaluate anything.
    await expect(async () =>
      expect(await tab.evaluate(() => document.querySelector("article").textContent)).toMatch("Registered"),
    ).toPass();
    await tab.evaluate(() => document.querySelector("article form").requestSubmit());
    await expectSpeech();

    await tab.evaluate(() => {
      for (const end = performance.now() + 2000; performance.now() < end;);
    });
    await expectSpeech();

    await tab.browser.suspend(5000);
    await expectSpeech();

    await tab.hide();
    await expect.poll(() => tab.evaluate(() => document.visibilityState)).toBe("hidden");
    await expectSpeech();

    await tab.evaluate(() => document.addEventListener("resume", () => (document.title = "Thawed")));
    await tab.setState("frozen");
    await setTimeout(2000);
    await tab.setState("active");
    await expect.poll(() => tab.evaluate(() => document.title)).toBe("Thawed");
    await tab.show();
    await expectSpeech();
  } finally {
    await Promise.all([tab.close(), bridge.stop()]);
  }
});

test("the lab runs where site data is blocked", async ({ page, openLab }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("Access is denied", "SecurityError");
    };
    for (const name of ["localStorage", "sessionStorage"]) Object.defineProperty(globalThis, name, { get });
  });
  await openLab("--phones", "0");
  await expect(page.getByText("On the virtual air")).toBeVisible();
});

test.describe(() => {
  test.use({ expectedError: /out of order|worker stopped/, expectedCrashes: 2 });

  test("a lab whose worker crashes starts afresh and says why, but not for ever", async ({ page, openLab }) => {
    const crash = async () => {
      await expect(page.getByText("On the virtual air")).toBeVisible();
      await page
        .workers()
        .at(-1)
        .evaluate(() => void globalThis.setTimeout(() => reportError(new Error("out of order"))));
    };
    await openLab("--phones", "1");
    await crash();
    await expect(page.getByRole("alert")).toContainText(/The lab failed, and was started afresh.*worker stopped/s);
    await hurry(page);
    await expect(registered(page)).toHaveCount(1);
    await page.evaluate(() => (performance.now = () => 0));
    await crash();
    await expect(page.getByRole("alert")).toContainText("The lab is not running.");
  });
});
