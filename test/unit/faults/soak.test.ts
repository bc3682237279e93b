// Eight busy phones, flat out. `npm run test:soak` runs an hour of air time, and `npm test` a minute and a half.

import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { Random } from "../../../gsm/random";
import { TRACE_CAPACITY } from "../../../web/trace/trace";
import { allIdle, notes, readyLab, runFor, runUntil } from "../../support/lab";

const SECONDS = Number(process.env.SOAK_SECONDS ?? 90);
const PHONES = 8;

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");

function megabytes() {
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}

test(
  `${SECONDS} s of calls, messages and driving lose no SMS, leave no channel, and take no more memory`,
  { timeout: 0 },
  async () => {
    const lab = await readyLab({ phones: PHONES }, 60);
    const random = new Random(8);
    const sent = [];
    const arrived = [];
    const read = Array(PHONES).fill(-1);
    const memory = [];
    let [calls, fullAt] = [0, Infinity];

    const readInboxes = () =>
      lab.phones.forEach(({ status: { inbox, msisdn } }, index) => {
        arrived.push(
          ...inbox.filter(({ id, kind }) => id > read[index] && kind === "sms").map(({ text }) => `${msisdn} ${text}`),
        );
        read[index] = inbox.at(-1)?.id ?? -1;
      });

    for (let second = 0; second < SECONDS; second++) {
      lab.phones.forEach((phone, index) => {
        const { msisdn } = lab.phones[(index + 1 + random.below(PHONES - 1)) % PHONES].status;
        const { call } = phone.status;
        if (call?.state === "Incoming") calls += (phone.answer(), 1);
        else if (call && random.below(20) === 0) phone.hangUp();
        else if (!call && random.below(40) === 0) phone.dial(msisdn);
        if (random.below(20) === 0) phone.sendSms(msisdn, `SMS ${sent.push(`${msisdn} SMS ${sent.length + 1}`)}`);
        if (random.below(100) === 0) lab.road.drive(index, 200 + random.below(9000), 30);
      });
      runFor(lab, 1);
      readInboxes();
      if (lab.trace.count > TRACE_CAPACITY) fullAt = Math.min(fullAt, second);
      if (second % 300 === 299 && second > fullAt) memory.push(megabytes());
      await setImmediate();
    }
    for (
      let round = 0;
      round < 60 && (arrived.length < sent.length || lab.phones.some(({ status }) => status.call));
      round++
    ) {
      for (const phone of lab.phones) phone.hangUp();
      runFor(lab, 2);
      readInboxes();
    }
    runUntil(lab, () => allIdle(lab), 30);

    console.log(
      `${sent.length} messages and ${calls} calls. MB every 5 minutes once the trace was full: ${memory.map(Math.round).join(" ") || "none"}`,
    );
    expect(arrived.toSorted()).toEqual(sent.toSorted());
    expect([calls > SECONDS / 30, notes(lab, "error")]).toEqual([true, []]);
    for (const later of memory) expect(later).toBeLessThan(1.05 * memory[0]);
  },
);
