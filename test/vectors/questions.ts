// The generator of `coding.json`: seeded questions for libosmocore. To write the file anew:
//   npm run test:interop -- phy --update

import { toHex } from "../../gsm/bytes";
import { clamp, range } from "../../gsm/numbers";
import { Random } from "../../gsm/random";
import { AMR_FRAME_BITS } from "../../gsm/speech/codecs";
import { HYPERFRAME } from "../../gsm/tdma/time";
import { gaussian } from "../support/phy";

const HOPELESS = 2;
/** These have less redundancy, and get this much of the noise that the others mend. */
const WEAKER_CODES = { cs2: 0.8, cs3: 0.7, cs4: 0.4, rach11: 0.9 };

/** Soft bits with this much noise, relative to the signal. The stealing flags get none: how to vote on them is a receiver's own choice. */
function received(bits, random, noise) {
  const isFlag = (index) => bits.length % 116 === 0 && [57, 58].includes(index % 116);
  const soft = Int8Array.from(bits, (bit, index) =>
    clamp(Math.round(40 * (1 - 2 * bit + (isFlag(index) ? 0 : noise * gaussian(random)))), -127, 127),
  );
  return toHex(new Uint8Array(soft.buffer));
}

/** A tone with noise, from silence to heavy clipping. */
function sound(random, index, frames) {
  const [loudness, pitch, noise] = [
    [0, 10, 300, 3000, 12_000, 30_000, 90_000, 3000][index % 8],
    0.02 + random.below(1000) / 700,
    random.below(4) / 8,
  ];
  const samples = Int16Array.from(range(160 * frames), (n) =>
    clamp(loudness * (Math.sin(pitch * n) + noise * gaussian(random)), -32768, 32767),
  );
  return toHex(new Uint8Array(samples.buffer));
}

/**
 * `ask` gives libosmocore's answers to a list of questions. Returns `count` [question, answer] pairs
 * per operation. What it encoded comes back to it with noise: some to be mended, some beyond that.
 * The speech codec gets this many `frames` at a time.
 */
export async function generateVectors(ask, seed, count, frames) {
  const random = new Random(seed);
  const hex = (octets) => toHex(random.bytes(octets));
  const pairs = async (questions) => (await ask(questions)).map((answer, index) => [questions[index], answer]);
  const many = (question) => pairs(range(count).map(question));
  const fn = (index) => [0, HYPERFRAME - 1].at(index) ?? random.below(HYPERFRAME);

  const speech = (signature, octets) => `${signature}${hex(octets).slice(signature.length)}`;
  const amr = (mode) => {
    const frame = random.bytes(Math.ceil(AMR_FRAME_BITS[mode] / 8));
    frame[frame.length - 1] &= 0xff << (-AMR_FRAME_BITS[mode] & 7);
    return `${toHex(frame)} ${mode} ${random.below(4)}`;
  };
  // From CS-2 on, the last octet has spare bits.
  const radioBlock = (octets, lastBits) => `${hex(octets - 1)}${toHex(Uint8Array.of(random.below(1 << lastBits)))}`;
  const encoded = [
    ...(await many(() => `xcch-encode ${hex(23)}`)),
    ...(await many(() => `sch-encode ${hex(3)}0${random.below(2)}`)),
    ...(await many(() => `rach-encode ${random.below(256)} ${random.below(64)}`)),
    ...(await many(() => `fr-encode ${speech("d", 33)}`)),
    ...(await many(() => `efr-encode ${speech("c", 31)}`)),
    ...(await many(() => `hr-encode ${speech("00", 15)}`)),
    ...(await many(() => `facchf-encode ${hex(23)}`)),
    ...(await many(() => `facchh-encode ${hex(23)}`)),
    ...(await many((index) => `afs-encode ${amr(index % 8)}`)),
    ...(await many((index) => `ahs-encode ${amr(index % 6)}`)),
    ...(await many(() => `cs1-encode ${hex(23)}`)),
    ...(await many(() => `cs2-encode ${radioBlock(34, 7)}`)),
    ...(await many(() => `cs3-encode ${radioBlock(40, 3)}`)),
    ...(await many(() => `cs4-encode ${radioBlock(54, 7)}`)),
    ...(await many(() => `rach11-encode ${random.below(2048)} ${random.below(64)}`)),
  ];
  const noises = encoded.map(() => [0, 0.4, 0.55, HOPELESS][random.below(4)]);
  const decodings = encoded.map(([question, bits], index) => {
    const [operation, , bsicOrMode = ""] = question.split(" ");
    const noise = noises[index] * (WEAKER_CODES[operation.split("-")[0]] ?? 1);
    return `${operation.replace("encode", "decode")} ${received(bits, random, noise)} ${bsicOrMode}`.trim();
  });
  return [
    ...encoded,
    // What noise alone decodes to is not defined, and now and then it passes a short parity.
    ...(await pairs(decodings)).filter(([, answer], index) => noises[index] < HOPELESS || answer === "bad"),
    ...(await many((index) => `a5 1 ${hex(8)} ${fn(index)}`)),
    ...(await many((index) => `a5 3 ${hex(8)} ${fn(index)}`)),
    ...(await many((index) => `a5 4 ${hex(16)} ${fn(index)}`)),
    ...(await many(
      (index) =>
        `auth ${["COMP128v1", "COMP128v2", "COMP128v3", "MILENAGE"][index % 4]} ${hex(16)} ${hex(16)} ${hex(16)}`,
    )),
    ...(await many((index) => `speech-encode ${sound(random, index, frames)}`)),
    ...(await many(
      () =>
        `speech-decode ${range(frames)
          .map(() => speech("d", 33))
          .join("")}`,
    )),
  ];
}
