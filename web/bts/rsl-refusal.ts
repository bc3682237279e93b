import type { RslCause } from "../../gsm/rsl/causes";

/** Thrown by an RSL procedure that will not do as asked. The agent picks the NACK or ERROR REPORT that says so. */
export class RslRefusal extends Error {
  override readonly name = "RslRefusal";

  constructor(
    readonly rslCause: RslCause,
    reason: string,
  ) {
    super(reason);
  }
}

/** As much of a message as an ERROR REPORT can quote: the element has a one-octet length (TS 48.058 §9.3.38). */
export function quoted(message: Uint8Array): Uint8Array {
  return message.slice(0, 255);
}
