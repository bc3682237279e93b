// Runs the tests against others' software. The peers have fixed ports, so all of it runs in a
// network namespace of its own, which has only a loopback interface.

import { spawnSync } from "node:child_process";
import { chromiumPath } from "./chromium.js";
import { installDebianPackages } from "./debian.js";

/** @type {Record<string, string[] | undefined>} */
const SUITES = {
  osmocom: [
    "gcc",
    "libc6-dev",
    "osmo-bsc",
    "osmo-msc",
    "osmo-hlr",
    "osmo-stp",
    "osmo-mgw",
    "osmo-bts",
    "tshark",
    "gr-gsm",
  ],
  radios: [
    "gcc",
    "g++",
    "libc6-dev",
    "python3",
    "libusb-1.0-0-dev",
    "bladerf",
    "libbladerf-dev",
    "uhd-host",
    "libuhd-dev",
    "umockdev",
    "osmo-trx",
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

const vitest = [
  "node_modules/.bin/vitest",
  "run",
  "--project",
  "interop",
  ...names.map((name) => `test/interop/${name}/`),
  ...flags,
];
const { status } = spawnSync(
  "unshare",
  ["--map-root-user", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh", ...vitest],
  {
    stdio: "inherit",
    env: {
      ...process.env,
      WEBBTS_OWN_NETWORK: "1",
      ...(names.some((name) => name !== "phy") && { CHROMIUM: chromiumPath() }),
    },
  },
);
process.exit(status ?? 1);
