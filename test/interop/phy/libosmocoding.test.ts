import { afterAll, beforeAll, expect, test } from "vitest";
import { toHex } from "../../../gsm/bytes";
import { range } from "../../../gsm/numbers";
import { Random } from "../../../gsm/random";
import { authenticate } from "../../../web/services/authentication";
import { AmrLink } from "../../../worklets/channel/amr-link";
import { TrafficSender } from "../../../worklets/channel/traffic-sender";
import { amrFrame } from "../../support/amr";
import { comparable, createCoder, NORMAL } from "../../support/coder";
import { loadPhy } from "../../support/phy";
import { lines, output, scratchFolder } from "../../support/processes";
import { generateVectors } from "../../vectors/questions";

const file = scratchFolder(afterAll);
const ask = async (questions) => lines(await output(file("coder"), [], `${questions.join("\n")}\n`));

beforeAll(() =>
  output("gcc", [
    "-o",
    file("coder"),
    "test/peers/libosmocore/coder.c",
    "-losmocoding",
    "-losmogsm",
    "-losmocore",
    "-lgsm",
  ]),
);

test("the checked-in vectors are what the libraries say", async () => {
  const vectors = await generateVectors(ask, 1, 8, 2);
  await expect(`[\n${vectors.map((pair) => JSON.stringify(pair)).join(",\n")}\n]\n`).toMatchFileSnapshot(
    "../../vectors/coding.json",
  );
});

test("every channel coder, cipher and SIM algorithm, and the speech codec, is bit-exact on 1000 more cases each", async () => {
  const ours = await createCoder();
  const vectors = await generateVectors(ask, 2, 1000, 10);
  const differing = vectors.filter(
    ([question, answer]) => comparable(question, ours(question)) !== comparable(question, answer),
  );
  expect(
    differing.map(
      ([question, answer]) =>
        `${question.slice(0, 30)}…${question.slice(-4)}: ${answer.slice(0, 80)}, not ${ours(question).slice(0, 80)}`,
    ),
  ).toEqual([]);

  // Both good frames and bad ones were among them.
  for (const kind of [
    "xcch",
    "sch",
    "rach",
    "fr",
    "efr",
    "hr",
    "facchf",
    "facchh",
    "afs",
    "ahs",
    "cs1",
    "cs2",
    "cs3",
    "cs4",
    "rach11",
  ]) {
    const good = vectors.filter(([question, answer]) => question.startsWith(`${kind}-decode`) && answer !== "bad");
    expect(good.length, kind).toBeGreaterThan(600);
    expect(good.length, kind).toBeLessThan(850);
  }
});

test.each(["comp128v1", "comp128v2", "comp128v3", "milenage"])(
  "%s gives what osmo-auc-gen gives",
  async (algorithm) => {
    const random = new Random(1);
    for (let round = 0; round < 10; round++) {
      const [ki, opc, rand] = range(3).map(() => random.bytes(16));
      const generation = algorithm === "milenage" ? ["-3", "-o", toHex(opc)] : ["-2"];
      const printed = await output("osmo-auc-gen", [
        ...generation,
        "-a",
        algorithm,
        "-k",
        toHex(ki),
        "-r",
        toHex(rand),
      ]);
      const { sres, kc } = authenticate({ algorithm, ki, opc }, rand);
      expect(printed).toMatch(new RegExp(`SRES:\\s+${toHex(sres)}\\s+Kc:\\s+${toHex(kc)}`));
    }
  },
);

// libosmocoding can only receive these, and numbers them so.
test.each([
  ["afs", { first: 1, update: 3, onset: 4 }],
  ["ahs", { first: 7, update: 6, onset: 9 }],
])(
  "on %s, libosmocoding finds our SID_FIRST, SID_UPDATE and ONSET, and reads the comfort noise",
  async (kind, numbers) => {
    const sender = new TrafficSender(await loadPhy());
    const mode = { codec: "amr", multiRate: { modes: [2], steps: [] } };
    const amr = new AmrLink(mode.multiRate);
    const random = new Random(1);
    const frames = [2, 2, "first", undefined, undefined, "update", undefined, undefined, undefined, 2, 2, 2, 2, 2].map(
      (type) => type && amrFrame(random, type),
    );

    sender.open(kind === "ahs", 7);
    const soft = frames.flatMap((frame, index) => {
      sender.advance();
      if (frame) sender.sendSpeech(mode, frame, index % 2 === 0, amr);
      return range(kind === "ahs" ? 2 : 4).flatMap((burst) => {
        const bits = sender.take(burst);
        return NORMAL.map((position) => (bits ? 100 - 200 * bits[position] : 0));
      });
    });
    const found = (await ask([`${kind}-scan ${toHex(Uint8Array.from(soft))} 2`]))[0]
      .split(" ")
      .map((word) => word.split(":"));

    const content = (index) => toHex(frames[index].bytes.subarray(2, frames[index].length));
    expect([2, 5, 8].map((index) => Number(found[index][0]))).toEqual([numbers.first, numbers.update, numbers.onset]);
    expect([1, 9, 10].map((index) => found[index][1])).toEqual([1, 9, 10].map(content));
    expect(found[5][1].slice(0, 9)).toBe(content(5).slice(0, 9));
  },
);
