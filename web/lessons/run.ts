import type { Field } from "../../gsm/codec/codec";
import { FRAME_MS, framesIn } from "../../gsm/tdma/time";
import { CALM_AIR } from "../../worklets/interface/air";
import { findField, inspect, messageNamesIn } from "../trace/inspect";
import type { Lab } from "../lab";
import type { PhoneStatus } from "../phone/phone";
import type { Evidence, Lesson, Step } from "./lesson";

/** After a minute of air time, a step's outcome is not going to come. */
const PATIENCE_FRAMES = framesIn(60_000);
const START_METRES = [600, 2300];
const RETURN_METRES_PER_SECOND = 5000;

interface Seen {
  count: number;
  readonly frame: number;
  readonly tree: Field;
}

/** One go through a lesson. */
export class LessonRun {
  index = 0;
  state: "preparing" | "ready" | "watching" | "found" | "overdue" = "preparing";
  finding?: string;

  private readonly seen = new Map<string, Seen>();
  private nextEvent = 0;
  private actedAt = 0;
  private waitingSince = 0;
  private firstBefore?: PhoneStatus;

  constructor(
    readonly lesson: Lesson,
    private readonly lab: Lab,
  ) {
    this.restart();
  }

  get step(): Step {
    return this.lesson.steps[this.index];
  }

  get isLast(): boolean {
    return this.index === this.lesson.steps.length - 1;
  }

  /** Every lesson starts in calm air, with two idle phones near the first mast. */
  restart(): void {
    const { lab } = this;
    lab.time.resume();
    lab.setConditions(CALM_AIR);
    while (lab.roster.present[1] !== 1) lab.roster.add();
    START_METRES.forEach((metres, index) => {
      lab.phones[index].hangUp();
      if (lab.phones[index].status.service === "Off") lab.phones[index].switchOn();
      lab.road.drive(index, metres, RETURN_METRES_PER_SECOND);
    });
    this.index = 0;
    this.enter("preparing");
  }

  /** What the lab refuses is thrown as a RangeError. */
  act(): void {
    const { lab } = this;
    this.seen.clear();
    this.nextEvent = lab.trace.count;
    this.actedAt = lab.clock.frame;
    this.firstBefore = lab.phones[0].status;
    this.step.action?.[1](lab);
    this.enter("watching");
  }

  next(): void {
    this.index++;
    this.enter(this.step.action ? "ready" : "watching");
  }

  /** To be called regularly. */
  update(): void {
    if (this.state === "preparing" && this.isPrepared()) this.enter("ready");
    if (this.state === "watching") {
      this.finding = this.step.finding(this.gather()) || undefined;
      if (this.finding) this.state = "found";
    }
    const isWaiting = this.state === "preparing" || this.state === "watching";
    if (isWaiting && this.lab.clock.frame > this.waitingSince + PATIENCE_FRAMES) this.state = "overdue";
  }

  private enter(state: LessonRun["state"]): void {
    this.state = state;
    this.finding = undefined;
    this.waitingSince = this.lab.clock.frame;
  }

  private isPrepared(): boolean {
    const { lab } = this;
    return START_METRES.every((metres, index) => {
      const { service, radioState } = lab.phones[index].status;
      return (
        service === "Registered" &&
        radioState === "idle" &&
        lab.road.positionOf(index) === metres &&
        lab.cellOf(index) === 0
      );
    });
  }

  private gather(): Evidence {
    const { lab, seen } = this;
    for (const event of lab.trace.since(this.nextEvent)) {
      const tree = inspect(event).message?.tree;
      if (!tree) continue;
      for (const name of messageNamesIn(tree)) {
        const entry = seen.get(name) ?? { count: 0, frame: event.frame, tree: findField(tree, name) ?? tree };
        entry.count++;
        seen.set(name, entry);
      }
    }
    this.nextEvent = lab.trace.count;
    const [first, second] = lab.phones.map(({ status }) => status);
    const ifSeen = (message: string, read: (entry: Seen) => string | undefined): string | undefined => {
      const entry = seen.get(message);
      return entry && read(entry);
    };
    return {
      lab,
      first,
      second,
      firstBefore: this.firstBefore ?? first,
      count: (message) => seen.get(message)?.count ?? 0,
      field: (message, label) => ifSeen(message, ({ tree }) => findField(tree, label)?.text),
      seconds: (message) => ifSeen(message, ({ frame }) => (((frame - this.actedAt) * FRAME_MS) / 1000).toFixed(1)),
    };
  }
}
