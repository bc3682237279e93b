// What the views say about a timeslot of a running cell.

import { modulo } from "../../../gsm/numbers";
import { hoppingArfcn } from "../../../gsm/tdma/hopping";
import { type Multiframe, MULTIFRAMES } from "../../../gsm/tdma/multiframe";
import { frameNumber } from "../../../gsm/tdma/time";
import type { Slot } from "../../../worklets/interface/analyser";
import type { Trx } from "../../bts/trx";

export function multiframeAt(trx: Trx | undefined, tn: number): Multiframe | undefined {
  const combination = trx?.runningTimeslot(tn)?.combination;
  return combination && MULTIFRAMES[combination][tn];
}

export function timeslotLabel(trx: Trx | undefined, tn: number): string {
  const name = multiframeAt(trx, tn)?.name;
  if (!trx || !name) return "Off";
  return trx.dynamicTimeslot(tn) ? `${name} (dynamic)` : trx.runningTimeslot(tn)?.hopping ? `${name} hops` : name;
}

export function arfcnAt(trx: Trx | undefined, { frame, tn }: Slot): number | undefined {
  const hopping = trx?.runningTimeslot(tn)?.hopping;
  return hopping ? hoppingArfcn(hopping, frameNumber(frame)) : trx?.carrier?.arfcn;
}

export function isOnBcchCarrier(trx: Trx, slot: Slot): boolean {
  return arfcnAt(trx, slot) === trx.equipment.carrier?.arfcn;
}

/** The frame in which this position of a cycle last came round. */
export function lastTurn(now: number, position: number, period: number): number {
  return now - modulo(now - position, period);
}

/** Whole multiframes only: two of 26 fit a row. */
export const ROW_FRAMES = 52;

export function framesInRow({ length }: Multiframe): number {
  return length * Math.floor(ROW_FRAMES / length);
}
