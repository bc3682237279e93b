import { expect } from "@playwright/test";
import { registered } from "../support/page";
import { closedPort, listen, rejectUnitId } from "../support/tcp";
import { test } from "./fixtures";

test("the page shows the links, the objects, the timeslots and a decoded trace", async ({ page, openLab }) => {
  const complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  await openLab("--phones", "3");
  await expect(registered(page)).toHaveCount(3);

  const abis = page.getByRole("region", { name: "A-bis" });
  await expect(abis.getByText("Up", { exact: true })).toHaveCount(2);
  await expect(abis.getByText("Enabled", { exact: true })).toHaveCount(4);
  await expect(abis).toContainText("8 of 8");
  await expect(
    page.getByRole("img", { name: "Timeslot 0, downlink" }).locator('.lit[data-channel="bcch"]'),
  ).toHaveCount(2);
  await expect(page.getByRole("img", { name: "Timeslot 2, downlink" }).locator(".lit")).toHaveCount(0);

  expect((await page.locator('[data-channel="fcch"]').first().boundingBox()).width).toBeGreaterThan(3);

  const message = page.getByRole("region", { name: "Message" });
  await page.getByRole("listbox").press("Home");
  await expect(message.getByRole("heading", { level: 3 })).toHaveText("IDENTITY REQUEST");
  await page.keyboard.press("ArrowDown");
  await message.getByText('"6969/0/0"').hover();
  await expect(message.locator(".pointed")).toHaveText("36 39 36 39 2f 30 2f 30 00".split(" "));

  for (const layer of ["IPA", "OML", "RSL", "Note"]) await page.getByLabel(layer, { exact: true }).uncheck();
  await page.getByLabel("Air", { exact: true }).check();
  await expect(page.getByRole("option").first()).toContainText("CHANNEL REQUEST");
  expect(complaints).toEqual([]);
});

test("an unreachable BSC is named with the fix, and so is a rejected unit id when it answers", async ({
  page,
  openLab,
}) => {
  const port = await closedPort();
  await openLab("--bsc", `127.0.0.1:${port}`);
  await expect(page.getByRole("alert")).toContainText(/is unreachable: the connection was refused\.\s+Start osmo-bsc/);
  const bsc = await listen(rejectUnitId, port);
  await expect(page.getByRole("alert")).toContainText(/rejected unit id 6969\/0\.\s+Add ipa unit-id 6969 0/);
  await expect.poll(() => bsc.sockets.length).toBeGreaterThan(1);
  await bsc.close();
});

test("a missing or wrong token is explained", async ({ page, openLab }) => {
  const { url } = await openLab("--bsc", `127.0.0.1:${await closedPort()}`);
  await page.goto(`${url}x`);
  await expect(page.getByRole("alert")).toContainText("does not accept this page's token");
  await page.goto(url.split("#")[0]);
  await expect(page.getByRole("alert")).toContainText("lacks the bridge's token");
});
