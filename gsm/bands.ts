// Bands and carriers (TS 45.005 §2), and the phones' power levels in each (§4.1.1).

import { clamp, range } from "./numbers";

export const CARRIER_SPACING_HZ = 200e3;

interface BandPlan {
  readonly name: string;
  readonly firstArfcn: number;
  readonly carriers: number;
  readonly firstUplinkHz: number;
  readonly duplexHz: number;
  readonly high: boolean;
}

export const BANDS = {
  gsm850: { name: "GSM 850", firstArfcn: 128, carriers: 124, firstUplinkHz: 824.2e6, duplexHz: 45e6, high: false },
  // E-GSM's numbers run from 975 to 1023 and on from 0 to 124.
  gsm900: { name: "GSM 900", firstArfcn: 975, carriers: 174, firstUplinkHz: 880.2e6, duplexHz: 45e6, high: false },
  dcs1800: { name: "DCS 1800", firstArfcn: 512, carriers: 374, firstUplinkHz: 1710.2e6, duplexHz: 95e6, high: true },
  pcs1900: { name: "PCS 1900", firstArfcn: 512, carriers: 299, firstUplinkHz: 1850.2e6, duplexHz: 80e6, high: true },
} as const satisfies Record<string, BandPlan>;

export type Band = keyof typeof BANDS;

export interface Carrier {
  readonly band: Band;
  readonly arfcn: number;
  readonly uplinkHz: number;
  readonly downlinkHz: number;
}

export const CARRIERS: readonly Carrier[] = Object.entries(BANDS).flatMap(([band, plan]) =>
  range(plan.carriers).map((index) => {
    const uplinkHz = plan.firstUplinkHz + index * CARRIER_SPACING_HZ;
    return {
      band: band as Band,
      arfcn: (plan.firstArfcn + index) % 1024,
      uplinkHz,
      downlinkHz: uplinkHz + plan.duplexHz,
    };
  }),
);

/** ARFCNs 512 to 810 exist in two bands, and neither OML nor an assignment says which: `preferred` decides. */
export function findCarrier(arfcn: number, preferred: Band = "dcs1800"): Carrier | undefined {
  const matches = CARRIERS.filter((carrier) => carrier.arfcn === arfcn);
  return matches.find((carrier) => carrier.band === preferred) ?? matches.at(0);
}

/** What a handset (2 W in the low bands, 1 W in the high ones) sends at a power control level, dBm. */
export function phonePower(band: Band, level: number): number {
  if (!BANDS[band].high) return clamp(43 - 2 * level, 5, 33);
  // Levels 29 to 31 ask for more than level 0.
  return level >= 29 ? 30 : clamp(30 - 2 * level, 0, 30);
}

/** The level that gives this power, or the nearest below it. */
export function powerLevelFor(band: Band, dBm: number): number {
  return BANDS[band].high ? clamp(Math.ceil((30 - dBm) / 2), 0, 15) : clamp(Math.ceil((43 - dBm) / 2), 5, 19);
}

/** The lowest power control level that a handset can follow, and so its highest power. */
export function fullPowerLevel(band: Band): number {
  return BANDS[band].high ? 0 : 5;
}
