// What a GPRS phone reads in the rest octets on the BCCH and CCCH, up to the last field that it needs.

import { type Codec, type Decoded, orNothing } from "../codec/codec";
import { choice, ifSet } from "../codec/csn";
import { spare, struct } from "../codec/struct";
import { decode, flag, fromTable, hex, quantity, uint } from "../codec/values";
import { restOctets } from "../layer3/layer3";
import { codingScheme, tfi, tlli, usf } from "./control";

/** TS 44.018 §10.5.2.37b and TS 44.060 §12.24, for a cell with neither a PBCCH nor a GPRS mobile allocation. */
export const si13RestOctets = choice({
  present: [
    "H",
    struct({
      changeMark: uint(3),
      changeField: uint(4),
      form: choice({ plain: ["00", struct({})] }),
      routingAreaCode: uint(8),
      splitPaging: flag,
      accessThreshold: uint(3),
      networkControl: uint(2),
      operationMode: uint(2),
      t3168: quantity(3, "ms", 500, 500),
      t3192: fromTable(3, [500, 1000, 1500, 0, 80, 120, 160, 200]),
      drxTimer: uint(3),
      hasLongAccessBursts: flag,
      acksInBlocks: flag,
      countdown: uint(4),
    }),
  ],
});
export type GprsCellOptions = Decoded<typeof si13RestOctets>;

const powerControl = { alpha: ifSet(uint(4)), gamma: uint(5) };

/** TS 44.018 §10.5.2.16. A single block, for two-phase access, is not among them. */
export const assignmentRestOctets = choice({
  uplink: [
    "HH001",
    struct({
      tfi,
      polling: flag,
      fixed: spare(1),
      usf,
      fourBlocksPerUsf: flag,
      powerReduction: ifSet(hex(5)),
      codingScheme,
    }),
  ],
  downlink: [
    "HH01",
    struct({
      tlli,
      flow: ifSet(struct({ tfi, unacknowledged: flag, ...powerControl, polling: flag, hasTimingAdvance: flag })),
    }),
  ],
});

/** Nothing if they have another form. */
export function readRestOctets<Value>(codec: Codec<Value>, block: Uint8Array): Value | undefined {
  return orNothing(() => decode(codec, restOctets(block)));
}
