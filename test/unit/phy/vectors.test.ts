import { expect, test } from "vitest";
import { comparable, createCoder } from "../../support/coder";
import vectors from "../../vectors/coding.json";

const operations = [...new Set(vectors.map(([question]) => question.split(" ")[0]))];
const ours = await createCoder();

test.each(operations)("%s gives the answers of Debian's libraries", (operation) => {
  const own = vectors.filter(([question]) => question.startsWith(`${operation} `));
  expect(own.map(([question]) => comparable(question, ours(question)))).toEqual(own.map((pair) => comparable(...pair)));
});
