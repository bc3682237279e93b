import { chromium } from "@playwright/test";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { toHex } from "../../../gsm/bytes";
import { encodePages } from "../../../gsm/sms/broadcast";
import {
  BSC_CONSOLE,
  countPackets,
  expectNothingMalformed,
  HANDOVER_CONFIG,
  MSC_CONSOLE,
  startCore,
  vty,
} from "../../support/osmocom";
import { driveAndVanish, exchangeMessages, openView, registered, talkAndHangUp } from "../../support/page";
import { scratchFolder, serve } from "../../support/processes";

const file = scratchFolder(afterAll);
let core, browser;

beforeAll(async () => {
  [core, browser] = await Promise.all([
    startCore(file, HANDOVER_CONFIG),
    chromium.launch({ executablePath: process.env.CHROMIUM }),
  ]);
});
afterAll(() => Promise.all([browser?.close(), core?.stop()]));

async function openPage(...flags) {
  const bridge = await serve("--bsc", "127.0.0.1", ...flags);
  const page = await browser.newPage();
  onTestFinished(() => Promise.all([page.close(), bridge.stop()]));
  await page.goto(bridge.url);
  return page;
}

async function objectStates() {
  const printed = await vty(BSC_CONSOLE, "show bts 0", "show trx 0", "show timeslot 0");
  return [...printed.matchAll(/NM State: Oper '(\w+)', Admin '[^']*', Avail '([^']*)'/g)].map(
    ([, operational, availability]) => `${operational} ${availability}`,
  );
}

/** The site manager, the BTS, its transceiver and carrier, and eight channels. */
const ALL_ENABLED = Array(12).fill("Enabled OK");

test("the page brings the cell up on osmo-bsc, and both phones attach after authentication and ciphering", async () => {
  const page = await openPage();
  await expect.poll(objectStates).toEqual(ALL_ENABLED);
  await expect.poll(() => registered(page).count()).toBe(2);

  for (const imsi of ["001010000000001", "001010000000002"]) {
    const subscriber = () => vty(MSC_CONSOLE, `show subscriber imsi ${imsi}`);
    await expect.poll(subscriber).toMatch(/Use count: 1 \(attached\)/);
    // It has the IMEISV only from CIPHERING MODE COMPLETE, which comes ciphered.
    expect(await subscriber()).toMatch(/IMEISV: \d{16}[^]*A3A8 last tuple \(used 1 times\)/);
  }
  await expect.poll(() => vty(BSC_CONSOLE, "show lchan summary")).not.toMatch(/Type SDCCH/);

  await vty(BSC_CONSOLE, "drop bts connection 0 oml");
  await page.getByRole("alert").getByText("closed the").waitFor();
  await expect.poll(objectStates).toEqual(ALL_ENABLED);

  await page.close();
  await expect.poll(() => vty(BSC_CONSOLE, "show bts 0")).toMatch(/OML Link state: disconnected/);
});

test("from the page: a broadcast, an SMS, a call through osmo-mgw, a handover and a phone that vanishes", async () => {
  await vty(BSC_CONSOLE, "configure terminal", "msc 0", "codec-list fr1");
  const page = await openPage("--cells", "2");
  // A default page is repeated, so a phone that is not yet back from registering still gets it.
  await exchangeMessages(expect, page, (text) =>
    vty(BSC_CONSOLE, `bts 0 smscb-command default 4 ${toHex(encodePages(0x4010, 50, text)[0])}`),
  );
  await talkAndHangUp(expect, page);
  await driveAndVanish(expect, page);

  await openView(page, "Files");
  const saved = page.waitForEvent("download");
  await page.getByRole("button", { name: "Save as pcapng" }).click();
  await (await saved).saveAs(file("page.pcapng"));
  await expectNothingMalformed(file("page.pcapng"));
  for (const filter of ["gsm_abis_oml", "gsm_abis_rsl && gsm_sms", "gsmtap && gsm_a.dtap.msg_rr_type == 0x2b"])
    expect(await countPackets(file("page.pcapng"), filter), filter).toBeGreaterThan(0);
});

test("a unit id that osmo-bsc does not have is named, and the cell comes up once it is added", async () => {
  const page = await openPage("--unit-id", "1234/5");
  await expect
    .poll(() => page.getByRole("alert").textContent())
    .toMatch(/rejected unit id 1234\/5.*ipa unit-id 1234 5/s);
  await vty(BSC_CONSOLE, "configure terminal", "network", "bts 0", "ipa unit-id 1234 5");
  await expect.poll(objectStates).toEqual(ALL_ENABLED);
  await expect.poll(() => page.getByRole("alert").count()).toBe(0);
});
