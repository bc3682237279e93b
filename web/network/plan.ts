// What the built-in network is made of.

import { type Band, findCarrier } from "../../gsm/bands";
import { fromHex } from "../../gsm/bytes";
import { planCarriers } from "../../gsm/carriers";
import type { UnitId } from "../../gsm/ipa";
import type { SpeechCoding } from "../../gsm/layer3/call-control";
import type { LocationArea } from "../../gsm/layer3/identities";
import type { TimeslotKind } from "../../gsm/tdma/dynamic";
import type { Credentials } from "../services/authentication";

export interface CellPlan {
  readonly unitId: UnitId;
  readonly identity: number;
  readonly arfcn: number;
  /** For an ARFCN that two bands share; DCS 1800 without it. */
  readonly band?: Band;
  /** Those of the TRXs after the first. */
  readonly otherArfcns?: readonly number[];
  /** Whether its traffic channels hop over its carriers. */
  readonly hopping?: boolean;
  readonly bsic: number;
  /** The first TRX's. */
  readonly timeslots: readonly TimeslotKind[];
}

export type Subscriber = Credentials & { readonly imsi: string; readonly msisdn: string };

export const CIPHERS = ["A5/3", "A5/1", "A5/0"] as const;

export interface NetworkPlan {
  /** Told to a phone that has registered, unless it is empty. */
  readonly name: string;
  /** A phone without A5/3 gets A5/1 in its place. */
  readonly cipher: (typeof CIPHERS)[number];
  readonly locationArea: LocationArea;
  readonly cells: readonly CellPlan[];
  readonly subscribers: readonly Subscriber[];
  /** A call gets the first of these that both phones have. */
  readonly codings: readonly SpeechCoding[];
  /** Whether phones pause their transmitters in silence. */
  readonly dtx: boolean;
  readonly synchronisedHandover: boolean;
  /** Between periodic location updates: a multiple of 6. */
  readonly updateMinutes: number;
}

/** Calls to it hear themselves. */
export const ECHO_NUMBER = "600";
export const OWN_NUMBER_CODE = "*#100#";
export const SERVICE_CENTRE = "999";

/** In channels: enough to keep two cells well apart. */
export const CELL_SPACING = 4;

export function defaultCell(unitId: UnitId, index = 0): CellPlan {
  const timeslots = ["ccchSdcch4", "sdcch8Cbch", "tchF", "tchF", "tchF", "tchF", "tchH", "tchH"] as const;
  return { unitId, identity: 1 + index, arfcn: 871 + CELL_SPACING * index, bsic: 63 - index, timeslots };
}

/** Gives each cell this many carriers, from the first cell's own on. */
export function withCarriers(cells: readonly CellPlan[], count: number): readonly CellPlan[] {
  const first = findCarrier(cells[0].arfcn, cells[0].band);
  if (count === 1 || !first) return cells;
  return planCarriers(first, count, cells.length).map((carriers, index) => {
    const [arfcn, ...otherArfcns] = carriers.map((carrier) => carrier.arfcn);
    return { ...cells[index], arfcn, otherArfcns };
  });
}

/** 001-01 is kept for tests. */
export function defaultPlan(cells: readonly CellPlan[], subscribers: readonly Subscriber[] = []): NetworkPlan {
  return {
    name: "",
    cipher: "A5/3",
    locationArea: { network: { mcc: "001", mnc: "01" }, lac: 1 },
    cells,
    subscribers,
    codings: ["fr", "efr", "amrFullRate", "hr", "amrHalfRate"],
    dtx: true,
    synchronisedHandover: false,
    updateMinutes: 30,
  };
}

/** The SIM of simulated phone `n`, from 1. */
export function labSubscriber(n: number): Subscriber {
  const ki = fromHex("000102030405060708090a0b0c0d0e0f");
  return { imsi: `00101${String(n).padStart(10, "0")}`, msisdn: String(1000 + n), algorithm: "comp128v1", ki };
}
