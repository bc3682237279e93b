import { afterAll, beforeAll, expect, test } from "vitest";
import { toHex } from "../../../gsm/bytes";
import { range } from "../../../gsm/numbers";
import { framesIn } from "../../../gsm/tdma/time";
import { grGsm } from "../../support/gr-gsm";
import { createLab, rslMessages, runFor } from "../../support/lab";
import { lines, scratchFolder, webbts } from "../../support/processes";

const SECONDS = 4;
const FRAMES = framesIn(1000 * SECONDS);
const file = scratchFolder(afterAll);

/** The lab of `webbts run` once more, in this process, for its trace. */
async function sameRun(phones, seconds = SECONDS) {
  const lab = await createLab({ phones });
  runFor(lab, seconds);
  return lab;
}

let blocks;
beforeAll(async () => {
  await webbts("run", "--fast", "--seconds", String(SECONDS), "--record", file("two.cf32"));
  blocks = (await grGsm(file("two.cf32"), "--mode", "BCCH_SDCCH4")).filter(({ type }) => type === 1 || type === 2);
});

test("gr-gsm decodes every BCCH and CCCH block that `run --record` wrote", () => {
  // The cell comes on the air within the first multiframe, and gr-gsm starts with the first SCH.
  const expected = range(FRAMES - 3).filter((fn) => fn >= 51 && [2, 6, 12, 16].includes(fn % 51));
  expect(blocks.map(({ fn }) => fn)).toEqual(expected);
  expect(blocks.map(({ type }) => type)).toEqual(expected.map((fn) => (fn % 51 === 2 ? 1 : 2)));
});

test("the system information is what the BSC sent, each type in its turn, and so are the assignments", async () => {
  const lab = await sameRun(2);
  const sent = Object.fromEntries(
    rslMessages(lab, "bcchInformation").map(({ infoType, block }) => [infoType, toHex(block)]),
  );
  const turns = ["si1", "si2", "si3", "si4", "si2", "si2", "si3", "si4"];
  for (const { fn, hex } of blocks.filter(({ type }) => type === 1))
    expect(hex).toBe(sent[turns[Math.floor(fn / 51) % 8]]);

  const assignments = rslMessages(lab, "immediateAssignCommand").map(({ block }) => toHex(block));
  expect(assignments).toHaveLength(2);
  expect(blocks.filter(({ type, hex }) => type === 2 && !hex.startsWith("150621")).map(({ hex }) => hex)).toEqual(
    assignments,
  );
});

test("`webbts decode` reads the same blocks from it", async () => {
  const { stdout } = await webbts("decode", file("two.cf32"));
  expect(lines(stdout)).toEqual(blocks.map(({ fn, tn, type, hex }) => `${fn} ${tn} ${type} ${hex}`));
});

test.each([
  [0, "BCCH_SDCCH4", [0, 1, 2, 3]],
  [1, "SDCCH8", [0, 1, 3, 4, 5, 6, 7]],
])("gr-gsm finds every sub-channel's blocks on timeslot %i where we put them", async (tn, mode, subs) => {
  await webbts("run", "--fast", "--phones", "24", "--seconds", "6", "--record", file("many.cf32"));
  const theirs = new Set(
    (await grGsm(file("many.cf32"), "--mode", mode, "--tn", String(tn))).map(({ fn, hex }) => `${fn} ${hex}`),
  );
  const sent = [...(await sameRun(24, 6)).trace.since()]
    .flatMap(({ block }) => (block && !block.uplink && block.channel.tn === tn ? [block] : []))
    .filter(({ frame, bytes }) => theirs.has(`${frame} ${toHex(bytes)}`));
  // Ciphered blocks are beyond gr-gsm, but every channel starts in clear.
  for (const logical of ["sdcch", "sacch"]) {
    expect(new Set(sent.filter((block) => block.logical === logical).map(({ channel }) => channel.sub))).toEqual(
      new Set(subs),
    );
  }
});
