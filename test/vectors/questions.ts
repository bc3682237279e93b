// The generator of `coding.json`: seeded questions for libosmocore. To write the file anew:
//   npm run test:interop -- phy --update

import { toHex } from "../../gsm/bytes";
import { clamp, range } from "../../gsm/numbers";
import { Random } from "../../gsm/random";
import { HYPERFRAME } from "../../gsm/tdma/time";
import { gaussian } from "../support/phy";

/** Soft bits with this much noise, relative to the signal. */
function received(bits, random, noise) {
  const soft = Int8Array.from(bits, (bit) =>
    clamp(Math.round(40 * (1 - 2 * bit + noise * gaussian(random))), -127, 127),
  );
  return toHex(new Uint8Array(soft.buffer));
}

/**
 * `ask` gives libosmocore's answers to a list of questions. Returns `count` [question, answer] pairs
 * per operation. What it encoded comes back to it with noise: some to be mended, some beyond that.
 */
export async function generateVectors(ask, seed, count) {
  const random = new Random(seed);
  const hex = (octets) => toHex(random.bytes(octets));
  const pairs = async (questions) => (await ask(questions)).map((answer, index) => [questions[index], answer]);
  const many = (question) => pairs(range(count).map(question));
  const fn = (index) => [0, HYPERFRAME - 1].at(index) ?? random.below(HYPERFRAME);

  const encoded = [
    ...(await many(() => `xcch-encode ${hex(23)}`)),
    ...(await many(() => `sch-encode ${hex(3)}0${random.below(2)}`)),
    ...(await many(() => `rach-encode ${random.below(256)} ${random.below(64)}`)),
  ];
  const decodings = encoded.map(([question, bits], index) => {
    const [operation, , bsic = ""] = question.split(" ");
    return `${operation.replace("encode", "decode")} ${received(bits, random, [0, 0.5, 0.65, 2][index % 4])} ${bsic}`.trim();
  });
  return [
    ...encoded,
    ...(await pairs(decodings)),
    ...(await many((index) => `a5 1 ${hex(8)} ${fn(index)}`)),
    ...(await many((index) => `a5 3 ${hex(8)} ${fn(index)}`)),
    ...(await many(() => `comp128v1 ${hex(16)} ${hex(16)}`)),
  ];
}
