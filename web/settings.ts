import * as v from "valibot";
import { BANDS, type Band } from "../gsm/bands";
import { MOST_CARRIERS } from "../gsm/carriers";
import { parseUnitId } from "../gsm/ipa";

export const MOST_PHONES = 32;
export const MOST_CELLS = 2;
export const MOST_TRX_ATTENUATION_DB = 60;
export const DEFAULT_PHONES = 2;
export const DEFAULT_SEED = 1;
export const DEFAULT_UNIT_ID = "6969/0";

/** What the bridge tells the page, with no token asked: its flags. A static site has none of it. */
export const LabSettings = v.object({
  /** The real BSC behind the bridge, as messages name it. Without it, the built-in network. */
  bsc: v.optional(v.string()),
  /** The osmo-trx behind the bridge. */
  trx: v.optional(
    v.object({
      kind: v.literal("trx"),
      peer: v.string(),
      licensed: v.object({
        band: v.picklist(Object.keys(BANDS) as Band[]),
        arfcn: v.number(),
        uplinkHz: v.number(),
        downlinkHz: v.number(),
      }),
      attenuationDb: v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(MOST_TRX_ATTENUATION_DB)),
    }),
  ),
  isClassroom: v.optional(v.boolean()),
  hasConfig: v.optional(v.boolean()),
  hasGsmtap: v.optional(v.boolean()),
  hasOutsidePhone: v.optional(v.boolean()),
  hasPcu: v.optional(v.boolean()),
  ping: v.optional(v.pipe(v.string(), v.ipv4())),
  unitId: v.optional(
    v.pipe(
      v.string(),
      v.transform(parseUnitId),
      v.object({ site: v.number(), bts: v.number() }, "a unit id is SITE/BTS, such as 6969/0"),
    ),
  ),
  cells: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MOST_CELLS))),
  carriers: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MOST_CARRIERS))),
  hopping: v.optional(v.boolean()),
  phones: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(MOST_PHONES))),
});

export type LabSettings = v.InferOutput<typeof LabSettings>;
export type LabSettingsJson = v.InferInput<typeof LabSettings>;
