// The A-bis seam: byte streams to a BSC. The BTS cannot tell the built-in network from a real one.

import type { Clock } from "../clock";

export type LinkName = "oml" | "rsl";

/** The host is always the one that the link was made for; RSL's port is the one that the BSC names. */
export type Destination = { readonly link: "oml" } | { readonly link: "rsl"; readonly port: number };

/** Why a stream ended, if it was not simply closed by the BSC: a socket's error code, or one of these. */
export const BRIDGE_UNREACHABLE = "bridge unreachable";
export const BRIDGE_LOST = "bridge lost";
export const PEER_NOT_READING = "peer not reading";

/** No handler is called from within `connect`, `send` or `close`, and none after `close`. */
export interface StreamHandlers {
  opened(): void;
  received(bytes: Uint8Array): void;
  closed(failure?: string): void;
}

export interface Stream {
  send(bytes: Uint8Array): void;
  close(): void;
}

export interface AbisLink {
  /** The BSC, as messages name it. */
  readonly peer: string;
  /** The time that the BSC keeps, and so the one to supervise it by. */
  readonly clock: Clock;
  connect(destination: Destination, handlers: StreamHandlers): Stream;
}

/** Unsent bytes beyond this end a stream: minutes of a busy cell's signalling. */
export const MAX_UNSENT_BYTES = 1 << 20;
