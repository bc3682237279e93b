import { expect } from "@playwright/test";
import { expectUsable } from "../support/accessibility";
import { hurry, openView, registered } from "../support/page";
import { test } from "./fixtures";

const region = (page, name) => page.getByRole("region", { name, exact: true });
const press = (within, name) => within.getByRole("button", { name, exact: true }).click();
const frameOf = async (page) => Number(await page.locator("[data-frame]").textContent());

test.beforeEach(async ({ page, openLab }) => {
  await openLab();
  await hurry(page);
  await expect(registered(page)).toHaveCount(2);
});

test("Overview, Phones and TDMA show the running cell", async ({ page }) => {
  for (const name of ["Phones: 2 of 2 served", "Air: Carrier on", "RSL: Up", "BSC: Built in"])
    await expect(page.getByRole("button", { name })).toBeInViewport({ ratio: 1 });
  await expect(region(page, "Latest procedure")).toContainText(/Registration.*LOCATION UPDATING ACCEPT/s);
  const row = (name) => page.getByRole("img", { name });
  await expect(row("Timeslot 0, downlink").locator('.lit[data-channel="bcch"]')).toHaveCount(2);
  await expect(row("Timeslot 2, downlink").locator(".lit")).toHaveCount(0);
  await expectUsable(page);

  await openView(page, "Phones");
  await press(page, "Add a phone");
  await expect(registered(page)).toHaveCount(3);
  await press(page.getByRole("article", { name: "Phone 2" }), "Remove");
  const third = page.getByRole("article", { name: "Phone 3" });
  await third.getByLabel("Kilometres").fill("-3");
  await third.getByLabel("Speed in km/h").fill("0");
  await press(third, "Drive");
  await expect(third.getByRole("alert")).toHaveText("The speed must be above zero.");
  await third.getByLabel("Speed in km/h").fill("3000");
  await third.getByLabel("Number").fill("600");
  for (const key of ["Drive", "Call"]) await press(third, key);
  await expect(page.getByRole("img", { name: "Phone 1 at 600 m, Phone 3 at −3.0 km" })).toBeVisible();
  await expect(third).toContainText("In a call");
  await expectUsable(page);

  await openView(page, "TDMA");
  await expect(row("Timeslot 2, downlink").locator('.lit[data-channel="sacch"]')).toHaveCount(2);
  await row("Timeslot 0, downlink").locator('[data-channel="sch"]').first().hover();
  // It stays right for longer than the page remembers one burst.
  await expect.poll(() => frameOf(page)).toBeGreaterThan((await frameOf(page)) + 300);
  await expect(region(page, "Timeslot")).toContainText("Synchronisation burst");
  await expectUsable(page);
  await page.goBack();
  await expect(third).toBeVisible();

  await press(page.getByRole("article", { name: "Phone 1" }), "Remove");
  await openView(page, "Air");
  await expect(page.getByLabel("Phone shown").locator(":checked")).toHaveText("Phone 3");
});

test("Air shows each burst, and time can be stepped through them", async ({ page }) => {
  await openView(page, "Air");
  const burst = page.locator("[data-burst]");
  await page.getByLabel("What the mast hears").check();
  await expect(page.getByText("No phone is sending here")).toBeVisible();
  await press(page, "Call the echo number");
  await expect(burst).toContainText(/TCH.*timeslot 2: −\d\d\s+dBm, C\/I \d\d dB/s);
  for (const title of [
    "Spectrum",
    "Waterfall",
    "Power",
    "Phase",
    "Soft bits",
    "Constellation",
    "Impulse response",
    "Level",
    "Quality",
    "Timing advance",
  ])
    await expect(
      page
        .locator("figure")
        .filter({ has: page.getByText(title, { exact: true }) })
        .locator("canvas"),
    ).toBeVisible();
  await page.getByLabel("Another cell on this carrier").check();
  await page.getByLabel("C/I").fill("6");
  await page.getByLabel("What the phone hears").check();
  await expect(burst).toContainText(/−5\d\s+dBm, C\/I 1?\d dB/);
  await press(page, "Calm");
  await expectUsable(page);

  await page.getByLabel("What the mast sends").check();
  await press(page, "Pause");
  // The worker may have been some frames ahead when it was told.
  let start;
  await expect(async () => {
    start = await frameOf(page);
    await press(page, "Step 51 frames");
    await expect.poll(() => frameOf(page), { timeout: 2000 }).toBe(start + 51);
  }).toPass();
  await press(page, "Step a frame");
  await expect(burst).toContainText(`frame ${start + 52}, timeslot 0`);
  for (let slot = 0; slot < 10; slot++) await press(page, "Step a burst");
  await expect(burst).toContainText(`frame ${start + 53}, timeslot 2`);
});

test("Trace stops at a message and opens it by keyboard, as a list, a sequence and states", async ({ page }) => {
  await page.getByLabel("Break on").selectOption("CM SERVICE REQUEST");
  await page.getByLabel("Text").first().fill("<img src=x onerror=alert(1)>");
  await page.keyboard.press("Enter");
  await expect(page.getByText("Stopped at ESTABLISH INDICATION")).toBeVisible();
  await page.getByRole("link", { name: "Trace" }).press("Enter");
  const message = region(page, "Message");
  await expect(message).toContainText(/The phone has opened a link.*Service\s*SMS/s);
  await page.getByLabel("Search").fill("rsl-has-no-such-word");
  await expect(page.getByText("0 lines")).toBeVisible();
  await page.getByLabel("Search").fill("");
  await expect(page.getByRole("listbox").getByRole("option").last()).toContainText("ESTABLISH INDICATION");
  await page.getByLabel("Break on").selectOption("");
  await press(page, "Run");

  await page.getByRole("listbox").press("Home");
  await page.keyboard.press("ArrowDown");
  await expect(message.getByRole("heading", { level: 3 })).toHaveText("IDENTITY RESPONSE");
  await page.keyboard.press("Tab");
  for (let row = 0; row < 5; row++) await page.keyboard.press("ArrowDown");
  await expect(message.getByRole("treeitem", { selected: true })).toContainText('"6969/0/0"');
  await expect(message.locator(".pointed")).toHaveText("36 39 36 39 2f 30 2f 30 00".split(" "));
  for (let row = 0; row < 3; row++) await page.keyboard.press("ArrowUp");
  await expect(message).toContainText("The BSC goes by the unit id.");
  await expectUsable(page);

  await press(page, "Sequence");
  await page.getByRole("button", { name: "SMS to the phone" }).press("Enter");
  await page.getByRole("button", { name: "PAGING COMMAND" }).first().press("Enter");
  await expect(message).toContainText("Paging Group");
  await expectUsable(page);

  await press(page, "States");
  await page.getByLabel("State machine").selectOption("BTS: BTS");
  await expect(page.getByRole("img", { name: "now inService" })).toContainText("● in service");
  await page.getByLabel("State machine").selectOption({ label: "BTS · TS0 SDCCH/4(0), SAPI 0: LAPDm" });
  await expect(page.getByRole("img", { name: /^LAPDm, now/ })).toContainText("recovering");
  await expect(region(page, "A-bis")).toContainText("8 of 8");
  await expectUsable(page);
  await openView(page, "Overview");
  await expect(page.getByRole("list", { name: "Inbox" }).last()).toContainText("<img src=x onerror=alert(1)>");
});

test("Follow takes a message down and up, and marks what was flipped and mended", async ({ page }) => {
  await openView(page, "Follow");
  await page.getByLabel("Another cell on this carrier").check();
  await page.getByLabel("Fading").selectOption("TU");
  await page.getByLabel("Added noise").fill("38");
  await press(page, "Send an SMS and follow it");
  const blocks = page.getByRole("list", { name: "Caught blocks" });
  // By keyboard, since the list moves under the pointer as it grows.
  await blocks.getByRole("button", { name: /×/ }).first().press("Enter");
  const journey = region(page, "Journey");
  const flipped = Number(/mends (\d+) bit/.exec(await journey.innerText())[1]);
  await expect(page.getByRole("img", { name: "Deinterleaved bits" }).getByText("×")).toHaveCount(flipped);
  await expect(page.getByRole("img", { name: "Mended bits" }).getByText("✓")).toHaveCount(flipped);

  await press(page, "Calm");
  await press(page, "Send an SMS");
  await blocks.getByRole("button", { name: "↓ CP ACK" }).first().press("Enter");
  await expect(journey).toContainText(
    /DATA REQUEST.*LAPDm frame.*Parity.*Interleaving.*A5\/3.*Waveform.*Equaliser.*Decoder/s,
  );
  await page.getByRole("img", { name: "Coded bits", exact: true }).hover();
  await expect(page.getByRole("img", { name: "Soft bits" }).locator("rect:not(.glow)")).toHaveCount(1);
  await expectUsable(page);
});
