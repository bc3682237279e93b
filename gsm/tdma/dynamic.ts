// What a timeslot can be configured as: one channel combination, or one that RSL switches to and from PDCH.

import type { ChannelCombination } from "../oml/attributes";
import { carries, type Combination, hasMultiframe, type LogicalChannel, MULTIFRAMES } from "./multiframe";

/** What each style is when it is no PDCH. It starts as the first. */
const DYNAMIC_STYLES = {
  ipAccessDynamic: ["tchF"],
  osmocomDynamic: ["tchF", "tchH", "sdcch8"],
} as const satisfies Partial<Record<ChannelCombination, readonly Combination[]>>;

export type DynamicStyle = keyof typeof DYNAMIC_STYLES;
export type TimeslotKind = Combination | DynamicStyle;

export const TIMESLOT_KINDS = Object.keys({ ...MULTIFRAMES, ...DYNAMIC_STYLES }) as TimeslotKind[];

export function isDynamic(kind: ChannelCombination | undefined): kind is DynamicStyle {
  return kind !== undefined && kind in DYNAMIC_STYLES;
}

export function isTimeslotKind(kind: ChannelCombination): kind is TimeslotKind {
  return isDynamic(kind) || hasMultiframe(kind);
}

/** Those in which it can have dedicated channels, if it is dynamic. */
export function combinationsOf(kind: TimeslotKind): readonly Combination[] {
  return isDynamic(kind) ? DYNAMIC_STYLES[kind] : [kind];
}

export function timeslotName(kind: TimeslotKind): string {
  const names = combinationsOf(kind).map((combination) => MULTIFRAMES[combination][0].name);
  return isDynamic(kind) ? `${names.join(", ")} or PDCH` : names[0];
}

export function alwaysCarries(kind: TimeslotKind, logical: LogicalChannel): boolean {
  return !isDynamic(kind) && carries(kind, logical);
}
