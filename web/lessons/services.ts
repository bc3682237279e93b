// Lessons on what a registered phone can do.

import { channelName } from "../../gsm/channel";
import type { Lesson } from "./lesson";

const TEXT = "Hello, GSM";

export const shortMessage: Lesson = {
  title: "A short message",
  summary: "Two connections, three layers of acknowledgement, and a page in between.",
  steps: [
    {
      view: "sequence",
      text: "An SMS needs no speech channel. It goes on the signalling channel, on a link of its own, SAPI 3, cut into frames of 20 octets.",
      action: ["Send it from Phone 1", ({ phones: [from, to] }) => from.sendSms(to.status.msisdn, TEXT)],
      finding: ({ seconds }) => seconds("SMS SUBMIT") && `The message centre had it after ${seconds("SMS SUBMIT")} s.`,
    },
    {
      view: "sequence",
      text: "The network knows only Phone 2's location area, so it pages it. An idle phone sleeps, and wakes for one paging block that its IMSI picks.",
      finding: ({ field, seconds }) =>
        seconds("PAGING RESPONSE") &&
        `${field("PAGING COMMAND", "MS Identity")} was paged in group ${field("PAGING COMMAND", "Paging Group")}, and had answered by ${seconds("PAGING RESPONSE")} s.`,
    },
    {
      view: "overview",
      text: "Phone 2 is authenticated and ciphered in its turn, and the stored message is delivered. CP ACK confirms a hop, and RP ACK the delivery.",
      finding: ({ second, seconds }) =>
        seconds("SMS DELIVER") &&
        second.inbox.at(-1)?.text === TEXT &&
        `“${TEXT}” was delivered ${seconds("SMS DELIVER")} s after it was sent.`,
    },
  ],
};

export const call: Lesson = {
  title: "A call",
  summary: "Signalling first, then a timeslot each, and 50 frames of speech a second.",
  steps: [
    {
      view: "sequence",
      text: "A call begins as signalling. The caller sends SETUP, the other phone is paged and gets a SETUP too, and each is then assigned a traffic channel.",
      action: ["Call Phone 2", ({ phones: [from, to] }) => from.dial(to.status.msisdn)],
      finding: ({ first, second, seconds }) =>
        second.call?.state === "Incoming" &&
        first.call?.state === "Ringing" &&
        `Phone 2 rang after ${seconds("ALERTING")} s.`,
    },
    {
      view: "tdma",
      text: "Each phone has one timeslot in eight. Of 26 frames, 24 carry speech, one the SACCH with its measurements, and one is left for looking at other cells.",
      action: ["Answer", ({ phones }) => phones[1].answer()],
      finding: ({ first, second }) =>
        second.call?.state === "In a call" &&
        first.channel &&
        second.channel &&
        (second.speech?.intact ?? 0) >= 50 &&
        `${channelName(first.channel)} and ${channelName(second.channel)} carry ${first.codec} speech. Phone 2 has heard ${second.speech?.intact} frames exactly as they were spoken.`,
    },
    {
      view: "sequence",
      text: "A traffic channel has no room for signalling, so DISCONNECT takes the place of 20 ms of speech. That is the FACCH, and two bits in each burst say so.",
      action: ["Hang up", ({ phones }) => phones[0].hangUp()],
      finding: ({ count, seconds }) =>
        count("RF CHANNEL RELEASE ACK") >= 2 &&
        `The call was over after ${seconds("RELEASE COMPLETE")} s, and both timeslots are free again.`,
    },
  ],
};
