import type { MobileIdentity } from "../../gsm/layer3/identities";
import type { PhoneContext } from "./context";

/** The LAC that stands for "none" (TS 23.003 §4.1). */
export const DELETED_LAC = 0xfffe;

/** One of a phone's lasting identities. The check digit goes over the air as zero (TS 23.003 §6.2.1). */
export function lastingIdentity({ sim, equipment }: PhoneContext, kind: "imsi" | "imei" | "imeisv"): MobileIdentity {
  return { kind, digits: { imsi: sim.imsi, imei: `${equipment}0`, imeisv: `${equipment}00` }[kind] };
}
