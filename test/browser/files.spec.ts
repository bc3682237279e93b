import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { captureHeader } from "../../gsm/capture/pcapng";
import { Rsl } from "../../gsm/rsl/rsl";
import { CaptureEncoder } from "../../web/trace/capture-encoder";
import { expectUsable } from "../support/accessibility";
import { hurry, openView, registered } from "../support/page";
import { test } from "./fixtures";

const upload = (name, buffer) => ({ name, mimeType: "application/octet-stream", buffer });
const lines = (page) => page.getByRole("listbox").getByRole("option");

async function save(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  return upload(download.suggestedFilename(), readFileSync(await download.path()));
}

async function open(page, file) {
  await openView(page, "Files");
  await page.getByLabel("Drop a capture").setInputFiles(file);
}

test("what is saved opens again, and a bad file changes nothing", async ({ page, openLab }) => {
  await openLab();
  await hurry(page);
  await expect(registered(page)).toHaveCount(2);
  await openView(page, "Files");
  await expect(page.getByText("A capture holds the cipher keys")).toBeVisible();
  await expectUsable(page);
  const capture = await save(page, "Save as pcapng");
  let recording;
  await expect(async () => {
    await page.getByRole("button", { name: "Step 51 frames" }).click({ clickCount: 3 });
    recording = await save(page, "Save the downlink");
    expect(recording.buffer.length).toBeGreaterThan(17e6);
  }).toPass();

  await open(page, recording);
  await expect(page.getByText(/BSIC 63, −?\d Hz from the centre/)).toBeVisible();
  await expect(page.locator("[data-burst]")).toContainText(/[BC]CCH.*−3\s+dBFS, C\/I 2\d dB/s);
  await openView(page, "Trace");
  await page.getByLabel("Search").fill("system information 3");
  await expect(lines(page).first()).toContainText("SYSTEM INFORMATION 3");

  await open(page, { ...capture, name: "<i>lab.pcapng" });
  await page.getByRole("button", { name: "Sequence" }).click();
  await expect(page.getByRole("list", { name: "Procedures" }).getByText(/Registration|Bring-up/)).toHaveText([
    /Registration/,
    /Registration/,
    "Bring-up",
  ]);

  await open(page, upload("silence.cs16", Buffer.alloc(1e5)));
  await expect(page.getByRole("alert")).toContainText("No GSM cell was found in it, read as cs16 at 1083333");
  await open(page, upload("notes.pcap", Buffer.from("not a capture")));
  await expect(page.getByRole("alert")).toContainText("notes.pcap could not be opened. It is neither pcap nor pcapng.");
  await expect(page.getByText("<i>lab.pcapng")).toBeVisible();
  for (const name of ["Back to the lab", "Run"]) await page.getByRole("button", { name, exact: true }).click();
  await openView(page, "Air");
  await expect(page.locator("[data-burst]")).toContainText("dBFS");
});

test("a dropped capture of osmo-bts opens, and a long one keeps its newest 100,000 messages", async ({
  page,
  openLab,
}) => {
  await openLab("--phones", "0");
  const bytes = [...readFileSync("test/peers/osmocom-core/abis-reference.pcap")];
  const dataTransfer = await page.evaluateHandle((octets) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from(octets)], "osmo-bts.pcap"));
    return transfer;
  }, bytes);
  await page.getByRole("main").dispatchEvent("drop", { dataTransfer });
  await page.getByLabel("Periodic").check();
  await expect(page.getByText("657 lines")).toBeVisible();

  const encoder = new CaptureEncoder(0);
  const packets = Array.from({ length: 110_000 }, (_, frame) => {
    const payload = Rsl.encode({
      type: "rfChannelRelease",
      channel: { kind: "tchF", tn: frame === 10_000 ? 1 : 2, sub: 0 },
    });
    return encoder.encode({ kind: "abis", cell: 0, link: "rsl", toBsc: false, stream: 0, payload, frame });
  });
  await open(page, upload("long.pcapng", Buffer.concat([captureHeader(), ...packets])));
  await expect(page.getByText("100,000 lines")).toBeVisible();
  await expect(lines(page).last()).toContainText("507.688");
  await page.getByRole("listbox").press("Home");
  await expect(lines(page).first()).toContainText("TS1 TCH/F");
  expect(await lines(page).count()).toBeLessThan(40);
});
