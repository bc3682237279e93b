// Lessons on how a cell starts and a phone joins it.

import { formatTmsi } from "../../gsm/layer3/identities";
import type { Lab } from "../lab";
import type { Lesson } from "./lesson";

function restartPhone({ phones: [phone] }: Lab): void {
  phone.pullBattery();
  phone.switchOn();
}

export const bringUp: Lesson = {
  title: "Bringing a cell up",
  summary: "A BTS knows almost nothing. Watch its BSC tell it what to be.",
  steps: [
    {
      view: "sequence",
      text: "A BTS starts by opening one TCP connection, the OML link, and saying who it is. All else comes from the BSC.",
      action: [
        "Restart the BTS",
        ({ cells: [{ machine }] }) => {
          machine.fire("stop");
          machine.fire("start");
        },
      ],
      finding: ({ field }) => {
        const unit = field("IDENTITY RESPONSE", "Identity");
        return unit && `It answered the BSC's IDENTITY REQUEST with ${unit}.`;
      },
    },
    {
      view: "sequence",
      text: "The BSC sees the BTS as objects: the site, the cell, the transceiver, its carrier and eight timeslots. It sets each one's attributes, and starts it.",
      finding: ({ lab, count, field }) =>
        lab.cells[0].machine.state === "inService" &&
        `${count("OPSTART ACK")} objects were started, and the cell was given ARFCN ${field("SET BTS ATTRIBUTES", "BCCH ARFCN")} and BSIC ${field("SET BTS ATTRIBUTES", "BSIC")}.`,
    },
    {
      view: "tdma",
      text: "Over a second link, RSL, it hands over the system information. The BTS repeats that on the BCCH, the B in timeslot 0, without reading it.",
      finding: ({ count, field }) =>
        count("SYSTEM INFORMATION 3") > 1 &&
        `${count("BCCH INFORMATION")} messages were handed over. On the air, the cell now says that it is in ${field("SYSTEM INFORMATION 3", "Location area")}.`,
    },
  ],
};

export const findingACell: Lesson = {
  title: "Finding a cell",
  summary: "From nothing but radio noise to a frequency, a frame number and a network.",
  steps: [
    {
      view: "sent",
      text: "A cell's first carrier never falls silent, so a phone finds it by its power. In the waterfall, the five thin gaps are the FCCH: a pure tone, 67.7 kHz above the centre.",
      action: ["Restart Phone 1", restartPhone],
      finding: ({ first }) =>
        first.carrier && `Phone 1 scanned the bands, and found the tone on ARFCN ${first.carrier.arfcn}.`,
    },
    {
      view: "tdma",
      text: "The tone corrects the phone's oscillator. One frame after each F comes S, the SCH, with the frame number. From that the phone knows where every other channel lies.",
      finding: ({ first }) =>
        first.level !== undefined && `It is in step, and hears the cell at ${Math.round(first.level)} dBm.`,
    },
    {
      view: "overview",
      text: "It reads the BCCH to learn whose cell this is and how to ask for a channel. Only then does it transmit: one short burst, on the RACH.",
      finding: ({ seconds, field }) =>
        seconds("CHANNEL REQUIRED") &&
        `Its first burst came ${seconds("CHANNEL REQUIRED")} s after it was switched on. Its delay: ${field("CHANNEL REQUIRED", "Access Delay")}.`,
    },
  ],
};

export const registration: Lesson = {
  title: "Registration and ciphering",
  summary: "How the network knows a SIM, and agrees a key that never crosses the air.",
  steps: [
    {
      view: "sequence",
      text: "A phone that is switched on asks for a channel, and says who it is. It uses the TMSI that it was last given, so that its IMSI stays off the air.",
      action: ["Restart Phone 1", restartPhone],
      finding: ({ field }) => {
        const identity = field("LOCATION UPDATING REQUEST", "Identity");
        return identity && `It got ${field("IMMEDIATE ASSIGNMENT", "Channel")}, and called itself ${identity}.`;
      },
    },
    {
      view: "sequence",
      text: "The network sends a random number. The SIM mixes that with its secret Ki into an answer, SRES, and a cipher key, Kc. The network, which also has Ki, does the same.",
      finding: ({ field }) => {
        const answer = field("AUTHENTICATION RESPONSE", "SRES");
        return answer && `RAND was ${field("AUTHENTICATION REQUEST", "RAND")}, and SRES ${answer}.`;
      },
    },
    {
      view: "sequence",
      text: "The BSC gives Kc to the BTS, and the phone is told only to start. The new TMSI goes ciphered, so a listener cannot link it to the old. Nothing has proved to the phone that the network is real.",
      finding: ({ first, field, count }) =>
        count("TMSI REALLOCATION COMPLETE") > 0 &&
        `Under ${field("CIPHERING MODE COMMAND", "Algorithm")?.toUpperCase()}, it was given TMSI ${formatTmsi(first.tmsi ?? 0)}.`,
    },
  ],
};
