import * as v from "valibot";
import { parseUnitId } from "../gsm/ipa";

export const MOST_PHONES = 32;
export const MOST_CELLS = 2;
export const DEFAULT_PHONES = 2;
export const DEFAULT_SEED = 1;
export const DEFAULT_UNIT_ID = "6969/0";

/** What the bridge tells the page. A static site has all of it at its defaults. */
export const LabSettings = v.object({
  /** The real BSC behind the bridge, as messages name it. Without it, the built-in network. */
  bsc: v.optional(v.string()),
  unitId: v.optional(
    v.pipe(
      v.string(),
      v.transform(parseUnitId),
      v.object({ site: v.number(), bts: v.number() }, "a unit id is SITE/BTS, such as 6969/0"),
    ),
    DEFAULT_UNIT_ID,
  ),
  cells: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MOST_CELLS)), 1),
  phones: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(MOST_PHONES)), DEFAULT_PHONES),
});

export type LabSettings = v.InferOutput<typeof LabSettings>;
export type LabSettingsJson = v.InferInput<typeof LabSettings>;
