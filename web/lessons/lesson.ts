// A lesson is a few steps, each of which does something to the live lab and then reads what came of it.

import type { Place } from "../../worklets/interface/analyser";
import type { Lab } from "../lab";
import type { PhoneStatus } from "../phone/phone";

/** What has happened since the lesson's last action. */
export interface Evidence {
  readonly lab: Lab;
  /** The two phones that lessons use, now and at that action. */
  readonly first: PhoneStatus;
  readonly second: PhoneStatus;
  readonly firstBefore: PhoneStatus;
  /** How many messages had this name, or carried one that had. */
  readonly count: (message: string) => number;
  /** The text of a field in the first such message. */
  readonly field: (message: string, label: string) => string | undefined;
  /** From the action to the first such message. */
  readonly seconds: (message: string) => string | undefined;
}

export interface Step {
  readonly text: string;
  /** What to look at meanwhile. */
  readonly view: "overview" | "phones" | "tdma" | "sequence" | Place;
  readonly action?: readonly [label: string, act: (lab: Lab) => void];
  /** What was found, in words, once it has happened. */
  readonly finding: (evidence: Evidence) => string | false | undefined;
}

export interface Lesson {
  readonly title: string;
  readonly summary: string;
  readonly needsTwoCells?: boolean;
  readonly steps: readonly Step[];
}
