import { readFileSync, writeFileSync } from "node:fs";
import { createTar } from "nanotar";
import { afterAll, beforeAll, expect, test } from "vitest";
import { openIqFile } from "../../../bridge/files/iq-file";
import { toHex } from "../../../gsm/bytes";
import { readRecording } from "../../../worklets/offline/recording";
import { SAMPLE_RATE } from "../../../worklets/phy/sampling";
import { loadPhy } from "../../support/phy";
import { scratchFolder, webbts } from "../../support/processes";

const file = scratchFolder(afterAll);
const bytesOf = ({ buffer }) => Buffer.from(buffer);
let floats, expected;

async function blocksIn(name) {
  const recording = await openIqFile(file(name), {}, { format: "cf32", sampleRate: SAMPLE_RATE });
  const findings = [...readRecording(await loadPhy(), recording)];
  recording.close();
  return findings.flatMap(({ fn, block }) => (block ? [`${fn} ${toHex(block)}`] : []));
}

beforeAll(async () => {
  await webbts("run", "--fast", "--phones", "0", "--seconds", "1.2", "--record", file("cell.cf32"));
  floats = new Float32Array(new Uint8Array(readFileSync(file("cell.cf32"))).buffer);
  expected = await blocksIn("cell.cf32");
  expect(expected.length).toBeGreaterThan(10);
});

const cs16 = () => bytesOf(Int16Array.from(floats, (value) => Math.round(32767 * value)));
const cu8 = () => bytesOf(Uint8Array.from(floats, (value) => Math.round(127.5 + 127 * value)));
const metadata = (type) =>
  `\uFEFF${JSON.stringify({ global: { "core:datatype": type, "core:sample_rate": SAMPLE_RATE } })}`;

function wave(samples, tag, bits, { channels = 2, size = samples.length } = {}) {
  const chunk = (name, body, length = body.length) =>
    Buffer.concat([Buffer.from(name), bytesOf(Uint32Array.of(length)), body]);
  const format = bytesOf(Uint32Array.of(tag | (channels << 16), Math.round(SAMPLE_RATE), 0, bits << 16));
  const chunks = [chunk("fmt ", format), chunk("auxi", Buffer.alloc(6), 5), chunk("data", samples, size)];
  return chunk("RIFF", Buffer.concat([Buffer.from("WAVE"), ...chunks]));
}

test.each(
  Object.entries({
    "a.cs16": cs16,
    "a.CS8": () => bytesOf(Int8Array.from(floats, (value) => Math.round(127 * value))),
    "a.cu8": cu8,
    "cut.cfile": () => Buffer.concat([bytesOf(floats), Buffer.alloc(3)]),
    "8.wav": () => wave(cu8(), 1, 8),
    "16.wav": () => wave(cs16(), 1, 16),
    "unfinished.wav": () => wave(bytesOf(floats), 3, 32, { size: 0 }),
    "pair.sigmf-meta": () => (writeFileSync(file("pair.sigmf-data"), cs16()), metadata("ci16_le")),
    "a.sigmf": () =>
      createTar([
        { name: "a/a.sigmf-data", data: cu8() },
        { name: "a/a.sigmf-meta", data: metadata("cu8") },
      ]),
  }),
)("%s gives the same blocks as cf32", async (name, content) => {
  writeFileSync(file(name), content());
  expect(await blocksIn(name)).toEqual(expected);
});

test.each([
  ["mono.wav", wave(Buffer.alloc(8), 1, 16, { channels: 1 }), "two channels"],
  ["text.sigmf", "no archive", "not a SigMF archive"],
  ["big.sigmf-meta", metadata("cf64_be"), "samples are cf64_be"],
  ["big.sigmf-meta", "{", "not JSON"],
])("%s is refused with its cause", async (name, content, cause) => {
  writeFileSync(file("big.sigmf-data"), Buffer.alloc(64));
  writeFileSync(file(name), content);
  await expect(blocksIn(name)).rejects.toThrow(cause);
});
