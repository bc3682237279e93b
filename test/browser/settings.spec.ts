import { readFileSync, writeFileSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { openView, registered } from "../support/page";
import { scratchFolder, webbts } from "../support/processes";
import { test } from "./fixtures";

const KI = "00112233445566778899aabbccddeeff";
const IMSI = "999700000000001";
const file = scratchFolder((cleanUp) => test.afterAll(cleanUp));

const field = (page, label) => page.getByLabel(label, { exact: true });
const button = (page, name) => page.getByRole("button", { name, exact: true });
const kept = (page) => page.evaluate(() => ({ ...localStorage }));

async function apply(page) {
  await Promise.all([page.waitForEvent("load"), button(page, "Apply and restart").press("Enter")]);
  await expect(page.getByText("The lab runs with these settings.")).toBeVisible();
}

async function choose(page, name, content) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, name).click()]);
  await chooser.setFiles({ name: "mine.txt", mimeType: "text/plain", buffer: Buffer.from(content) });
}

async function download(page, name) {
  const [saved] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return saved.path();
}

async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.filter(({ impact }) => impact === "serious" || impact === "critical")).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
}

test("settings are checked in place, run once applied, and go into a file and a link", async ({ page, openLab }) => {
  const { url } = await openLab();
  await openView(page, "Settings");
  await field(page, "Band").selectOption("GSM 900");
  await field(page, "ARFCN").fill("200");
  await expect(field(page, "ARFCN")).toHaveAccessibleDescription("Must be 0 to 124 or 975 to 1023 in GSM 900.");
  await expect(button(page, "Apply and restart")).toBeDisabled();
  await button(page, "Show").click();
  await expect(field(page, "ARFCN")).toBeFocused();
  await field(page, "ARFCN").fill("30");
  await field(page, "Name").fill("<b>Büro</b>");
  await field(page, "Positions").pressSequentially("750, 1500");
  await button(page, "Move EFR up").press("Enter");
  await expect(field(page, "EFR")).toBeFocused();

  await choose(page, "Import CSV", `IMSI;KI\n9.997E+14;${KI}`);
  await expect(page.getByRole("alert")).toContainText(
    "Nothing was changed. mine.txt: row 2: a spreadsheet has rounded",
  );
  await choose(page, "Import CSV", `IMSI;KI\n${IMSI};${KI}`);
  await expect(field(page, "IMSI of subscriber 1")).toHaveValue(IMSI);
  await button(page, "Add").press("Enter");
  await page.keyboard.type("12");
  await expect(field(page, "IMSI of subscriber 2")).toHaveAccessibleDescription("Must be 14 or 15 digits.");
  await expectAccessible(page);
  await page.emulateMedia({ colorScheme: "dark" });
  await page.setViewportSize({ width: 768, height: 1024 });
  await expectAccessible(page);
  await button(page, "Remove subscriber 2").click();

  await openView(page, "Phones");
  await openView(page, "Settings");
  await apply(page);
  expect(readFileSync(await download(page, "Export CSV"), "utf8")).toContain(`${IMSI},1001,comp128v1,${KI}`);
  const saved = await download(page, "Save file");
  expect((await webbts("check", saved)).stdout).toBe(readFileSync(saved, "utf8"));
  expect(JSON.parse(readFileSync(saved, "utf8"))).toMatchObject({
    network: { name: "<b>Büro</b>", codecs: ["efr", "fr", "amrFullRate", "hr", "amrHalfRate"] },
    phones: { positions: [750, 1500] },
  });
  await button(page, "Copy link").click();
  const link = await field(page, "Link").inputValue();
  expect(link).not.toContain(url.split("token=")[1]);
  expect(Buffer.from(link.split("#lab=")[1], "base64url").toString()).not.toMatch(new RegExp(`${KI}|${IMSI}`));

  await openView(page, "Phones");
  await expect(registered(page)).toHaveCount(2);
  await expect(page.getByRole("article", { name: "Phone 1" })).toContainText(new RegExp(`${IMSI}[^]*ARFCN 30`));
  await expect(page.getByRole("article", { name: "Phone 1" })).toContainText("<b>Büro</b>");

  await page.evaluate(() => localStorage.clear());
  await page.goto(link);
  await openView(page, "Settings");
  await expect(field(page, "ARFCN")).toHaveValue("30");
  await expect(page.getByText("None is listed")).toBeVisible();
  expect(await kept(page)).toEqual({});
  await choose(page, "Load file", '{ "version": 2 }');
  await expect(page.getByRole("alert")).toContainText("version is 2, but this webbts reads version 1");
  await choose(page, "Load file", readFileSync(saved));
  await expect(field(page, "IMSI of subscriber 1")).toHaveValue(IMSI);
});

test("what a newer version kept survives an Apply, and a broken link is named", async ({ page, openLab }) => {
  const newer = '{ "version": 2, "precious": true }';
  const { url } = await openLab("--phones", "0");
  await page.evaluate((text) => localStorage.setItem("webbts.lab", text), newer);
  await page.goto(url.replace("#", "?view=settings#lab=e30*&"));
  await expect(page.getByRole("alert")).toContainText("The settings in this link are not used");
  await expect(page.getByText("not in use: version is 2")).toBeVisible();
  await field(page, "LAC").fill("7");
  await apply(page);
  await expect(field(page, "LAC")).toHaveValue("7");
  expect(page.url()).toBe(url.replace("#", "?view=settings#"));
  expect(readFileSync(await download(page, "Save them as a file"), "utf8")).toBe(newer);
});

test("the page takes --config with its token, under the flags, and keeps its keys nowhere", async ({
  page,
  openLab,
}) => {
  const lab = { cell: { lac: 9 }, subscribers: [{ imsi: IMSI, number: "7", ki: KI }], phones: { count: 5 } };
  writeFileSync(file("lab.json"), JSON.stringify(lab));
  const { url } = await openLab("--config", file("lab.json"), "--phones", "1");
  await expect(page.getByRole("article")).toHaveText([/Phone 1\s+7/]);
  await openView(page, "Settings");
  await expect(page.getByRole("spinbutton", { name: "Phones" })).toHaveAccessibleDescription("Set by --phones");
  await expect(field(page, "LAC")).toHaveValue("9");
  await field(page, "LAC").fill("10");
  await apply(page);
  await expect(field(page, "LAC")).toHaveValue("10");
  expect(await kept(page)).toEqual({});
  // The browser logs the refusal.
  page.removeAllListeners("console");
  await page.goto(`${url}x`);
  await expect(page.getByRole("alert")).toContainText("does not accept this page's token");
});
