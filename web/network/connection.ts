// What the BSC and the core know of each other: the A interface, reduced to calls.

import type { Layer3Message } from "../../gsm/layer3/layer3";

/** A phone's signalling connection. */
export interface Connection {
  send(message: Layer3Message): void;
  /** Ciphering is on when CIPHERING MODE COMPLETE comes back. */
  startCiphering(kc: Uint8Array): void;
  release(): void;
}

/** The core's side of a connection. */
export interface ConnectionUser {
  receive(message: Layer3Message): void;
  /** Nothing more will come or can be sent. */
  ended(): void;
}
