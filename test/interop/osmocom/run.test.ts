import { readFileSync } from "node:fs";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { grGsm } from "../../support/gr-gsm";
import {
  CIRCUIT_CONFIG,
  countPackets,
  expectNothingMalformed,
  FULL_CONFIG,
  startCore,
  tshark,
} from "../../support/osmocom";
import { Background, lines, scratchFolder, WEBBTS, webbts } from "../../support/processes";

const file = scratchFolder(afterAll);

async function runOnCore(config, ...flags) {
  const core = await startCore(scratchFolder(onTestFinished), config);
  const run = new Background(process.execPath, [WEBBTS, "run", "--bsc", "127.0.0.1", ...flags]);
  onTestFinished(() => Promise.all([run.stop(), core.stop()]));
  return run;
}

async function expectWellFormed(path) {
  await expectNothingMalformed(path);
  // On A-bis and on the air, for two phones: AUTHENTICATION RESPONSE, CIPHERING MODE COMPLETE, LOCATION UPDATING ACCEPT.
  for (const filter of [
    "gsm_a.dtap.msg_mm_type == 0x14",
    "gsm_a.dtap.msg_rr_type == 0x32",
    "gsm_a.dtap.msg_mm_type == 0x02",
  ]) {
    expect(await countPackets(path, `gsm_abis_rsl && ${filter}`), filter).toBe(2);
    expect(await countPackets(path, `gsmtap && ${filter}`), filter).toBeGreaterThanOrEqual(2);
  }
}

test("tshark finds nothing malformed in a capture of the built-in network", async () => {
  await webbts("run", "--fast", "--seconds", "6", "--pcap", file("built-in.pcap"));
  await expectWellFormed(file("built-in.pcap"));
});

test.each(["1", "3"])(
  "with A5/%s on osmo-bsc: the capture is well formed, and gr-gsm reads the SI that the BSC sent",
  async (a5) => {
    const run = await runOnCore(
      CIRCUIT_CONFIG.replace("a5 1 3", `a5 ${a5}`),
      "--pcap",
      file("core.pcap"),
      "--record",
      file("core.cf32"),
    );
    await run.prints(/(The network accepted it[^]*){2}/);
    await run.stop();

    await expectWellFormed(file("core.pcap"));
    expect(await countPackets(file("core.pcap"), `gsm_abis_rsl.alg_id == ${Number(a5) + 1}`)).toBe(2);
    expect(
      await countPackets(file("core.pcap"), "gsm_abis_rsl.msg_type == 0x1c || gsm_abis_rsl.msg_type == 0x03"),
    ).toBe(0);

    const payloads = lines(
      await tshark(file("core.pcap"), "-Y", "gsm_abis_rsl.msg_type == 0x11", "-T", "fields", "-e", "tcp.payload"),
    );
    const sent = payloads.flatMap((hex) => /2717(.{46})$/.exec(hex)?.[1] ?? []);
    const blocks = (await grGsm(file("core.cf32"), "--mode", "BCCH_SDCCH4")).filter(({ type }) => type === 1);
    expect(sent).toHaveLength(4);
    expect(new Set(blocks.map(({ hex }) => hex))).toEqual(new Set(sent));
    expect(blocks.map(({ fn }) => fn)).toEqual(blocks.map((_, index) => blocks[0].fn + 51 * index));
  },
);

test("the manual's `network` is enough for osmo-bsc, and both phones register", async () => {
  const [network] = /^ {4}network\n( {5}.*\n)+/m.exec(readFileSync("docs/osmocom.md", "utf8"));
  const config = CIRCUIT_CONFIG.replace(/^network\n( .*\n)+/m, network.replace(/^ {4}/gm, ""));
  expect(config).not.toContain("timeslot 3");
  const run = await runOnCore(config);
  await run.prints(/(The network accepted it[^]*){2}/);
});

test("a configuration that needs EGPRS is named as the reason why osmo-bsc hangs up", async () => {
  const run = await runOnCore(FULL_CONFIG.replace("gprs mode gprs", "gprs mode egprs"));
  expect(await run.prints(/BTS: .*keeps retrying/)).toMatch(/gprs mode gprs/);
});
