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
