// What both ends of a dedicated channel have in common.

import type { LinkIndication } from "../../gsm/lapdm/data-link";
import type { LinkRequest } from "../../gsm/lapdm/lapdm";

export interface CipherSetting {
  readonly algorithm: "A5/1" | "A5/3";
  /** Kc, 8 octets. */
  readonly key: Uint8Array;
}

/** One of a channel's data links. */
export interface LinkAddress {
  readonly sapi: number;
  readonly onSacch: boolean;
}

export interface LinkCommand {
  readonly type: "link";
  readonly link: LinkAddress;
  readonly request: LinkRequest;
}

export interface LinkEvent {
  readonly type: "link";
  readonly link: LinkAddress;
  readonly indication: LinkIndication;
}

/** Means over one SACCH period. */
export interface Reception {
  /** dBm */
  readonly level: number;
  /** Before decoding. */
  readonly bitErrorRatio: number;
  /** Symbols late, and C/I in dB; absent if no burst was found. */
  readonly delay?: number;
  readonly carrierToInterference?: number;
}
