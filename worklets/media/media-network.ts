// The RTP half of the A-bis seam. It ends in the worker, so speech never crosses the main thread.

import type { Endpoint, MediaPeer } from "../interface/media";

export interface MediaHandlers {
  opened(local: Endpoint): void;
  /** The bytes are valid only during the call. */
  received(packet: Uint8Array): void;
  /** The port could not be had, or is gone. */
  failed(): void;
}

/** A UDP port. No handler is called after `close`. */
export interface MediaSocket {
  /** A peer that is not allowed changes nothing. */
  connect(peer: MediaPeer, answer: (allowed: boolean) => void): void;
  send(packet: Uint8Array): void;
  close(): void;
}

export interface MediaNetwork {
  open(handlers: MediaHandlers): MediaSocket;
}
