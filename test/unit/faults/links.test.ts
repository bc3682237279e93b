// The built-in network stands in for the BSC, so that a link can be cut in a chosen frame.

import { expect, test } from "vitest";
import { RACH, CCCH } from "../../../gsm/channel";
import { range } from "../../../gsm/numbers";
import {
  allIdle,
  allRegistered,
  connectCall,
  createLab,
  inbox,
  notes,
  readyLab,
  rslMessages,
  runUntil,
} from "../../support/lab";
import { ScriptedBsc } from "../../support/scripted-bsc";

/** Returns what cuts the newest connection of a link, as a network would: both ends are told. */
function cutter(lab) {
  const newest = {};
  const connect = lab.network.connect.bind(lab.network);
  lab.network.connect = (destination, handlers) => {
    const stream = connect(destination, handlers);
    newest[destination.link] = () => (stream.close(), handlers.closed("ECONNRESET"));
    return stream;
  };
  return newest;
}

function expectService(lab) {
  runUntil(lab, () => lab.cells[0].machine.state === "inService" && allRegistered(lab) && allIdle(lab), 60);
  lab.phones[0].sendSms(lab.phones.at(-1).status.msisdn, "Back");
  runUntil(lab, () => inbox(lab.phones.at(-1), "sms").length === 1, 30);
  expect(lab.cells[0].problem).toBeUndefined();
}

test.each(["oml", "rsl"])(
  "%s drops in the middle of a call: it ends, is explained, and the next one works",
  async (link) => {
    const lab = await createLab();
    const cut = cutter(lab);
    runUntil(lab, () => allRegistered(lab) && allIdle(lab));
    connectCall(lab);
    cut[link]();
    expect(notes(lab, "error")).toEqual([expect.stringMatching(new RegExp(`${link.toUpperCase()}.*keeps retrying`))]);
    expectService(lab);
    connectCall(lab, 1, 0);
    runUntil(lab, () => lab.phones.every(({ status }) => status.speech?.intact > 20));
  },
);

test.each(["oml", "rsl"])("%s drops at each moment of bring-up", async (link) => {
  const lab = await createLab({ phones: 1 });
  const cut = cutter(lab);
  let cuts = 0;
  for (let delay = 0; lab.cells[0].machine.state !== "inService"; delay += 3) {
    const drop = runUntil(lab, () => cut[link]);
    cut[link] = undefined;
    for (let frame = 0; frame < delay; frame++) lab.step();
    if (lab.cells[0].machine.state !== "inService") cuts += (drop(), 1);
  }
  expect(cuts).toBeGreaterThan(1);
  expectService(lab);
});

test("an access flood fills the channels and the grant queue, and no more, and then passes", async () => {
  const lab = await readyLab({ phones: 1 });
  for (let frame = 0; frame < 1000; frame++) {
    lab.cells[0].onEvent({ type: "accessHeard", ra: frame % 256, fn: lab.clock.frame, delay: 0 });
    lab.step();
  }
  const count = (type) => rslMessages(lab, type).length;
  const sent = [...lab.trace.since()].filter(({ block }) => block?.logical === "ccch").length;
  expect(
    rslMessages(lab, "channelRequired").filter(({ channel }) => channel.kind === RACH.kind).length,
  ).toBeGreaterThanOrEqual(1000);
  expect(count("deleteIndication")).toBeGreaterThan(800);
  // Rejections may share a block, four to one.
  expect(count("immediateAssignCommand") - count("deleteIndication")).toBeLessThanOrEqual(4 * sent + 32);
  expectService(lab);
});

test("a paging flood is cut off at the queue's size and reported, and the queue drains", async () => {
  const bsc = await ScriptedBsc.inService();
  for (const tmsi of range(5000))
    bsc.sendRsl({ type: "pagingCommand", channel: CCCH, group: tmsi % 4, identity: { kind: "tmsi", tmsi } });
  expect(bsc.take("failureEventReport").text).toMatch(/pag/i);
  const blocks = bsc.sentBlocks("ccch", 12);
  expect(blocks.length).toBeGreaterThan(20);
  expect(blocks.length).toBeLessThanOrEqual(200);
  expect(bsc.sentBlocks("ccch", 1)).toEqual([]);
});
