import { afterAll, expect, test } from "vitest";
import { range } from "../../../gsm/numbers";
import { Random } from "../../../gsm/random";
import { hopIndex } from "../../../gsm/tdma/hopping";
import { HYPERFRAME } from "../../../gsm/tdma/time";
import { lines, output, scratchFolder } from "../../support/processes";

const file = scratchFolder(afterAll);
/** After this the sequence repeats. */
const PERIOD = 64 * 26 * 51;

test("the hopping sequence is libosmogsm's, for every HSN and every size of allocation", async () => {
  await output("gcc", ["-o", file("hopping"), "test/peers/libosmocore/hopping.c", "-losmogsm", "-losmocore"]);
  const random = new Random(1);
  const cases = [
    ...range(64).flatMap((hsn) =>
      range(64).map((index) => [hsn, random.below(index + 1), index + 1, random.below(HYPERFRAME - 200), 200]),
    ),
    ...[2, 3, 4, 64].map((carriers) => [carriers - 1, 1, carriers, HYPERFRAME - PERIOD, PERIOD]),
  ];
  const theirs = lines(await output(file("hopping"), [], cases.map((fields) => fields.join(" ")).join("\n")));
  const differing = cases.filter(([hsn, maio, carriers, first, frames], index) => {
    const hopping = { hsn, maio, arfcns: range(carriers) };
    const ours = range(frames).map((frame) => String.fromCharCode(48 + hopIndex(hopping, first + frame)));
    return ours.join("") !== theirs[index];
  });
  expect(differing).toEqual([]);
});
