// What each of a cell's TRXs carries, and where.

import type { TimeslotKind } from "../../../gsm/tdma/dynamic";
import type { Hopping } from "../../../gsm/tdma/hopping";
import type { CellPlan } from "../plan";

const PSEUDO_RANDOM_SEQUENCES = 63;

export function arfcnsOf({ arfcn, otherArfcns = [] }: CellPlan): number[] {
  return [arfcn, ...otherArfcns];
}

function isSpeech(kind: TimeslotKind): boolean {
  return kind === "tchF" || kind === "tchH";
}

/** The TRXs after the first have only traffic channels. */
export function timeslotsOf({ timeslots }: CellPlan, trx: number): readonly TimeslotKind[] {
  return trx === 0 ? timeslots : timeslots.map((kind) => (isSpeech(kind) ? kind : "tchF"));
}

/** The traffic channels of one timeslot number share a sequence over their TRXs' carriers, each at its own offset. */
export function hoppingOf(cell: CellPlan, trx: number, tn: number): Hopping | undefined {
  const all = arfcnsOf(cell);
  const arfcns = all.filter((_, other) => isSpeech(timeslotsOf(cell, other)[tn])).sort((a, b) => a - b);
  const maio = arfcns.indexOf(all[trx]);
  const hsn = 1 + (cell.identity % PSEUDO_RANDOM_SEQUENCES);
  return cell.hopping && arfcns.length > 1 && maio >= 0 ? { hsn, maio, arfcns } : undefined;
}
