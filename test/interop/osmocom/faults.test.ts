// The page, the bridge and the BSC each go away and come back, and nobody helps.

import { chromium } from "@playwright/test";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { BSC_CONSOLE, startCore, vty } from "../../support/osmocom";
import { connectCall, openView, registered } from "../../support/page";
import { Background, scratchFolder, serve, WEBBTS } from "../../support/processes";
import { closedPort } from "../../support/tcp";

const file = scratchFolder(afterAll);

test("the cell returns after the BSC restarts in a call, the bridge restarts, and the page reloads", async () => {
  let core = await startCore(file);
  const flags = ["--bsc", "127.0.0.1", "--port", String(await closedPort())];
  let bridge = await serve(...flags);
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
  onTestFinished(() => Promise.all([browser.close(), bridge.stop(), core.stop()]));
  const page = await browser.newPage();
  await page.goto(bridge.url);

  const says = (pattern) =>
    expect.poll(() => page.getByRole("alert").allInnerTexts()).toEqual([expect.stringMatching(pattern)]);
  async function returns() {
    await expect.poll(() => page.getByRole("alert").count()).toBe(0);
    await expect.poll(() => vty(BSC_CONSOLE, "show trx 0")).toMatch(/RSL State: connected/);
    await expect.poll(() => registered(page).count()).toBe(2);
    await expect.poll(() => page.getByRole("button", { name: "LAPDm: Idle" }).count()).toBe(1);
  }

  await expect.poll(() => registered(page).count()).toBe(2);
  await connectCall(expect, page);
  await core.stop();
  await says(/The BSC at 127.0.0.1/);
  core = await startCore(file);
  await returns();

  await bridge.stop();
  await says(/bridge/);
  bridge = await serve(...flags);
  await returns();
  await openView(page, "Trace");
  await page.getByLabel("Search").fill("bridge");
  await page.getByRole("listbox").getByText("keeps retrying").first().waitFor();

  await page.goto(bridge.url);
  await page.reload();
  await returns();
});

test("a lab whose whole process is stopped for 5 s keeps its links, and says that it fell behind", async () => {
  const core = await startCore(file);
  const lab = new Background(process.execPath, [WEBBTS, "run", "--bsc", "127.0.0.1", "--phones", "1"]);
  onTestFinished(() => Promise.all([lab.stop(), core.stop()]));
  await lab.prints(/On the virtual air/);
  await lab.suspend(5000);
  await lab.prints(/fell behind/);
  await lab.prints(/Phone 1: The network accepted it/);
  expect(lab.printed.match(/On the virtual air|keeps retrying/g)).toEqual(["On the virtual air"]);
});
