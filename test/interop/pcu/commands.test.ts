import { chromium } from "@playwright/test";
import { expect, onTestFinished, test } from "vitest";
import { range } from "../../../gsm/numbers";
import { BSC_CONSOLE, countPackets, expectNothingMalformed, FULL_CONFIG, tshark, vty } from "../../support/osmocom";
import { GGSN_ADDRESS, SGSN_CONSOLE, startPacketCore } from "../../support/packet-core";
import { openView } from "../../support/page";
import { Background, lines, serve, WEBBTS } from "../../support/processes";

/** UDP's and GSMTAP's. */
const HEADER_OCTETS = 24;
/** The first TRX keeps its circuits, and a second one has the only PDCH. */
const SECOND_TRX_CONFIG = FULL_CONFIG.replace(/phys_chan_config .*PDCH/g, "phys_chan_config TCH/F").replace(
  /^msc 0/m,
  `  trx 1\n   arfcn 873\n${range(8)
    .map((tn) => `   timeslot ${tn}\n    phys_chan_config ${tn === 3 ? "PDCH" : "TCH/F"}\n`)
    .join("")}$&`,
);
const flagsFor = (socket) => ["--bsc", "127.0.0.1", "--phones", "1", "--pcu-socket", socket, "--ping", GGSN_ADDRESS];

test("run: the cell comes up on the full configuration, and a phone pings through a PCU that comes, goes and comes", async () => {
  const { file, socket, startPcu } = await startPacketCore(FULL_CONFIG);
  const capture = file("gprs.pcapng");
  const run = new Background(process.execPath, [WEBBTS, "run", ...flagsFor(socket), "--pcap", capture]);
  onTestFinished(() => run.stop());

  await run.prints(/The network accepted it/);
  expect((await vty(BSC_CONSOLE, "show timeslot")).match(/\(active PDCH\)/g)).toHaveLength(3);
  expect((await vty(BSC_CONSOLE, "show bts 0")).match(/GPRS (NSE|CELL|NSVC0): Oper 'Enabled'/g)).toHaveLength(3);

  const pcu = startPcu(" cs 1\n cs max 1\n");
  await run.prints(/osmo-pcu 1\.\d[^]*with the address 192\.0\.2\.2[^]*192\.0\.2\.1 answered ping/);
  expect(await vty(SGSN_CONSOLE, "show mm-context all pdp")).toMatch(
    /IMSI 001010000000001[^]*Registered\.NORMAL[^]*192\.0\.2\.2/,
  );
  await pcu.stop();
  await run.prints(/The PCU has gone/);
  startPcu(" cs 4\n");
  await run.prints(/The PCU has gone[^]*The PCU is connected[^]*answered ping/);
  await run.stop();

  await expectNothingMalformed(capture);
  const values = async (filter, field) => lines(await tshark(capture, "-Y", filter, "-T", "fields", "-e", field));
  // By tshark's reading of SI3: first without the GPRS indicator, and with it once the PCU has come.
  const indicators = await values("gsmtap && gsm_a.dtap.msg_rr_type == 0x1b", "gsm_a.rr.gprs_indicator");
  expect([indicators[0], indicators.at(-1)]).toEqual(["0", "1"]);
  for (const uplink of [0, 1]) {
    const lengths = await values(`gsmtap.chan_type == 13 && gsmtap.uplink == ${uplink}`, "udp.length");
    expect(lengths.map((length) => length - HEADER_OCTETS)).toEqual(expect.arrayContaining([23, 54]));
  }
  expect(await countPackets(capture, "gsmtap.chan_type == 13")).toBeLessThan(400);
});

test("serve: a phone in the page pings on a second TRX through the bridge, and the PCU ends with the page", async () => {
  const { socket, startPcu } = await startPacketCore(SECOND_TRX_CONFIG);
  const [bridge, browser] = await Promise.all([
    serve(...flagsFor(socket), "--carriers", "2"),
    chromium.launch({ executablePath: process.env.CHROMIUM }),
  ]);
  onTestFinished(() => Promise.all([browser.close(), bridge.stop()]));
  const pcu = startPcu();
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(bridge.url);
  await openView(page, "Trace");
  for (const text of ["answered ping", "PACKET UPLINK ACK"]) {
    await page.getByLabel("Search").fill(text);
    await page.getByRole("listbox").getByText(text).first().waitFor({ timeout: 120_000 });
  }
  expect(errors).toEqual([]);
  await page.close();
  await pcu.ended;
});
