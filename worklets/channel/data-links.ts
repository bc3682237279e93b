// The LAPDm entities of one dedicated channel, with the timers that suit it (TS 44.006 §5.8).

import type { ChannelKind } from "../../gsm/channel";
import type { Side } from "../../gsm/lapdm/frame";
import { Lapdm, type LapdmOptions, SIGNALLING_SAPI, SMS_SAPI } from "../../gsm/lapdm/lapdm";
import { BLOCK_OCTETS } from "../../gsm/layer3/layer3";
import type { T200Settings } from "../../gsm/oml/attributes";
import { framesIn } from "../../gsm/tdma/time";
import type { LinkEvent } from "../interface/channel";

/** Ordered or actual power level, and timing advance (TS 44.004 §7.1, §7.2). */
export const SACCH_HEADER_OCTETS = 2;
export const POWER_LEVEL_MASK = 0x1f;
export const TIMING_ADVANCE_MASK = 0x7f;

interface Profile {
  readonly n200: number;
  /** Per SAPI: the least T200, in frames, within which the peer can have answered, and OML's name for it. */
  readonly links: readonly (readonly [sapi: number, least: number, setting: keyof T200Settings])[];
}

// SAPI 3 gives way to SAPI 0, and on a SACCH every second block goes to system information or a measurement report.
const SDCCH: Profile = {
  n200: 23,
  links: [
    [SIGNALLING_SAPI, 51, "sdcch"],
    [SMS_SAPI, 2 * 51, "sdcchSapi3"],
  ],
};
const FULL_RATE_FACCH: Profile = { n200: 34, links: [[SIGNALLING_SAPI, 39, "facchFullRate"]] };
const HALF_RATE_FACCH: Profile = { n200: 29, links: [[SIGNALLING_SAPI, 52, "facchHalfRate"]] };
const SACCH_OF_SDCCH: Profile = { n200: 5, links: [[SMS_SAPI, 3 * 102, "sacchOfSdcch"]] };
const SACCH_OF_TCH: Profile = { n200: 5, links: [[SMS_SAPI, 3 * 104, "sacchOfTchSapi3"]] };

export interface DataLinks {
  readonly main: Lapdm;
  readonly sacch: Lapdm;
}

/** `configured` can lengthen a timer, but not shorten it into needless repeats. */
export function createDataLinks(
  side: Side,
  kind: ChannelKind,
  emit: (event: LinkEvent) => void,
  configured?: T200Settings,
): DataLinks {
  const entity = ({ n200, links }: Profile, onSacch: boolean): Lapdm => {
    const options: LapdmOptions = {
      side,
      n200,
      blockOctets: BLOCK_OCTETS - (onSacch ? SACCH_HEADER_OCTETS : 0),
      links: links.map(([sapi, least, setting]) => ({
        sapi,
        t200: Math.max(least, framesIn(configured?.[setting] ?? 0)),
      })),
    };
    return new Lapdm(options, (sapi, indication) => emit({ type: "link", link: { sapi, onSacch }, indication }));
  };
  const facch = kind === "tchF" ? FULL_RATE_FACCH : kind === "tchH" ? HALF_RATE_FACCH : undefined;
  return { main: entity(facch ?? SDCCH, false), sacch: entity(facch ? SACCH_OF_TCH : SACCH_OF_SDCCH, true) };
}
