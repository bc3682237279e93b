// What a phone's LLC on the main thread and its RLC/MAC in the worker say to each other.

import type { GprsCellOptions } from "../../gsm/gprs/rest-octets";

export interface PacketIdentity {
  readonly tlli: number;
  /** The one before, which the network may still use. */
  readonly oldTlli?: number;
}

export type PacketOptions = Pick<GprsCellOptions, "countdown" | "t3168" | "t3192"> & { readonly powerLevel: number };

/** From an IMMEDIATE ASSIGNMENT. */
export interface PacketAssignment {
  readonly arfcn: number;
  readonly tn: number;
  readonly tsc: number;
  readonly tfi: number;
  readonly timingAdvance?: number;
  /** Without it, it is for the downlink. */
  readonly uplink?: { readonly usf: number; readonly scheme: number };
}

export type PacketOrder =
  | { readonly what: "configure"; readonly identity: PacketIdentity; readonly options: PacketOptions }
  /** One frame at a time. It is answered with `sent` or `failed`. */
  | { readonly what: "send"; readonly frame: Uint8Array }
  | { readonly what: "assign"; readonly assignment: PacketAssignment }
  /** Drop all TBFs, and the frame, without an answer. */
  | { readonly what: "stop" };

export type PacketNews =
  /** There is no downlink TBF on which to ask for an uplink one. */
  { readonly what: "needsAccess" | "sent" | "failed" } | { readonly what: "received"; readonly frame: Uint8Array };
