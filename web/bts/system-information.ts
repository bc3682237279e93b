// Checks on the system information that the BSC hands over (TS 48.058 §5.5, §6.2).

import { padded } from "../../gsm/bytes";
import { showNamed } from "../../gsm/codec/values";
import { SACCH_MESSAGE_OCTETS } from "../../gsm/layer3/layer3";
import type { SystemInfoType } from "../../gsm/rsl/elements";
import { SACCH_TYPES, type SacchType } from "../../gsm/tdma/broadcast-schedule";
import { RslRefusal } from "./rsl-refusal";

export function among<Type extends string>(types: readonly Type[], type: SystemInfoType, channel: string): Type {
  const found = types.find((candidate) => candidate === type);
  if (!found) throw new RslRefusal("invalidElementContents", `the ${channel} does not carry ${showNamed(type)}`);
  return found;
}

export function fitted(message: Uint8Array, octets: number): Uint8Array {
  if (message.length > octets)
    throw new RslRefusal("elementLengthError", `${message.length} octets do not fit in ${octets}`);
  return padded(message, octets);
}

/** An absent or empty message stops its type. */
export function checkedSacchFilling(type: SystemInfoType, message?: Uint8Array): [SacchType, Uint8Array | undefined] {
  return [among(SACCH_TYPES, type, "SACCH"), message?.length ? fitted(message, SACCH_MESSAGE_OCTETS) : undefined];
}

/** SI2quater comes in up to 16 instances. Its rest octets say which this is (TS 44.018 §10.5.2.33b). */
function instanceOf(block: Uint8Array): { index: number; last: number } {
  const bits = (block[3] << 8) | block[4];
  return { index: (bits >> 9) & 15, last: (bits >> 5) & 15 };
}

export function withInstance(instances: readonly Uint8Array[], block: Uint8Array): Uint8Array[] {
  const { index, last } = instanceOf(block);
  const others = instances.filter((other) => instanceOf(other).index !== index && instanceOf(other).last === last);
  return [...others, block].sort((a, b) => instanceOf(a).index - instanceOf(b).index);
}
