import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { HeadlessLab } from "../../../bridge/headless";
import { range } from "../../../gsm/numbers";
import { BridgeLink } from "../../../web/abis/bridge-link";
import { takeSeat } from "../../../web/abis/seat";
import { actAsPage, makeCertificate } from "../../support/classroom";
import { notes, rslMessages } from "../../support/lab";
import { BSC_CONSOLE, classroomConfig, startCore, vty } from "../../support/osmocom";
import { loadPhy } from "../../support/phy";
import { scratchFolder, serve } from "../../support/processes";

const SEATS = 30;
const HLR_CONSOLE = 4258;
const file = scratchFolder(afterAll);
let core, bridge, certificate;

beforeAll(async () => {
  [core, certificate] = await Promise.all([startCore(file, classroomConfig(SEATS)), makeCertificate(file)]);
  const flags = ["--classroom", String(SEATS), "--phones", "1", "--listen", "127.0.0.1", ...certificate.flags];
  bridge = await serve("--bsc", "127.0.0.1", ...flags);
});
afterAll(() => Promise.all([bridge?.stop(), core?.stop()]));

/** The BTSs whose OML and RSL are up and whose eight timeslots are enabled, as osmo-bsc sees it. */
async function inService() {
  const [links, timeslots] = [await vty(BSC_CONSOLE, "show bts", "show trx"), await vty(BSC_CONSOLE, "show timeslot")];
  const count = (text, pattern) => text.match(new RegExp(pattern, "g"))?.length;
  return range(SEATS).filter(
    (bts) =>
      new RegExp(`BTS ${bts} is of[^]*?OML Link state: (\\w+)`).exec(links)[1] === "connected" &&
      new RegExp(`TRX 0 of BTS ${bts} [^]*?RSL State: (\\w+)`).exec(links)[1] === "connected" &&
      count(timeslots, `BTS ${bts}, TRX 0, Timeslot \\d.*\\s+NM State: Oper 'Enabled'`) === 8,
  );
}

test("two tabs share the BSC over https, each with its own unit id and phone, and a reload keeps both", async () => {
  const imsi = "subscriber imsi 001010000000101";
  const key = "comp128v1 ki 000102030405060708090a0b0c0d0e0f";
  await vty(HLR_CONSOLE, `${imsi} create`, `${imsi} update msisdn 1101`, `${imsi} update aud2g ${key}`);
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
  onTestFinished(() => browser.close());
  const context = await browser.newContext({ ignoreHTTPSErrors: true });
  const tabs = [];
  const phone = (tab) => tab.getByRole("article", { name: "Phone 1" }).innerText();
  for (const seat of range(2)) {
    await (tabs[seat] = await context.newPage()).goto(bridge.url);
    await phone(tabs[seat]);
  }
  await expect.poll(inService).toEqual([0, 1]);
  await expect.poll(() => phone(tabs[0])).toMatch(/^(?=[^]*\b1001\b)[^]*Registered/);
  await expect.poll(() => phone(tabs[1])).toMatch(/^(?=[^]*\b1101\b)[^]*Registered/);

  await tabs[0].close();
  await expect.poll(inService).toEqual([1]);
  await tabs[1].reload();
  await expect.poll(() => phone(tabs[1])).toMatch(/\b1101\b/);
  await expect.poll(inService).toEqual([1]);
  await tabs[1].close();
  await expect.poll(inService).toEqual([]);
});

test("thirty BTSs come up through one bridge, and closing one disturbs no other", async () => {
  const access = actAsPage(vi, bridge.url, { ca: readFileSync(certificate.cert) });
  const labs = new Set();
  const openTab = async () => {
    const seat = await takeSeat(access, () => undefined);
    const abis = new BridgeLink("127.0.0.1", { ...access, ticket: seat.ticket });
    const lab = new HeadlessLab(await loadPhy(), { unitId: seat.unitId, phones: 0, seed: 1, abis });
    labs.add(lab);
    return { seat, lab };
  };
  // Thirty modems do not fit in real time, and OML's and RSL's bring-up does not need them to.
  const pacer = setInterval(() => labs.forEach((lab) => lab.step()), 20);
  onTestFinished(() => {
    clearInterval(pacer);
    for (const lab of labs) lab.stop();
    vi.unstubAllGlobals();
  });

  const tabs = await Promise.all(range(SEATS).map(openTab));
  await expect.poll(inService).toEqual(range(SEATS));
  await expect(openTab()).rejects.toThrow("all 30 seats are taken");
  const hasSi3 = ({ lab }) => rslMessages(lab, "bcchInformation").some(({ infoType }) => infoType === "si3");
  await expect.poll(() => tabs.every(hasSi3)).toBe(true);

  const [closed] = tabs.splice(11, 1);
  const sessions = tabs.map(({ lab }) => lab.cells[0].session);
  closed.seat.leave();
  await expect.poll(inService).toEqual(range(SEATS).filter((bts) => bts !== closed.seat.number));
  closed.lab.stop();
  expect((await openTab()).seat.number).toBe(closed.seat.number);
  await expect.poll(inService).toEqual(range(SEATS));

  for (const [index, { lab }] of tabs.entries()) {
    const [bts] = lab.cells;
    expect([bts.machine.state, bts.session === sessions[index], notes(lab, "error")]).toEqual(["inService", true, []]);
  }
});
