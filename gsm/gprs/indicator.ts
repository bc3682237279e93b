// The GPRS Indicator in the rest octets of SI3 and SI4 (TS 44.018 §10.5.2.34, §10.5.2.35).

import { concat } from "../bytes";
import type { Codec } from "../codec/codec";
import { encodePadded, high, ifHigh } from "../codec/csn";
import { struct } from "../codec/struct";
import { hex, uint } from "../codec/values";
import { restOctets } from "../layer3/layer3";
import { readRestOctets } from "./rest-octets";

const selection = { selection: ifHigh(hex(15)), powerOffset: ifHigh(uint(2)) };
const gprs = ifHigh(struct({ routingAreaColour: uint(3), si13Position: uint(1) }));

const REST_OCTETS: Readonly<Record<"si3" | "si4", Codec<{ gprs?: object }>>> = {
  si3: struct({
    ...selection,
    hasSi2ter: high,
    earlyClassmark: high,
    si9Place: ifHigh(uint(3)),
    gprs,
    earlyClassmark3g: high,
    si2quaterPosition: ifHigh(uint(1)),
    si21Position: ifHigh(uint(1)),
  }),
  si4: struct({ ...selection, gprs, continuesInSi7: high }),
};

export function announcesGprs(type: "si3" | "si4", block: Uint8Array): boolean {
  return readRestOctets(REST_OCTETS[type], block)?.gprs !== undefined;
}

/** The fields after the indicator move up, and L and H depend on their place, so all is written anew. */
export function withoutGprs(type: "si3" | "si4", block: Uint8Array): Uint8Array {
  const fields = readRestOctets(REST_OCTETS[type], block);
  if (!fields?.gprs) return block;
  const { length } = restOctets(block);
  const rest = encodePadded(REST_OCTETS[type], { ...fields, gprs: undefined }, length);
  return concat(block.subarray(0, -length), rest.subarray(0, length));
}
