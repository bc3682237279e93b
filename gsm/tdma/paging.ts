// Which CCCH block a phone is paged in (TS 45.002 §6.5.2, §6.5.3), and how pagings share a block (TS 44.018 §9.1.22 to §9.1.24).

import { PADDING } from "../bytes";
import type { MobileIdentity } from "../layer3/identities";
import { BLOCK_OCTETS, encodeBroadcast, type Layer3Of } from "../layer3/layer3";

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

export interface Page {
  readonly identity: MobileIdentity;
  /** The channel needed, as its two bits. */
  readonly needed: number;
}

type TmsiPage = Page & { readonly identity: { readonly kind: "tmsi" } };

/** Takes the oldest page and as many more as fit with it out of `waiting`, and returns their block. */
export function packPages(waiting: Page[]): Uint8Array {
  const take = (pages: readonly Page[]): void => {
    for (const page of pages) waiting.splice(waiting.indexOf(page), 1);
  };
  const head = (first: Page, second?: Page): { channelsNeeded: number; pageMode: "normal" } => ({
    channelsNeeded: ((second?.needed ?? 0) << 2) | first.needed,
    pageMode: "normal",
  });
  const tmsis = waiting.filter((page): page is TmsiPage => page.identity.kind === "tmsi");
  const [a, b, c, d] = tmsis;

  // In the rest octets, H and then the channels that the third and fourth phones need.
  if (tmsis.length >= 4 && waiting[0] === a) {
    take([a, b, c, d]);
    const message = {
      type: "pagingRequest3",
      ...head(a, b),
      tmsis: [a, b, c, d].map(({ identity }) => identity.tmsi),
    } as const;
    return encodeBroadcast(message, BLOCK_OCTETS, [0x80 | (c.needed << 5) | (d.needed << 3) | (PADDING & 0x07)]);
  }
  const third = tmsis.length >= 2 ? waiting.find((page) => page !== a && page !== b) : undefined;
  if (third) {
    take([a, b, third]);
    const message = {
      type: "pagingRequest2",
      ...head(a, b),
      tmsis: [a.identity.tmsi, b.identity.tmsi],
      third: third.identity,
    } as const;
    return encodeBroadcast({ ...message, tmsis: [...message.tmsis] }, BLOCK_OCTETS, [
      0x80 | (third.needed << 5) | (PADDING & 0x1f),
    ]);
  }
  const [first, ...others] = waiting.splice(0, 2);
  return encodeBroadcast({
    type: "pagingRequest1",
    ...head(first, others.at(0)),
    first: first.identity,
    second: others.at(0)?.identity,
  });
}

/** Whom a message on the CCCH pages. */
export function pagedIdentities(
  message: Layer3Of<"pagingRequest1" | "pagingRequest2" | "pagingRequest3">,
): MobileIdentity[] {
  if (message.type === "pagingRequest1") return [message.first, message.second ?? { kind: "none" }];
  const tmsis = message.tmsis.map((tmsi): MobileIdentity => ({ kind: "tmsi", tmsi }));
  return message.type === "pagingRequest2" && message.third ? [...tmsis, message.third] : tmsis;
}
