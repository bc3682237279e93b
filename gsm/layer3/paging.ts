// How pagings share a block (TS 44.018 §9.1.22 to §9.1.24).

import { high, padToOctets } from "../codec/csn";
import { Writer } from "../codec/writer";
import type { MobileIdentity } from "./identities";
import { BLOCK_OCTETS, encodeBroadcast, type Layer3Of } from "./layer3";

export interface Page {
  readonly identity: MobileIdentity;
  /** The channel needed, as its two bits. */
  readonly needed: number;
}

type TmsiPage = Page & { readonly identity: { readonly kind: "tmsi" } };

/** The rest octets: H, and then the channels that the third and fourth phones need (§10.5.2.24, §10.5.2.25). */
function channelsNeededOctets(pages: readonly Page[]): Uint8Array {
  return Writer.collect((writer) => {
    high.write(writer, true);
    for (const { needed } of pages) writer.bits(2, needed);
    padToOctets(writer, 1);
  });
}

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

  if (tmsis.length >= 4 && waiting[0] === a) {
    take([a, b, c, d]);
    return encodeBroadcast(
      { type: "pagingRequest3", ...head(a, b), tmsis: [a, b, c, d].map(({ identity }) => identity.tmsi) },
      BLOCK_OCTETS,
      channelsNeededOctets([c, d]),
    );
  }
  const third = tmsis.length >= 2 ? waiting.find((page) => page !== a && page !== b) : undefined;
  if (third) {
    take([a, b, third]);
    return encodeBroadcast(
      { type: "pagingRequest2", ...head(a, b), tmsis: [a.identity.tmsi, b.identity.tmsi], third: third.identity },
      BLOCK_OCTETS,
      channelsNeededOctets([third]),
    );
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
