// What the built-in network is made of.

import { fromHex } from "../../gsm/bytes";
import type { UnitId } from "../../gsm/ipa";
import type { LocationArea } from "../../gsm/layer3/identities";
import type { Combination } from "../../gsm/tdma/multiframe";

export interface CellPlan {
  readonly unitId: UnitId;
  readonly identity: number;
  readonly arfcn: number;
  readonly bsic: number;
  readonly timeslots: readonly Combination[];
}

export interface Subscriber {
  readonly imsi: string;
  readonly msisdn: string;
  readonly ki: Uint8Array;
}

export interface NetworkPlan {
  readonly locationArea: LocationArea;
  readonly cells: readonly CellPlan[];
  readonly subscribers: readonly Subscriber[];
}

/** 001-01 is kept for tests. */
export const TEST_AREA: LocationArea = { network: { mcc: "001", mnc: "01" }, lac: 1 };

export function defaultCell(unitId: UnitId): CellPlan {
  return {
    unitId,
    identity: 1,
    arfcn: 871,
    bsic: 63,
    timeslots: ["ccchSdcch4", "sdcch8", "tchF", "tchF", "tchF", "tchF", "tchH", "tchH"],
  };
}

/** The SIM of simulated phone `n`, from 1. */
export function labSubscriber(n: number): Subscriber {
  return {
    imsi: `00101${String(n).padStart(10, "0")}`,
    msisdn: String(1000 + n),
    ki: fromHex("000102030405060708090a0b0c0d0e0f"),
  };
}
