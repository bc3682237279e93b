// The LAPDm entities of one dedicated channel, with the timers that suit it (TS 44.006 §5.8).

import type { Side } from "../../gsm/lapdm/frame";
import { Lapdm, SIGNALLING_SAPI, SMS_SAPI } from "../../gsm/lapdm/lapdm";
import { BLOCK_OCTETS } from "../../gsm/layer3/layer3";
import type { T200Settings } from "../../gsm/oml/attributes";
import { framesIn } from "../../gsm/tdma/time";
import type { LinkEvent } from "../interface/channel";

/** Ordered or actual power level, and timing advance (TS 44.004 §7.1, §7.2). */
export const SACCH_HEADER_OCTETS = 2;

// The least T200, in frames, within which the peer can have answered. SAPI 3 gives way to SAPI 0,
// and on a SACCH every second block goes to system information or a measurement report.
const SDCCH_T200 = 51;
const SDCCH_SMS_T200 = 2 * 51;
const SACCH_T200 = 3 * 102;
const SDCCH_N200 = 23;
const SACCH_N200 = 5;

export interface DataLinks {
  readonly main: Lapdm;
  readonly sacch: Lapdm;
}

/** `configured` can lengthen a timer, but not shorten it into needless repeats. */
export function createDataLinks(side: Side, emit: (event: LinkEvent) => void, configured?: T200Settings): DataLinks {
  const link = (sapi: number, least: number, milliseconds = 0): { sapi: number; t200: number } => ({
    sapi,
    t200: Math.max(least, framesIn(milliseconds)),
  });
  const entity = (onSacch: boolean, n200: number, ...links: ReturnType<typeof link>[]): Lapdm =>
    new Lapdm(
      { side, n200, links, blockOctets: BLOCK_OCTETS - (onSacch ? SACCH_HEADER_OCTETS : 0) },
      (sapi, indication) => {
        emit({ type: "link", link: { sapi, onSacch }, indication });
      },
    );
  return {
    main: entity(
      false,
      SDCCH_N200,
      link(SIGNALLING_SAPI, SDCCH_T200, configured?.sdcch),
      link(SMS_SAPI, SDCCH_SMS_T200, configured?.sdcchSapi3),
    ),
    sacch: entity(true, SACCH_N200, link(SMS_SAPI, SACCH_T200, configured?.sacchOfSdcch)),
  };
}
