// What both ends of a dedicated channel have in common.

import type { LinkIndication } from "../../gsm/lapdm/data-link";
import type { LinkRequest } from "../../gsm/lapdm/lapdm";
import type { SpeechMode } from "../../gsm/speech/codecs";

/** In symbols (TS 45.010 §5.5). */
export const LONGEST_TIMING_ADVANCE = 63;

export interface CipherSetting {
  readonly algorithm: "A5/1" | "A5/3" | "A5/4";
  /** 8 octets, or 16 for A5/4. */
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

/** What a traffic channel carries in place of signalling, and whether this end may pause its transmitter. */
export interface TrafficMode {
  readonly speech: SpeechMode;
  readonly dtx: boolean;
}

export interface Signal {
  /** dBm */
  readonly level: number;
  /** Before decoding. */
  readonly bitErrorRatio: number;
}

/** Means over one SACCH period. */
export interface Reception {
  /** Over every burst, and over those that are sent even in a pause. */
  readonly full: Signal;
  readonly sub: Signal;
  /** Symbols late; absent if no burst was found. */
  readonly delay?: number;
}
