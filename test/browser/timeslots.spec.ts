import { writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { hurry, openView, registered } from "../support/page";
import { scratchFolder } from "../support/processes";
import { test } from "./fixtures";

const file = scratchFolder((cleanUp) => test.afterAll(cleanUp));
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const row = (page, name) => page.getByRole("img", { name });
const detail = (page) => page.getByRole("region", { name: "Timeslot", exact: true });

test("a dynamic timeslot is a PDCH except while a call needs it", async ({ page, openLab }) => {
  const timeslots = ["ccchSdcch4", "osmocomDynamic", ...Array(6).fill("pdch")];
  writeFileSync(file("lab.json"), JSON.stringify({ timeslots }));
  await openLab("--config", file("lab.json"), "--phones", "1");
  await hurry(page);
  await expect(registered(page)).toHaveCount(1);
  await press(page, "Call");
  await expect(page.getByRole("region", { name: "Timeslots" })).toContainText("TCH/F (dynamic)");
  await expect(row(page, "Timeslot 1, downlink").locator('.lit[data-channel="tch"]').first()).toBeVisible();

  await press(page, "Hang up");
  await openView(page, "TDMA");
  await expect(page.getByRole("button", { name: /^1/ })).toContainText(/PDCH \(dynamic\)\s*52-multiframe/);
  await expect(row(page, "Timeslot 1, uplink").locator('[data-channel="pdtch"]')).toHaveCount(48);
  await row(page, "Timeslot 1, uplink").locator('[data-channel="ptcch"]').first().hover();
  await expect(detail(page)).toContainText(/Dummy burst.*Access burst/s);
});

test("TDMA and Air know which carrier a hopping burst is on", async ({ page, openLab }) => {
  await openLab("--carriers", "2", "--hopping", "--phones", "1");
  await hurry(page);
  await expect(registered(page)).toHaveCount(1);
  await press(page, "Call");
  await openView(page, "TDMA");
  await press(page, "TRX 1 ●");
  await row(page, "Timeslot 0, downlink").locator('[data-channel="idle"]').first().hover();
  await expect(detail(page)).toContainText("had the BTS sent one");

  await openView(page, "Air");
  await page.getByLabel("What the mast hears").check();
  await expect(page.locator("[data-burst]")).toContainText(/TCH.*timeslot 2: .*dBm, C\/I/s);
});
