import { LESSONS } from "../../lessons/lessons";
import { LessonRun } from "../../lessons/run";
import { addressWith, parameter } from "../address";
import type { Watch } from "../watch.svelte";

/** A lesson that needs a second cell starts the lab afresh with one. */
export function beginLesson(watch: Watch, name: string): void {
  const lesson = LESSONS.get(name);
  if (!lesson || watch.live.time.obstacle) return;
  if (lesson.needsTwoCells && watch.live.cells.length < 2)
    return location.assign(addressWith({ cells: "2", lesson: name }));
  watch.showFile(undefined);
  watch.cell = watch.trxNumber = watch.phone = 0;
  watch.lesson = new LessonRun(lesson, watch.live);
}

/** Begins the one that the address names. */
export function resumeLesson(watch: Watch): void {
  const name = parameter("lesson") ?? "";
  history.replaceState(null, "", addressWith({ lesson: undefined }));
  beginLesson(watch, name);
}
