import { beforeAll, describe, expect, test } from "vitest";
import { inspect, messageNamesIn } from "../../../web/trace/inspect";
import { LESSONS } from "../../../web/lessons/lessons";
import { LessonRun } from "../../../web/lessons/run";
import { meaningOf } from "../../../web/meanings/meanings";
import { Procedures } from "../../../web/trace/procedures";
import { REAL_TIME } from "../../../worklets/interface/pace";
import { Throttle } from "../../../worklets/throttle";
import { allIdle, createLab, readyLab, runFor, runUntil } from "../../support/lab";

describe("a lab in which every lesson has been taken", () => {
  const findings = {};
  let lab;
  beforeAll(async () => {
    lab = await createLab({ cells: 2, phones: 0 });
    for (const [name, lesson] of LESSONS) {
      const run = new LessonRun(lesson, lab);
      const reach = (state) => runUntil(lab, () => (run.update(), run.state === state), 60);
      reach("ready");
      for (findings[name] = ""; ; run.next()) {
        if (run.state === "ready") run.act();
        reach("found");
        findings[name] += `${run.finding} `;
        if (run.isLast) break;
      }
    }
    lab.phones[0].hangUp();
    runFor(lab, 3);
  });

  test("the lessons report what happened", () => {
    expect(findings).toEqual({
      bringUp: expect.stringMatching(/6969\/0\/0.* 12 objects.*ARFCN 871 and BSIC 63.*001-01/),
      findingACell: expect.stringMatching(/ARFCN 871.* -5\d dBm.*delay: 1 symbols/),
      registration: expect.stringMatching(/called itself TMSI (0x\w+)\..*Under A5\/3, it was given TMSI (?!\1)/),
      shortMessage: expect.stringMatching(/TMSI \w+ was paged in group \d.*Hello, GSM/),
      call: expect.stringMatching(/TS\d TCH\/F and TS\d TCH\/F carry FR/),
      timingAdvance: expect.stringMatching(/advance of 1\. At 5 km it is [89]/),
      multipath: expect.any(String),
      handover: expect.stringMatching(/sent to ARFCN 875/),
    });
    const [echoes, noise] = [...findings.multipath.matchAll(/Of (\d+) speech frames, (\d+)/g)].map(
      ([, all, intact]) => intact / all,
    );
    expect([echoes > 0.9, noise > 0.1 && noise < 0.8], findings.multipath).toEqual([true, true]);
  });

  test("its messages fall into procedures, each from its page or request to its release", () => {
    const procedures = new Procedures(lab.trace).update().filter(({ name }) => name !== "Bring-up");
    const namesOf = ({ events }) => events.flatMap((event) => messageNamesIn(inspect(event).message.tree));
    expect(procedures.slice(-7).map(({ name }) => name)).toEqual([
      "SMS from the phone",
      "SMS to the phone",
      "Call from the phone",
      "Call to the phone",
      ...Array(3).fill("Call from the phone"),
    ]);
    for (const procedure of procedures.slice(-7)) {
      const names = namesOf(procedure);
      expect([names[0], names.at(-1), procedure.isOver]).toEqual([
        procedure.name.includes("to the") ? "PAGING COMMAND" : "CHANNEL REQUEST",
        "RF CHANNEL RELEASE ACK",
        true,
      ]);
    }
    expect(procedures.at(-1).where).toMatch(/^Cell 2/);
    expect(namesOf(procedures.at(-1)).filter((name) => name === "CHANNEL ACTIVATION")).toHaveLength(3);
  });

  test("every message and field in it has a meaning", () => {
    const labelsOf = (field) => [field.label, ...field.children.flatMap(labelsOf)];
    const trees = [...lab.trace.since()].flatMap((event) => inspect(event).message?.tree ?? []);
    expect([...new Set(trees.flatMap(labelsOf))].filter((label) => !meaningOf(label))).toEqual([]);
  });
});

test("a phone that is added registers, and one that is removed detaches and can come back", async () => {
  const lab = await readyLab({ phones: 1 });
  const entry = () => lab.network.core.register.findNumber("1002");
  lab.roster.add();
  runUntil(lab, () => entry().attached && allIdle(lab));
  lab.roster.remove(1);
  runUntil(lab, () => !entry().attached);
  expect(lab.roster.present).toEqual([0]);
  for (let phones = 1; phones < 32; phones++) lab.roster.add();
  expect(lab.phones).toHaveLength(32);
  expect(() => lab.roster.add()).toThrow("at most 32 phones");
  runUntil(lab, () => entry().attached, 60);
});

describe("time", () => {
  test.for([
    [{ speed: 0.01 }, 10],
    [{ speed: 4 }, 4000],
    [{ untilFrame: 51 }, 51],
  ])("at %o, a thousand ticks are %i frames", ([pace, frames]) => {
    const throttle = new Throttle(0);
    let frame = 0;
    for (let tick = 0; tick < 1000; tick++) {
      throttle.answered(frame, { ...REAL_TIME, ...pace });
      frame += throttle.framesDue(frame);
    }
    expect(frame).toBe(frames);
  });

  test("it stops in the very frame of the message that it breaks on", async () => {
    const lab = await createLab({ phones: 1 });
    const throttle = new Throttle(0);
    lab.time.speed = 4;
    lab.time.breakOn("AUTHENTICATION RESPONSE");
    for (let tick = 0; tick < 1000; tick++) {
      throttle.answered(lab.clock.frame, lab.time.pace);
      for (let frames = throttle.framesDue(lab.clock.frame); frames > 0; frames--) lab.step();
    }
    expect([inspect(lab.time.stoppedAt).title, lab.clock.frame]).toEqual(["DATA INDICATION", lab.time.stoppedAt.frame]);
    lab.time.step(1);
    expect(lab.time.stoppedAt).toBeUndefined();
  });
});
