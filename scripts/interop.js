// Runs the tests against others' software. The peers have fixed ports, so each file runs in a network namespace of its
// own, which has only a loopback interface. Most wait for real time to pass, so several run at once.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { chromiumPath } from "./chromium.js";
import { installDebianPackages } from "./debian.js";

const CORE = ["gcc", "libc6-dev", "osmo-bsc", "osmo-msc", "osmo-hlr", "osmo-stp", "osmo-mgw", "tshark"];

/** @type {Record<string, string[] | undefined>} */
const SUITES = {
  osmocom: [...CORE, "osmo-bts", "libosmocore-dev", "libtalloc-dev", "libgsm1-dev", "gr-gsm", "openssl"],
  pcu: [...CORE, "osmo-pcu", "osmo-sgsn", "osmo-ggsn"],
  package: ["git"],
  radios: [
    ...CORE,
    "g++",
    "python3",
    "libusb-1.0-0-dev",
    "bladerf",
    "libbladerf-dev",
    "uhd-host",
    "libuhd-dev",
    "umockdev",
    "osmo-trx",
    "libosmocore-dev",
    "libtalloc-dev",
    "libgsm1-dev",
    "gr-gsm",
  ],
  phy: [
    "gcc",
    "libc6-dev",
    "python3",
    "libosmocore-dev",
    "libosmocore-utils",
    "libtalloc-dev",
    "libgsm1-dev",
    "osmo-trx",
    "gr-gsm",
  ],
};

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(message);
  process.exit(1);
}

// Suite names come first; what follows them is for Vitest.
const words = process.argv.slice(2);
const firstFlag = words.findIndex((word) => word.startsWith("-"));
const flags = firstFlag < 0 ? [] : words.splice(firstFlag);
const names = words.length > 0 ? words : Object.keys(SUITES);
const packages = names.flatMap(
  (name) => SUITES[name] ?? fail(`There is no suite "${name}". Choose from: ${Object.keys(SUITES).join(", ")}.`),
);

if (!installDebianPackages([...new Set(["iproute2", ...packages])]))
  fail(`These tests need Debian 12 with: ${packages.join(", ")}.`);

const AT_ONCE = Math.min(6, availableParallelism() + 1);
const IN_NAMESPACE = ["unshare", "--map-root-user", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"];
/** It installs from the npm registry. */
const NEEDS_NETWORK = "test/interop/package/";
const CHROMIUM = names.some((name) => name !== "phy") ? chromiumPath() : undefined;

/**
 * @param {string} file
 * @returns {Promise<{ passed: boolean, report: string }>}
 */
async function runFile(file) {
  const isolated = !file.startsWith(NEEDS_NETWORK);
  const vitest = ["node_modules/.bin/vitest", "run", "--project", "interop", "--reporter", "verbose", file, ...flags];
  const [command, ...args] = [...(isolated ? IN_NAMESPACE : []), ...vitest];
  const child = spawn(command, args, { env: { ...process.env, CHROMIUM, WEBBTS_OWN_NETWORK: isolated ? "1" : "" } });
  let report = "";
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (text) => (report += text));
  const [status] = await once(child, "close");
  return { passed: status === 0, report };
}

const waiting = names.flatMap((name) =>
  readdirSync(`test/interop/${name}`)
    .filter((file) => file.endsWith(".test.ts"))
    .map((file) => `test/interop/${name}/${file}`),
);
const fileCount = waiting.length;
/** @type {Map<string, string>} */
const failed = new Map();
await Promise.all(
  Array.from({ length: AT_ONCE }, async () => {
    for (let file; (file = waiting.shift());) {
      const { passed, report } = await runFile(file);
      if (passed) process.stdout.write(report);
      else failed.set(file, report);
    }
  }),
);
// Last, where a log that is cut short still shows them.
for (const report of failed.values()) process.stdout.write(report);
console.log(`${fileCount - failed.size} of ${fileCount} files passed.`);
for (const file of failed.keys()) console.log(`Failed: ${file}`);
process.exitCode = Number(failed.size > 0);
