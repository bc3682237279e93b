// `--trx` against Debian's unmodified osmo-trx, with gr-gsm on its downlink.

import { writeFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { fromHex } from "../../../gsm/bytes";
import { decodeBroadcast } from "../../../gsm/layer3/layer3";
import { HYPERFRAME } from "../../../gsm/tdma/time";
import { BlockSender } from "../../../worklets/channel/control-block";
import { Modem } from "../../../worklets/phy/modem";
import { grGsm } from "../../support/gr-gsm";
import { buildFileRadio, startOsmoTrx } from "../../support/osmo-trx";
import { startCore, tshark } from "../../support/osmocom";
import { loadPhy } from "../../support/phy";
import { openView } from "../../support/page";
import { Background, scratchFolder, serve, WEBBTS } from "../../support/processes";

const file = scratchFolder(afterAll);
const FLAGS = ["--trx", "127.0.0.1", "--licensed-arfcn", "20"];
/** osmo-trx's hyperframe wraps on the way. Frames below are counted from here. */
const FIRST_FN = HYPERFRAME - 2 * 51;
const ACCESS = { frame: 4 * 51 + 20, ra: 0x05, delay: 7 };
/** The first SDCCH/4's uplink, from when the assignment has gone out. A phone repeats itself too. */
const SABM_FRAMES = [6, 8, 10, 12].map((multiframe) => 51 * multiframe + 37);
/** With a LOCATION UPDATING REQUEST from IMSI 001010000000001. */
const SABM = fromHex("013f4905087000f110fffe330809101000000000102b2b");
const FRAMES = 14 * 51;
const PATIENCE = { timeout: 60_000 };

async function writeUplink(path) {
  const phy = await loadPhy();
  const [modem, sender, slot] = [new Modem(phy), new BlockSender(phy), phy.iq(625)];
  const samples = new Float32Array(2 * 5000 * FRAMES).map(() => 0.002 * (Math.random() - 0.5));
  const place = (frame, bits, delay) => {
    modem.modulate(slot, 0, bits, 0.1);
    slot.forEach((value, index) => (samples[2 * (5000 * frame + 4 * delay) + index] += value));
  };
  place(ACCESS.frame, modem.accessBurst(ACCESS.ra, 63), ACCESS.delay);
  place(ACCESS.frame + 2, modem.accessBurst(0x06, 21), 0);
  for (const frame of SABM_FRAMES) {
    sender.load(SABM, 7);
    for (const burst of [0, 1, 2, 3]) place(frame + burst, sender.take(burst), 0);
  }
  writeFileSync(path, samples);
}

beforeAll(() => Promise.all([buildFileRadio(file("radio.so")), writeUplink(file("uplink.cf32"))]));

const startTrx = (firstFn = FIRST_FN) => startOsmoTrx(file("radio.so"), { firstFn, uplink: file("uplink.cf32") });
const powers = (trx) => trx.answers().flatMap((answer) => /^SETPOWER 0 (\d+)/.exec(answer)?.slice(1).map(Number) ?? []);
const answersLast = (trx, answer) => expect.poll(() => trx.answers().at(-1), PATIENCE).toBe(answer);

function startRun(...flags) {
  const run = new Background(process.execPath, [WEBBTS, "run", ...flags]);
  onTestFinished(() => run.stop());
  return run;
}

async function expectOurCell(trx) {
  const blocks = await grGsm(await trx.downlink(FRAMES), "--mode", "BCCH_SDCCH4");
  const messages = blocks.filter(({ type }) => type <= 2).map(({ hex }) => decodeBroadcast(fromHex(hex)));
  expect(messages.map(({ type }) => type)).toContain("systemInformation3");
  expect(messages.filter(({ type }) => type === "immediateAssignment")).toMatchObject([
    { reference: { ra: ACCESS.ra, time: { t3: ACCESS.frame % 51 } }, timingAdvance: ACCESS.delay },
  ]);
  // The UA repeats the SABM's message.
  expect(blocks.map(({ hex }) => hex.slice(0, 42))).toContain(`0173${Buffer.from(SABM).toString("hex", 2, 21)}`);

  const beforePowerOn = trx.answers().slice(0, trx.answers().indexOf("POWERON 0"));
  expect(beforePowerOn).toEqual(expect.arrayContaining(["RXTUNE 0 894000", "TXTUNE 0 939000", "SETSLOT 0 0 5"]));
  expect(powers(trx).slice(0, 12)).toEqual([80, 40, 38, 36, 34, 32, 30, 28, 26, 24, 22, 20]);
}

test("`run` waits for osmo-trx, serves a phone through it, outlives its restart, and switches it off", async () => {
  const run = startRun(...FLAGS, "--pcap", file("run.pcap"));
  await run.prints(/osmo-trx at 127.0.0.1:5700 does not answer. Start it/);
  const trx = await startTrx();
  await expectOurCell(trx);

  await trx.kill();
  const restarted = await startTrx(24_207 * 51 + 10);
  await run.prints(/has gone silent[^]*in order again/);
  const blocks = await grGsm(await restarted.downlink(6 * 51), "--mode", "BCCH_SDCCH4");
  expect(blocks.filter(({ type }) => type === 1)).not.toEqual([]);
  expect(powers(restarted).slice(0, 3)).toEqual([80, 40, 38]);

  await run.stop();
  await answersLast(restarted, "POWEROFF 0");
  expect([run.child.exitCode, restarted.isRunning()]).toEqual([0, true]);
  const fields = ["req_ref_ra", "req_ref_T3", "acc_del"].flatMap((field) => ["-e", `gsm_abis_rsl.${field}`]);
  const required = await tshark(file("run.pcap"), "-Y", "gsm_abis_rsl.msg_type == 19", "-T", "fields", ...fields);
  // The restarted one hears the same file, ten frames further on in the multiframe.
  expect(required).toBe([20, 30].map((t3) => `${ACCESS.ra}\t${t3}\t${ACCESS.delay}\n`).join(""));
});

test("the page does the same through the bridge, and Stop or closing it switches osmo-trx off", async () => {
  const [trx, bridge, browser] = await Promise.all([
    startTrx(),
    serve(...FLAGS),
    chromium.launch({ executablePath: process.env.CHROMIUM }),
  ]);
  onTestFinished(() => Promise.all([browser.close(), bridge.stop()]));
  const page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(bridge.url);
  const banner = page.getByRole("status", { name: "Transmitter" });
  await banner.getByText("939.0 MHz, 20 dB below").waitFor(PATIENCE);
  await openView(page, "Trace");
  await page.getByLabel("Search").fill("channel required");
  await page.getByRole("listbox").getByText("CHANNEL REQUIRED").first().waitFor(PATIENCE);
  await openView(page, "Overview");
  await expectOurCell(trx);

  await banner.getByRole("button", { name: "Stop" }).click();
  await banner.waitFor({ state: "detached" });
  await answersLast(trx, "POWEROFF 0");
  await page.getByRole("button", { name: "Go on air" }).click();
  await banner.getByText("ON AIR").waitFor();
  await expect.poll(() => trx.timesOn(), PATIENCE).toBe(2);

  await page.close();
  await answersLast(trx, "POWEROFF 0");
  expect([errors, trx.isRunning()]).toEqual([[], true]);
});

test("osmo-bsc gets only the licensed ARFCN, and osmo-trx is switched off when it goes", async () => {
  const [core, trx] = await Promise.all([startCore(file), startTrx()]);
  onTestFinished(() => core.stop());
  const refused = startRun("--bsc", "127.0.0.1", ...FLAGS);
  await refused.prints(/asked for ARFCN 871, but --licensed-arfcn allows only 20/);
  await refused.stop();
  expect(trx.answers().filter((answer) => answer !== "POWEROFF 0")).toEqual([]);

  startRun("--bsc", "127.0.0.1", "--trx", "127.0.0.1", "--licensed-arfcn", "871");
  await vi.waitUntil(() => trx.timesOn() === 1, PATIENCE);
  await core.stop();
  await answersLast(trx, "POWEROFF 0");
});
