import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";
import { installDebianPackages } from "./debian.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const ON_MACOS = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

/** @returns {string | undefined} */
function find() {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return process.env.CHROMIUM ?? [...onPath, ON_MACOS, chromium.executablePath()].find((path) => existsSync(path));
}

/**
 * The browser for the tests: the one that CHROMIUM names, one that is installed, or one installed now.
 * @returns {string}
 */
export function chromiumPath() {
  if (!find() && !installDebianPackages(["chromium", "fonts-dejavu-core"])) {
    spawnSync("npx playwright install chromium", { shell: true, stdio: "inherit" });
  }
  const path = find();
  if (!path) throw new Error("Chromium was neither found nor installed. Install it, or set CHROMIUM to its path.");
  return path;
}
