// What the build puts beside the command.

import { readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Phy } from "../worklets/phy/phy";

const DIST = dirname(fileURLToPath(import.meta.url));

export const SITE_FOLDER = join(DIST, "site");

export async function loadPhy(): Promise<Phy> {
  return Phy.load(await readFile(join(DIST, "phy.wasm")));
}
