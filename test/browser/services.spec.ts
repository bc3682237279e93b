import { expect } from "@playwright/test";
import { driveAndVanish, exchangeMessages, hurry, registered, talkAndHangUp } from "../support/page";
import { test } from "./fixtures";

test("a broadcast and an SMS arrive, and a call carries speech and clears", async ({ page, openLab }) => {
  await openLab();
  await hurry(page);
  await exchangeMessages(expect, page, async (text) => {
    await page.getByLabel("Cell broadcast").fill(text);
    await page.getByRole("button", { name: "Broadcast" }).click();
  });
  await talkAndHangUp(expect, page);

  const first = page.getByRole("article").first();
  await first.getByLabel("Number").fill("one");
  await first.getByRole("button", { name: "Call" }).click();
  await expect(first.getByRole("alert")).toContainText("A number is");
});

test("a phone in a call drives to the second cell, and then vanishes", async ({ page, openLab }) => {
  await openLab("--cells", "2");
  await hurry(page);
  await expect(registered(page)).toHaveCount(2);
  await driveAndVanish(expect, page);
});
