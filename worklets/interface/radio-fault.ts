export type RadioFaultKind =
  | "noPermission"
  | "busy"
  | "unplugged"
  | "tooSlow"
  | "clipping"
  | "missingImage"
  | "wrongImage"
  | "wrongVersion"
  | "restarting"
  | "noLock"
  | "failed";

/** What went wrong with a radio, and what the user can do about it. */
export interface RadioProblem {
  readonly kind: RadioFaultKind;
  readonly cause: string;
  readonly fix: string;
}

export class RadioFault extends Error {
  readonly problem: RadioProblem;

  constructor(kind: RadioFaultKind, cause: string, fix: string) {
    super(`${cause} ${fix}`);
    this.problem = { kind, cause, fix };
  }
}
