// What the BTS on the main thread and its PCU agent in the worker say to each other.

import type { PcuOf } from "../../gsm/gprs/pcu";

export interface NsvcSettings {
  readonly nsvci: number;
  readonly localPort: number;
  readonly remotePort: number;
  readonly remoteIp: string;
}

/** What OML's GPRS objects hold. The BTS itself has no use for it, and hands it to the PCU. */
export type GprsSettings = Pick<
  PcuOf<"information">,
  | "codingSchemes"
  | "routingAreaCode"
  | "nsei"
  | "nsTimers"
  | "bssgpTimers"
  | "pagingRepeatMs"
  | "pagingRepeats"
  | "bvci"
  | "rlcTimers"
  | "downlinkExtensionMs"
  | "uplinkExtensionMs"
  | "initialScheme"
> & { readonly nsvcs: readonly (NsvcSettings | undefined)[] };

export type PacketCommand =
  /** Without settings, the cell has no GPRS. */
  | { readonly type: "setGprs"; readonly settings?: GprsSettings }
  | { readonly type: "suspendGprs"; readonly request: Omit<PcuOf<"suspendRequest">, "type"> };

export type PcuNews =
  | { readonly what: "connected"; readonly release: string }
  | { readonly what: "otherVersion"; readonly release: string; readonly version: number }
  /** `atOnce`: on being told of the cell, as a PCU does that has another version of the interface. */
  | { readonly what: "gone"; readonly release: string; readonly atOnce: boolean }
  | { readonly what: "alert" | "unusable"; readonly text: string }
  | { readonly what: "late"; readonly blocks: number };

export interface PacketEvent {
  readonly type: "pcu";
  readonly news: PcuNews;
}
