// What the BSC and the core know of each other: the A interface, reduced to calls.

import type { SpeechCoding } from "../../gsm/layer3/call-control";
import type { MobileIdentity } from "../../gsm/layer3/identities";
import type { Layer3Message } from "../../gsm/layer3/layer3";

/** A phone's signalling connection. It outlives assignment and handover. */
export interface Connection {
  /** Where its speech meets the gateway. */
  readonly speechPort: number;
  send(message: Layer3Message): void;
  /** Ciphering is on when CIPHERING MODE COMPLETE comes back. */
  startCiphering(kc: Uint8Array): void;
  /** Move it to a traffic channel, whose speech goes to the connection with port `partner`. */
  startSpeech(coding: SpeechCoding, partner: number, onFailure: () => void): void;
  release(): void;
}

/** The core's side of a connection. */
export interface ConnectionUser {
  receive(message: Layer3Message): void;
  /** Nothing more will come or can be sent. */
  ended(): void;
}

export type Page = (imsi: string, identity: MobileIdentity) => void;
