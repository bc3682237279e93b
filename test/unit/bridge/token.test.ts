import { chmodSync, readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { tokenFor } from "../../../bridge/server/token";
import { scratchFolder } from "../../support/processes";

test("a token outlasts a restart, but not on another port, for long, or where others could read it", () => {
  const parent = scratchFolder(onTestFinished)();
  const first = tokenFor(6969, parent);
  expect([tokenFor(6969, parent), tokenFor(6970, parent) === first]).toEqual([first, false]);

  const folder = join(parent, readdirSync(parent)[0]);
  utimesSync(join(folder, "6969"), 0, Date.now() / 1000 - 301);
  const second = tokenFor(6969, parent);
  chmodSync(folder, 0o755);
  expect(new Set([first, second, tokenFor(6969, parent)]).size).toBe(3);
});
