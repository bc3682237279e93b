// Makes a checkout ready: installs and builds, each only if what it rests on has changed.
// It runs before anything is installed, so it is plain JavaScript and uses only Node.

import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGES = ["package-lock.json"];
const SOURCES = [
  ...PACKAGES,
  "package.json",
  "asconfig.json",
  "vite.config.ts",
  "scripts/declarations.js",
  "gsm",
  "wasm",
  "worklets",
  "web",
  "bridge",
];

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesIn(path) {
  return statSync(path).isDirectory()
    ? readdirSync(path)
        .sort()
        .flatMap((name) => filesIn(join(path, name)))
    : [path];
}

/**
 * @param {string} command
 * @param {string[]} inputs
 * @param {string} stamp the file that remembers the inputs' hash
 * @param {string[]} outputs
 * @returns {void}
 */
function runIfChanged(command, inputs, stamp, outputs) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap(filesIn)) hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");
  if ([stamp, ...outputs].every((path) => existsSync(path)) && readFileSync(stamp, "utf8") === digest) return;
  console.error(`Setting up: ${command}`);
  try {
    execSync(command, { stdio: ["ignore", process.stderr, process.stderr] });
  } catch {
    console.error(`Set-up failed in: ${command}`);
    process.exit(1);
  }
  writeFileSync(stamp, digest);
}

runIfChanged("npm ci --include=dev --ignore-scripts --no-audit --no-fund", PACKAGES, "node_modules/.installed", []);
runIfChanged("npm run --silent build", SOURCES, "build/.built", ["dist/webbts.js", "dist/site/index.html"]);
