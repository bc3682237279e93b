import { bringUp, findingACell, registration } from "./getting-on";
import type { Lesson } from "./lesson";
import { handover, multipath, timingAdvance } from "./on-the-move";
import { call, shortMessage } from "./services";

/** In the order in which they are best taken. */
export const LESSONS: ReadonlyMap<string, Lesson> = new Map(
  Object.entries({ bringUp, findingACell, registration, shortMessage, call, timingAdvance, multipath, handover }),
);
