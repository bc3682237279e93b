import { afterAll, beforeAll, expect, test } from "vitest";
import { createCoder } from "../../support/coder";
import { lines, output, scratchFolder } from "../../support/processes";
import { generateVectors } from "../../vectors/questions";

const file = scratchFolder(afterAll);
const ask = async (questions) => lines(await output(file("coder"), [], `${questions.join("\n")}\n`));

beforeAll(() =>
  output("gcc", ["-o", file("coder"), "test/peers/libosmocore/coder.c", "-losmocoding", "-losmogsm", "-losmocore"]),
);

test("the checked-in vectors are what libosmocore says", async () => {
  const vectors = await generateVectors(ask, 1, 8);
  await expect(`[\n${vectors.map((pair) => JSON.stringify(pair)).join(",\n")}\n]\n`).toMatchFileSnapshot(
    "../../vectors/coding.json",
  );
});

test("coding, decoding, ciphers and authentication are bit-exact on 1000 more cases each", async () => {
  const ours = await createCoder();
  const vectors = await generateVectors(ask, 2, 1000);
  expect(vectors.filter(([question, answer]) => ours(question) !== answer)).toEqual([]);
  for (const operation of ["xcch-decode", "sch-decode", "rach-decode"]) {
    const good = vectors.filter(([question, answer]) => question.startsWith(operation) && answer !== "bad");
    expect(good.length).toBeGreaterThan(700);
    expect(good.length).toBeLessThan(850);
  }
});
