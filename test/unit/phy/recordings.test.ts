import { readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { afterAll, expect } from "vitest";
import { fromHex, toHex } from "../../../gsm/bytes";
import { range } from "../../../gsm/numbers";
import { Cipher } from "../../../worklets/channel/cipher";
import { BlockReceiver } from "../../../worklets/channel/control-block";
import { loadPhy } from "../../support/phy";
import { lines, scratchFolder, webbts } from "../../support/processes";
import { recording, testWithRecordings } from "../../support/recordings";

const CELL = recording("gsmsp_953.6MHz_500k.cf32");
const CELL_RATE = 500e3;
const CELL_OFFSET_HZ = 8708;
const file = scratchFolder(afterAll);
const expectedBlocks = () => readFileSync(recording("gsmsp_953.6MHz_500k.expected.txt"), "utf8");

/** The recording as another radio would have made it. */
function rerecord(rate, offsetHz, gain, dc) {
  const input = new Float32Array(new Uint8Array(readFileSync(CELL)).buffer);
  const output = new Float32Array(2 * Math.floor((input.length / 2) * (rate / CELL_RATE)));
  for (let n = 0; n < output.length / 2; n++) {
    const position = (n * CELL_RATE) / rate;
    let [i, q] = [0, 0];
    for (let k = Math.floor(position) - 7; k <= position + 8; k++) {
      const x = Math.PI * (k - position);
      const weight = (x ? Math.sin(x) / x : 1) * Math.cos(x / 16) ** 2;
      i += weight * (input[2 * k] ?? 0);
      q += weight * (input[2 * k + 1] ?? 0);
    }
    const phase = (2 * Math.PI * (offsetHz - CELL_OFFSET_HZ) * n) / rate;
    output[2 * n] = gain * (i * Math.cos(phase) - q * Math.sin(phase) + dc);
    output[2 * n + 1] = gain * (i * Math.sin(phase) + q * Math.cos(phase));
  }
  writeFileSync(file("cell.cf32"), output);
  return file("cell.cf32");
}

testWithRecordings("`webbts decode` reads a real cell with no hint of its frequency offset", async () => {
  const { stdout, stderr } = await webbts("decode", CELL, "--rate", "500000");
  expect(stdout).toBe(expectedBlocks());
  expect(Math.abs(/BSIC 56 .*, (\d+) Hz/.exec(stderr)[1] - CELL_OFFSET_HZ)).toBeLessThan(50);
});

testWithRecordings.each([
  [500e3, -20e3, 1e-3, 0],
  [500e3, 20e3, 1, 0],
  [1e6, 0, 1e-20, 0],
  [13e6 / 12, -13e3, 1e20, 0],
  [2.048e6, 19e3, 1e-5, 1000],
  [3.2e6, -5e3, 25, 0],
  [4e6, -20e3, 1e-9, 0],
])("and at %d samples/s, %d Hz off, scaled by %d, with a DC offset of %d", async (rate, ...changes) => {
  expect((await webbts("decode", rerecord(rate, ...changes), "--rate", String(rate))).stdout).toBe(expectedBlocks());
});

testWithRecordings("the decoder reads all 293 blocks of a recorded call, the ciphered ones included", async () => {
  const phy = await loadPhy();
  const receiver = new BlockReceiver(phy);
  const cipher = new Cipher(phy, false);
  cipher.set({ algorithm: "A5/1", key: fromHex("1EF00BAB3BAC7002") });
  const bursts = new Map(
    lines(String(gunzipSync(readFileSync(recording("vf_call6.bursts.txt.gz"))))).map((line) => [
      line.slice(0, -149),
      line.slice(-148),
    ]),
  );
  const expected = lines(readFileSync(recording("vf_call6.expected.txt"), "utf8"));

  const read = expected.map((line) => {
    const [first, tn, protection] = line.split(" ");
    for (const burst of range(4)) {
      const fn = Number(first) + burst;
      receiver.slot(burst, fn).set(Array.from(bursts.get(`${fn} ${tn}`), (bit) => (bit === "1" ? -127 : 127)));
    }
    const good = receiver.decode(protection === "clear" ? undefined : cipher) && receiver.errors === 0;
    return `${first} ${tn} ${protection} ${good ? toHex(receiver.block) : "bad"}`;
  });
  expect(read).toEqual(expected);
  expect([read.length, read.filter((line) => line.includes("a5/1")).length]).toEqual([293, 2]);
});
