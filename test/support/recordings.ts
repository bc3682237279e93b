import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "vitest";

/** Third parties' recordings of real cells. Their licence keeps them out of this repository. */
const FOLDER = resolve("../shared/air");

export function recording(name) {
  return resolve(FOLDER, name);
}

/** Skipped where the recordings are absent, except in CI, where that is a failure. */
export const testWithRecordings = test.skipIf(!existsSync(FOLDER) && !process.env.CI);
