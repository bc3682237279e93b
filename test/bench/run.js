// `npm run bench`: our CPU time beside Osmocom's. docs/performance.md has the method.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { build } from "vite";
import { chromiumPath } from "../../scripts/chromium.js";
import { chromiumHost, nodeHost } from "./hosts.js";
import { enterOwnNetwork } from "./own-network.js";
import { createPeer } from "./peer.js";
import { report } from "./report.js";

const WASM = "build/phy.wasm";
const BUNDLE = resolve("build/bench/workloads.js");
const WARM_UP_ROUNDS = 3;

const rounds = Number(parseArgs({ options: { rounds: { type: "string", default: "7" } } }).values.rounds);

async function measure(host) {
  const times = {};
  for (const name of host.names) times[name] = await host.time(name);
  return times;
}

function measureGarbage() {
  const flags = ["--expose-gc", "--min-semi-space-size=256", "--max-semi-space-size=256"];
  return JSON.parse(execFileSync(process.execPath, [...flags, "test/bench/garbage.js", BUNDLE, WASM]));
}

if (!(Number.isInteger(rounds) && rounds > 0)) {
  console.error("--rounds takes a whole number above 0.");
  process.exit(1);
}
enterOwnNetwork(() => ({ CHROMIUM: chromiumPath() }));

const lib = { entry: "test/bench/workloads.ts", formats: ["es"], fileName: "workloads" };
await build({ configFile: false, logLevel: "warn", build: { lib, outDir: "build/bench", minify: false } });
const { Phy, uplinkSignal } = await import(pathToFileURL(BUNDLE));

const folder = mkdtempSync(join(tmpdir(), "webbts-bench-"));
const hosts = {};
try {
  const peer = createPeer(folder, uplinkSignal(await Phy.load(readFileSync(WASM)), 1));
  hosts.node = await nodeHost(BUNDLE, WASM);
  hosts.chromium = await chromiumHost(BUNDLE, WASM, chromiumPath());
  console.log(`${[peer.version, hosts.node.version, hosts.chromium.version].join(", ")} on ${cpus()[0].model}`);

  for (let round = 0; round < WARM_UP_ROUNDS; round++) for (const host of Object.values(hosts)) await measure(host);
  const results = [];
  for (let round = 1; round <= rounds; round++) {
    console.error(`Round ${round} of ${rounds}`);
    results.push({ node: await measure(hosts.node), peer: peer.measure(), chromium: await measure(hosts.chromium) });
  }
  report(results, measureGarbage());
} finally {
  for (const host of Object.values(hosts)) await host.close();
  rmSync(folder, { recursive: true });
}
