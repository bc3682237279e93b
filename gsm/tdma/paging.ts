// Which CCCH block a phone is paged in (TS 45.002 §6.5.2, §6.5.3).

import type { Layer3Of } from "../layer3/layer3";

export interface PagingLayout {
  /** The first blocks of each multiframe are kept for access grants. */
  readonly grantBlocks: number;
  readonly pagingBlocks: number;
  /** Each group comes once in this many multiframes. */
  readonly multiframes: number;
}

export function pagingLayout({
  ccchConfiguration,
  accessGrantBlocks,
  pagingMultiframes,
}: Layer3Of<"systemInformation3">["controlChannel"]): PagingLayout {
  const blocks = ccchConfiguration === "combined" ? 3 : 9;
  const grantBlocks = Math.min(accessGrantBlocks, blocks - 1);
  return { grantBlocks, pagingBlocks: blocks - grantBlocks, multiframes: pagingMultiframes };
}

export function groupCount({ pagingBlocks, multiframes }: PagingLayout): number {
  return pagingBlocks * multiframes;
}

export function pagingGroupOf(layout: PagingLayout, imsi: string): number {
  return Number(imsi.slice(-3)) % groupCount(layout);
}

/** The group that CCCH block number `block` of this multiframe pages, or -1 if it is kept for grants. */
export function pagingGroupAt(
  { grantBlocks, pagingBlocks, multiframes }: PagingLayout,
  fn: number,
  block: number,
): number {
  return block < grantBlocks ? -1 : (Math.floor(fn / 51) % multiframes) * pagingBlocks + block - grantBlocks;
}
