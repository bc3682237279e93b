// Which carriers one cell can have. They share one IQ stream, which is centred on the BCCH carrier.

import { BANDS, type Carrier, CARRIER_SPACING_HZ, CARRIERS } from "./bands";
import { range } from "./numbers";

export const MOST_CARRIERS = 4;
/** In channels from the BCCH carrier: 1.2 MHz, which a radio's filters still pass at 3.25 million samples a second. */
export const FURTHEST_CHANNEL = 6;
/** The next channel gets only 18 dB less of a burst (TS 45.005 §6.3), too little for a near phone beside a far one. */
const CARRIER_STEP = 2;

export function channelsBetween(from: Carrier, to: Carrier): number {
  return Math.round((to.downlinkHz - from.downlinkHz) / CARRIER_SPACING_HZ);
}

/** Why a cell cannot have these carriers, of which the first has the BCCH; or nothing. */
export function carriersProblem(carriers: readonly Carrier[]): string | undefined {
  const [bcch] = carriers;
  for (const [index, carrier] of carriers.entries()) {
    if (carrier.band !== bcch.band || Math.abs(channelsBetween(bcch, carrier)) > FURTHEST_CHANNEL)
      return `ARFCN ${carrier.arfcn} does not fit in the IQ stream, which reaches ${FURTHEST_CHANNEL} channels to each side of the BCCH carrier, ARFCN ${bcch.arfcn} in ${BANDS[bcch.band].name}`;
    const near = carriers.slice(0, index).find((other) => Math.abs(channelsBetween(other, carrier)) < CARRIER_STEP);
    if (near)
      return `ARFCNs ${near.arfcn} and ${carrier.arfcn} would disturb each other: carriers need a free channel between them`;
  }
  return undefined;
}

/** The carriers of `cells` cells with `count` each, from `first` upwards; or downwards, where the band would end. */
export function planCarriers(first: Carrier, count: number, cells = 1): Carrier[][] {
  const inBand = CARRIERS.filter(({ band }) => band === first.band);
  const start = channelsBetween(inBand[0], first);
  const offset = (cell: number, trx: number): number => CARRIER_STEP * (cell * (count + 1) + trx);
  const direction = start + offset(cells - 1, count - 1) < inBand.length ? 1 : -1;
  return range(cells).map((cell) => range(count).map((trx) => inBand[start + direction * offset(cell, trx)]));
}
