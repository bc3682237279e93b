export interface PcuHandlers {
  received(primitive: Uint8Array): void;
  /** The PCU has gone. Another may come. */
  closed(): void;
}

/** The way to a PCU, which keeps primitives apart. A PCU that has come speaks first. */
export interface PcuLink {
  listen(handlers: PcuHandlers): void;
  /** Dropped if no PCU is there. */
  send(primitive: Uint8Array): void;
}
