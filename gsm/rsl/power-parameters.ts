// The content of MS and BS Power Parameters, which the standard leaves to the vendor. These are the
// parts of ip.access's that osmo-bsc fills in and this BTS uses.

import { orNothing } from "../codec/codec";
import { elementsOf, skipAsTlv } from "../codec/element";
import { Reader } from "../codec/reader";
import { optional, spare, struct } from "../codec/struct";
import { octets, uint } from "../codec/values";

const { tv } = elementsOf("ip.access");

const thresholds = struct({ lowestLevel: uint(8), highestLevel: uint(8), worstQuality: uint(4), bestQuality: uint(4) });

const parameters = struct({
  mast: optional(tv(0x05, "BS Power Control Thresholds", "ip.access", thresholds)),
  phone: optional(tv(0x06, "MS Power Control Thresholds", "ip.access", thresholds)),
  steps: optional(
    tv(
      0x0a,
      "Threshold Comparators",
      "ip.access",
      struct({ votes: octets(8), interval: spare(8), raiseDb: uint(4), lowerDb: uint(4) }),
    ),
  ),
});

/** Levels are RXLEV, and the quality RXQUAL. */
export interface PowerLoop {
  readonly lowestLevel: number;
  readonly highestLevel: number;
  readonly worstQuality: number;
  readonly raiseDb: number;
  readonly lowerDb: number;
}

/** Aims at about -75 dBm. */
export const DEFAULT_POWER_LOOP: PowerLoop = {
  lowestLevel: 32,
  highestLevel: 38,
  worstQuality: 3,
  raiseDb: 4,
  lowerDb: 2,
};

/** What the bytes leave out, or another vendor's bytes, stays as in `base`. */
export function readPowerLoop(bytes: Uint8Array, base: PowerLoop): PowerLoop {
  const { mast, phone, steps } = orNothing(() => parameters.read(new Reader(bytes, skipAsTlv))) ?? {};
  const { lowestLevel, highestLevel, worstQuality } = mast ?? phone ?? base;
  const { raiseDb, lowerDb } = steps ?? base;
  return { lowestLevel, highestLevel, worstQuality, raiseDb, lowerDb };
}
