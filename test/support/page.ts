// What a user does on the page, whichever network is behind it. `expect` is the calling test runner's.

import { hearsFrameForFrame } from "./speech";

export const registered = (page) => page.getByRole("article").getByText("Registered", { exact: true });

const phone = (page, number) => page.getByRole("article", { name: `Phone ${number}` });
const press = (card, name) => card.getByRole("button", { name, exact: true }).click();

export const openView = (page, name) => page.getByRole("link", { name, exact: true }).click();

/** On the built-in network, air time need not be waited for. */
export const hurry = (page) => page.getByLabel("Speed of time").selectOption("4 times as fast");

async function shows(expect, locator, pattern) {
  await expect.poll(() => locator.innerText()).toMatch(pattern);
}

function speechOf(page) {
  return Promise.all(
    [1, 2].map(async (number) => {
      const counts = /(\d+) intact, (\d+) damaged, (\d+) missed/.exec(await phone(page, number).innerText());
      return counts && { intact: Number(counts[1]), damaged: Number(counts[2]), missed: Number(counts[3]) };
    }),
  );
}

/** `broadcast` has the network send its text to every phone. */
export async function exchangeMessages(expect, page, broadcast) {
  await expect.poll(() => registered(page).count()).toBe(2);
  await broadcast("Lab is open");
  for (const number of [1, 2]) await shows(expect, phone(page, number), /Broadcast, .*Lab is open/);

  await phone(page, 1).getByLabel("Text").fill("<b>Grüße</b> & 你好");
  await press(phone(page, 1), "Send");
  await shows(expect, phone(page, 2).getByRole("list", { name: "Inbox" }), /SMS from 1001: <b>Grüße<\/b> & 你好/);
}

export async function connectCall(expect, page) {
  await press(phone(page, 1), "Call");
  // osmo-msc drops a call that is answered before both its legs are assigned.
  for (const number of [1, 2]) await shows(expect, phone(page, number), /TCH\/F.*FR/);
  await press(phone(page, 2), "Answer");
  await hearsFrameForFrame(expect, () => speechOf(page), 100);
  for (const number of [1, 2]) await shows(expect, phone(page, number), /TCH\/F.*FR, A5\/3[^]* 0 damaged[^]*In a call/);
}

export async function talkAndHangUp(expect, page) {
  await connectCall(expect, page);
  await press(phone(page, 2), "Hang up");
  for (const number of [1, 2]) await shows(expect, phone(page, number), /Radio\s+idle[^]*Call ended: normal clearing/);
}

/** Needs two cells. */
export async function driveAndVanish(expect, page) {
  const driver = phone(page, 1);
  await openView(page, "Phones");
  await connectCall(expect, page);
  await shows(expect, driver, /ARFCN 871[^]*timing advance 1\b/);
  // Short of half way, so that the first cell keeps it.
  await driver.getByLabel("Kilometres").fill("2.8");
  await press(driver, "Drive");
  await shows(expect, driver, /ARFCN 871[^]*timing advance 5\b/);
  await driver.getByLabel("Kilometres").fill("5");
  await press(driver, "Drive");
  await shows(expect, driver, /ARFCN 875[^]*In a call/);
  await hearsFrameForFrame(expect, () => speechOf(page), 100);

  await press(driver, "Vanish");
  await phone(page, 2).getByRole("button", { name: "Call", exact: true }).waitFor({ timeout: 60_000 });
  await openView(page, "Trace");
  await page.getByLabel("Search").fill("connection failure");
  await page.getByRole("listbox").getByText("CONNECTION FAILURE INDICATION").waitFor();
}
