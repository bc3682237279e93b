// Lessons on what distance and the landscape do to a link.

import { ECHO_NUMBER } from "../network/plan";
import type { Evidence, Lesson, Step } from "./lesson";

const FAR_METRES = 5000;
const METRES_PER_SECOND = 600;
/** Four seconds of speech. */
const SAMPLE_FRAMES = 200;

function startCall(view: Step["view"], text: string, finding: (evidence: Evidence) => string): Step {
  return {
    view,
    text,
    action: ["Call the echo number", ({ phones }) => phones[0].dial(ECHO_NUMBER)],
    finding: (evidence) =>
      evidence.first.call?.state === "In a call" && evidence.count("MEASUREMENT RESULT") > 5 && finding(evidence),
  };
}

/** How the speech has fared since the action, once there is enough of it. */
function speechLoss({ first: { speech: now }, firstBefore: { speech: then } }: Evidence): string | undefined {
  if (!now || !then) return undefined;
  const intact = now.intact - then.intact;
  const all = intact + now.damaged - then.damaged + now.missed - then.missed;
  return all >= SAMPLE_FRAMES ? `Of ${all} speech frames, ${intact} came back exactly as they were spoken.` : undefined;
}

export const timingAdvance: Lesson = {
  title: "Distance and timing advance",
  summary: "Light is slow enough to matter: a far phone has to send early.",
  steps: [
    startCall(
      "phones",
      "Only 30 µs lie between one phone's burst and the next's, which is 4.5 km there and back. So the BTS measures how late a burst is, and tells the phone to send that much earlier.",
      ({ lab, first }) => `At ${lab.road.positionOf(0)} m, Phone 1 has a timing advance of ${first.timingAdvance}.`,
    ),
    {
      view: "heard",
      text: "As the phone drives off, its bursts slip later, and the BTS corrects it on the SACCH twice a second. Watch the steps in the last plot, and “symbols late” staying near zero.",
      action: ["Drive 5 km away", (lab) => lab.road.drive(0, -FAR_METRES, METRES_PER_SECOND)],
      finding: ({ lab, first }) =>
        lab.road.positionOf(0) === -FAR_METRES &&
        first.call &&
        (first.timingAdvance ?? 0) >= 8 &&
        `At 5 km it is ${first.timingAdvance}, at 553 m a step. Its six bits end at 63, and so a cell ends at 35 km.`,
    },
  ],
};

export const multipath: Lesson = {
  title: "Multipath and the equaliser",
  summary: "Echoes smear each bit over its neighbours, and the receiver undoes that.",
  steps: [
    startCall(
      "phone",
      "With one path, the constellation keeps 0s to the right and 1s to the left. The impulse response is just GMSK's own pulse, about three bits long.",
      ({ first }) => `Phone 1 hears the cell at ${Math.round(first.level ?? NaN)} dBm, by one path.`,
    ),
    {
      view: "phone",
      text: "Now six equal echoes arrive over 16 µs, and 0s and 1s mingle. The receiver measures the echoes on the 26 known bits in each burst, and asks which bits would best explain what came.",
      action: ["Add echoes", (lab) => lab.setConditions({ profile: "EQ", speedKmh: 30 })],
      finding: speechLoss,
    },
    {
      view: "phone",
      text: "Echoes can be undone, and noise cannot. When the paths cancel for a moment, the burst sinks into the noise, and the soft bits shrink. Coding and interleaving save some frames, but not all.",
      action: ["Add noise to a town's fading", (lab) => lab.setConditions({ profile: "TU", noiseDb: 38 })],
      finding: speechLoss,
    },
  ],
};

export const handover: Lesson = {
  title: "Handover",
  summary: "The phone measures, the network decides, and the call moves to another cell.",
  needsTwoCells: true,
  steps: [
    startCall(
      "phones",
      "Between its own bursts, a phone in a call measures the neighbouring cells. Twice a second it reports them to the BSC.",
      ({ first }) =>
        `It hears its own cell at ${Math.round(first.level ?? NaN)} dBm, and ${first.neighbours.map(({ arfcn, level }) => `ARFCN ${arfcn} at ${Math.round(level)} dBm`).join(", ") || "no other yet"}.`,
    ),
    {
      view: "phones",
      text: "When a neighbour has become clearly stronger, the BSC first activates a channel there, and then sends the phone to it.",
      action: [
        "Drive to the second cell",
        (lab) => lab.road.drive(0, lab.setup.cellPositions[1] - 1000, METRES_PER_SECOND),
      ],
      finding: ({ field, seconds }) =>
        seconds("HANDOVER COMMAND") &&
        `After ${seconds("HANDOVER COMMAND")} s it was sent to ${field("HANDOVER COMMAND", "Cell")}, ${field("HANDOVER COMMAND", "Channel")}.`,
    },
    {
      view: "sequence",
      text: "The phone does not know how far away the new mast is, so it sends short access bursts until PHYSICAL INFORMATION gives it a timing advance. Then the old channel is released.",
      finding: ({ count, field, first }) =>
        count("HANDOVER COMPLETE") > 0 &&
        first.call &&
        `Its new timing advance was ${field("PHYSICAL INFORMATION", "Timing advance")}, and the call goes on.`,
    },
  ],
};
