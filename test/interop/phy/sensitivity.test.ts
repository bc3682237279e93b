// Signals and scoring are the peer harness's, with libosmocoding as the decoder. docs/performance.md has the whole curves.

import { afterAll, expect, test } from "vitest";
import { output, scratchFolder, webbts } from "../../support/processes";

const TRXIQ = "test/peers/osmo-trx-iq/trxiq.py";
const file = scratchFolder(afterAll);

async function score(kind, frames, text) {
  const options = text.split(" ");
  const tsc = /tsc=(\d)/.exec(text)?.[1] ?? "7";
  const slots = kind === "xcch" ? "nb" : "ab";
  await output(TRXIQ, ["sim", "gen", kind, `${frames}`, file("in.cf32"), ...options]);
  await webbts(
    "demod",
    "--in",
    file("in.cf32"),
    "--out",
    file("out.jsonl"),
    "--slots",
    slots,
    "--tsc",
    tsc,
    "--bsic",
    "63",
  );
  return JSON.parse(await output(TRXIQ, ["sim", "score", kind, `${frames}`, file("out.jsonl"), ...options]));
}

// osmo-trx loses 10 % or more at each of these points.
test.each([
  ["esn0=1.5", 0.03],
  ["esn0=7 chan=TU50", 0.08],
  ["esn0=8 chan=HT100", 0.05],
  ["esn0=8 chan=EQ50", 0.03],
  ["ci=4 esn0=40 chan=TU50", 0.05],
  ["esn0=1.5 delay=-2 spread=4 hz=200 tsc=0 seed=2", 0.03],
  ["esn0=8 chan=EQ50 delay=2 hz=-200 tsc=3 seed=3", 0.03],
  ["ci=4 esn0=40 chan=TU50 delay=-2 spread=4 hz=-200 tsc=5 seed=4", 0.08],
])("with %s, the share of lost control blocks is under %f", async (options, limit) => {
  const { bler, toa_bias } = await score("xcch", 200, options);
  expect(bler).toBeLessThan(limit);
  if (!options.includes("chan=")) expect(Math.abs(toa_bias)).toBeLessThan(0.02);
});

test("at Es/N0 0 dB, under 3 % of access bursts fail to reach the BSC", async () => {
  const { miss, toa_bias } = await score("rach", 200, "esn0=0 spread=63");
  expect(miss).toBeLessThan(0.03);
  expect(Math.abs(toa_bias)).toBeLessThan(0.02);
});
