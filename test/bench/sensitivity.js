// `npm run bench:sensitivity`: error rates beside osmo-trx's, on the same samples. It prints the table of
// docs/performance.md and draws its curves, in about ten minutes.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { drawCurves } from "./curves.js";
import { enterOwnNetwork } from "./own-network.js";

const HARNESS = "test/peers/osmo-trx-iq";
const FRAMES = 1000;
const NOISE_FRAMES = 2500;
const NOISE_SEEDS = 50;
const ours = (tsc) => `node dist/webbts.js demod --in {in} --out {out} --slots {slots} --tsc ${tsc} --bsic 63`;

/** Each case's title, and the points in dB for us and for the peer. */
const CASES = {
  awgn: ["Static, Es/N0", [-1, 0, 1, 2], [1, 2, 3, 4, 5]],
  tu50: ["TU50, Es/N0", [2, 4, 6, 8, 10], [6, 8, 10, 12, 14]],
  ht100: ["HT100, Es/N0", [2, 4, 6, 8, 10], [6, 10, 15, 20]],
  eq50: ["EQ50, Es/N0", [2, 3, 4, 5, 6, 8], [6, 10, 20]],
  cci: ["TU50 with an interferer, C/I", [-4, -2, 0, 2, 4, 6], [4, 6, 8, 10, 14]],
  rach: ["Access bursts, Es/N0", [-4, -3, -2, -1, 0], [6, 8, 9, 10, 11]],
};

/** Every training sequence, each with its own seed, 200 Hz off, and 2 symbols early, as late, or anywhere between. */
const IMPAIRED = [0, 1, 2, 3, 4, 5, 6, 7].map((tsc) => ({
  tsc,
  seed: 2 + tsc,
  options: [`hz=${tsc % 2 ? 200 : -200}`, ...[["delay=-2", "spread=4"], ["delay=-2"], ["delay=2"]][tsc % 3]],
}));

const run = (command, ...args) => execFileSync(command, args.map(String), { encoding: "utf8", timeout: 3_600_000 });

/** The peer's access bursts count within osmo-bts's default limits, and ours as the cell reports them. */
function sweep(name, points, { tsc = 7, seed = 1, options = [], isPeer = false } = {}) {
  const flags = [`--frames=${FRAMES}`, `--seed=${seed}`, `--db=${points}`, ...(isPeer ? [] : [`--rx=${ours(tsc)}`])];
  const signal = [...options, `tsc=${tsc}`].map((option) => `--option=${option}`);
  const lines = run(`${HARNESS}/sweep.py`, name, ...flags, ...signal).split("\n");
  return points.map((dB, index) => {
    const { bler, miss, miss_filtered } = JSON.parse(lines[index]);
    return [dB, bler ?? (isPeer ? miss_filtered : miss)];
  });
}

/** The logarithm of the error rate is interpolated, as in `sweep.py`. */
function tenPercentPoint(curve) {
  const index = curve.findIndex(([, rate]) => rate <= 0.1);
  if (index < 1) return NaN;
  const [[x0, y0], [x1, y1]] = curve.slice(index - 1);
  return x0 + ((x1 - x0) * Math.log(y0 / 0.1)) / Math.log(y0 / y1);
}

/** Steps out from `guess` by 1 dB until 10 % lies between two points. */
function searchFrom(guess, name, variant) {
  const curve = sweep(name, [guess - 0.3, guess + 0.7], variant);
  while (curve.length < 8 && curve[0][1] <= 0.1) curve.unshift(...sweep(name, [curve[0][0] - 1], variant));
  while (curve.length < 8 && curve.at(-1)[1] > 0.1) curve.push(...sweep(name, [curve.at(-1)[0] + 1], variant));
  return tenPercentPoint(curve);
}

function falseRequests() {
  const folder = mkdtempSync(join(tmpdir(), "webbts-noise-"));
  const files = { in: join(folder, "noise.cf32"), out: join(folder, "out.jsonl"), slots: "ab" };
  const command = ours(7)
    .split(" ")
    .map((word) => files[word.slice(1, -1)] ?? word);
  let count = 0;
  for (let seed = 1; seed <= NOISE_SEEDS; seed++) {
    run(`${HARNESS}/trxiq.py`, "sim", "gen", "noise", NOISE_FRAMES, files.in, `seed=${seed}`);
    count += JSON.parse(run(...command)).detected;
  }
  rmSync(folder, { recursive: true });
  return count;
}

enterOwnNetwork();
const dB = (value) => (Number.isNaN(value) ? "never" : value.toFixed(1));
const span = (values) => `${dB(Math.min(...values))} to ${dB(Math.max(...values))}`;

console.log("| 10 % lost at, in dB | osmo-trx | webbts | Seeds 2 and 3 | Impaired |\n|---|--:|--:|--:|--:|");
const panels = Object.entries(CASES).map(([name, [title, points, peerPoints]]) => {
  const [own, peer] = [sweep(name, points), sweep(name, peerPoints, { isPeer: true })];
  const point = tenPercentPoint(own);
  const seeds = [2, 3].map((seed) => searchFrom(point, name, { seed }));
  // An access burst has its own training sequence and delays, so only the frequency error is left.
  const variants =
    name === "rach" ? IMPAIRED.slice(0, 2).map(({ seed, options }) => ({ seed, options: [options[0]] })) : IMPAIRED;
  const impaired = variants.map((variant) => searchFrom(point, name, variant));
  console.log(`| ${[title, dB(tenPercentPoint(peer)), dB(point), span(seeds), span(impaired)].join(" | ")} |`);
  return { title, curves: { webbts: own, "osmo-trx": peer } };
});
writeFileSync("docs/sensitivity.svg", drawCurves(panels));
console.log(`\nFalse requests in ${8 * NOISE_FRAMES * NOISE_SEEDS} timeslots of noise: ${falseRequests()}`);
