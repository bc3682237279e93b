import { expect, test } from "vitest";
import { channelObject } from "../../../gsm/oml/objects";
import { activeChannels, notes, runFor, runUntil } from "../../support/lab";
import { ACTIVATE } from "../../support/rsl-requests";
import { ScriptedBsc } from "../../support/scripted-bsc";

const problem = (bsc, seconds?) => runUntil(bsc, () => bsc.lab.cells[0].problem, seconds);

test("the BTS gives its unit id, and answers PING on both links", async () => {
  const bsc = await ScriptedBsc.inService();
  expect(bsc.inbox.control[0].identities).toEqual([{ tag: "unitId", value: "6969/0/0" }]);
  for (const link of ["oml", "rsl"]) bsc.links[link].sendControl({ type: "ping" });
  runFor(bsc, 0.05);
  expect(bsc.inbox.control.filter(({ type }) => type === "pong")).toHaveLength(2);
});

test("a rejected unit id is said once, with its fix, and the BTS keeps trying until it is accepted", async () => {
  const bsc = await ScriptedBsc.create();
  bsc.onIdentity = (ipa) => ipa.close();
  runUntil(bsc, () => bsc.connections.length === 6);
  expect(notes(bsc, "error")).toEqual([
    expect.stringMatching(/rejected unit id 6969\/0.*ipa unit-id 6969 0.*keeps retrying/),
  ]);
});

test("a peer that never asks who we are is no BSC", async () => {
  const bsc = await ScriptedBsc.create();
  bsc.onOpen = (ipa) => ipa.send(0x53, new Uint8Array(4));
  expect(problem(bsc).cause).toMatch("did not ask for our identity");
});

test("a BSC that accepts the link and then only answers PING is waited for", async () => {
  const bsc = await ScriptedBsc.connected();
  runFor(bsc, 70);
  expect([bsc.connections.length, bsc.lab.cells[0].problem]).toEqual([1, undefined]);
});

test("a BSC that goes silent is given up", async () => {
  const bsc = await ScriptedBsc.inService();
  bsc.connections[0].end.handlers = undefined;
  expect(problem(bsc, 31).cause).toMatch("stopped answering on OML");
});

test("when the BSC hangs up after a NACK, the problem is what was refused", async () => {
  const bsc = await ScriptedBsc.connected();
  bsc.ask("oml", { type: "setChannelAttributes", object: channelObject(0, 0, 3), combination: "sdcch8", hsn: 1 });
  bsc.links.oml.close();
  expect(problem(bsc)).toMatchObject({
    cause: expect.stringContaining("hopping"),
    fix: expect.stringContaining("hopping enabled 0"),
  });
});

test.each(["oml", "rsl"])(
  "losing %s takes the cell off the air, closes both links, and leaves nothing for the next session",
  async (link) => {
    const bsc = await ScriptedBsc.inService();
    bsc.ask("rsl", ACTIVATE);
    bsc.links[link].close();
    expect(problem(bsc).cause).toMatch(`closed the ${link.toUpperCase()} link`);
    runFor(bsc, 0.05);
    expect(bsc.connections.find((connection) => connection.link !== link).open).toBe(false);
    expect(bsc.lab.engine.air.masts[0].carrier).toBeUndefined();

    bsc.manager = undefined;
    runUntil(bsc, () => bsc.connections.length === 3);
    expect([activeChannels(bsc.lab), bsc.lab.cells[0].session.equipment.attributes]).toEqual([[], {}]);
  },
);
