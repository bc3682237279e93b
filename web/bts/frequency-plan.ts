// Which carriers and hopping sequences a BSC may give the TRXs.

import { type Carrier, findCarrier } from "../../gsm/bands";
import { carriersProblem, FURTHEST_CHANNEL } from "../../gsm/carriers";
import { isDynamic, type TimeslotKind } from "../../gsm/tdma/dynamic";
import type { Hopping } from "../../gsm/tdma/hopping";
import type { BtsContext } from "./context";
import { outOfRange, type Refusal } from "./oml-refusal";

const HIGHEST_HSN = 63;

function unavailable(cause: string, fix: string): Refusal {
  return { nack: "frequencyNotAvailable", cause, fix };
}

export function carrierFor(arfcn: number, { band, licensed }: BtsContext): Carrier | Refusal {
  const carrier = findCarrier(arfcn, band);
  if (!carrier)
    return unavailable(
      `The BSC asked for ARFCN ${arfcn}, which is in none of GSM 850, GSM 900, DCS 1800 and PCS 1900.`,
      "Set another `arfcn` for this trx.",
    );
  if (licensed && carrier.downlinkHz !== licensed.downlinkHz)
    return unavailable(
      `The BSC asked for ARFCN ${arfcn}, but --licensed-arfcn allows only ${licensed.arfcn}.`,
      `Set \`arfcn ${licensed.arfcn}\` for this trx.`,
    );
  return carrier;
}

/** `carriers` are the TRXs', as far as the BSC has given them, and `sequences` those of all timeslots that hop. */
export function checkPlan(
  carriers: readonly (Carrier | undefined)[],
  sequences: readonly Hopping[],
): Refusal | undefined {
  const known = carriers.filter((carrier) => carrier !== undefined);
  const problem = carriers[0] && carriersProblem(known);
  if (problem)
    return unavailable(
      `The BSC's carriers cannot be used: ${problem}.`,
      `Give each trx an \`arfcn\` within ${FURTHEST_CHANNEL} of that of trx 0, and at least 2 from every other.`,
    );
  const hoppedOver = new Set(sequences.flatMap(({ arfcns }) => arfcns));
  const strays = [...hoppedOver].filter((arfcn) => !known.some((carrier) => carrier.arfcn === arfcn));
  if (strays.length <= carriers.length - known.length) return undefined;
  return unavailable(
    `The BSC has a timeslot hop over ARFCN ${strays.join(", ")}, but only the TRXs' own carriers are sent.`,
    "List only the ARFCNs of this bts's trxs with `hopping arfcn add`.",
  );
}

export function cannotHop(what: string, fix = "Set `hopping enabled 0` on this timeslot."): Refusal {
  return { nack: "notSupported", cause: `The BSC asked for frequency hopping ${what}, which this BTS cannot do.`, fix };
}

/** What one timeslot's sequence shows by itself. */
export function checkHopping(
  { hsn, maio, arfcns }: Hopping,
  tn: number,
  kind: TimeslotKind,
  bcchArfcn: number | undefined,
): Refusal | undefined {
  if (hsn > HIGHEST_HSN) return outOfRange(`the HSN of timeslot ${tn}`, hsn);
  if (arfcns.length === 0) return cannotHop("without a list of ARFCNs", "Add them with `hopping arfcn add`.");
  if (maio >= arfcns.length) return outOfRange(`the MAIO of timeslot ${tn}, which hops over ${arfcns.length},`, maio);
  if (tn === 0 && arfcns.some((arfcn) => arfcn === bcchArfcn))
    return cannotHop("over the timeslot of the BCCH", "Leave the ARFCN of trx 0 out of every timeslot 0.");
  return isDynamic(kind) || kind === "pdch" ? cannotHop("on a timeslot that can carry packets") : undefined;
}
