// Which of a cell's carriers a channel hops over (TS 44.018 §10.5.2.21): a bit for each, the first in the last octet.

import { range } from "../numbers";
import type { Hopping } from "../tdma/hopping";
import { inReportOrder } from "./frequency-list";
import type { ChannelDescription } from "./radio-elements";

export function encodeMobileAllocation(cellArfcns: readonly number[], arfcns: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(cellArfcns.length / 8));
  inReportOrder(cellArfcns).forEach((arfcn, index) => {
    if (arfcns.includes(arfcn)) bytes[bytes.length - 1 - (index >> 3)] |= 1 << (index & 7);
  });
  return bytes;
}

/** Lowest first; or nothing, if it names no carrier or one that the cell lacks. */
function decodeMobileAllocation(cellArfcns: readonly number[], bytes: Uint8Array): number[] | undefined {
  const listed = inReportOrder(cellArfcns);
  const named = range(8 * bytes.length).filter((index) => (bytes[bytes.length - 1 - (index >> 3)] >> (index & 7)) & 1);
  if (named.length === 0 || named.some((index) => index >= listed.length)) return undefined;
  return named.map((index) => listed[index]).sort((a, b) => a - b);
}

/** Where a described channel is. One that does not hop is a sequence over one carrier. */
export function tuningOf(
  { frequency }: ChannelDescription,
  cellArfcns: readonly number[] = [],
  mobileAllocation: Uint8Array = new Uint8Array(0),
): Hopping | undefined {
  if ("arfcn" in frequency) return { hsn: 0, maio: 0, arfcns: [frequency.arfcn] };
  const arfcns = decodeMobileAllocation(cellArfcns, mobileAllocation);
  return arfcns && { ...frequency, arfcns };
}
