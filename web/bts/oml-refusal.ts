import type { NackCause } from "../../gsm/oml/attributes";
import type { Problem } from "./diagnosis";

export interface Refusal extends Problem {
  readonly nack: NackCause;
}

/** The fix for a request that osmo-bsc makes only of another kind of BTS. */
export const SET_BTS_TYPE = "Set `type osmo-bts` for this bts.";

export function outOfRange(what: string, value: number): Refusal {
  return {
    nack: "parameterOutOfRange",
    cause: `The BSC set ${what} to ${value}, which is out of range.`,
    fix: "Correct its configuration.",
  };
}

export const STARTING_TIME: Refusal = {
  nack: "notSupported",
  cause: "The BSC asked for a change at a starting time, which this BTS cannot do.",
  fix: "Have it make the change at once.",
};
