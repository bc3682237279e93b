import { appendFileSync, readFileSync } from "node:fs";
import { afterAll, expect, test, vi } from "vitest";
import { Modem } from "../../../worklets/phy/modem";
import { allIdle, allRegistered, createLab, runUntil } from "../../support/lab";
import { lines, output, scratchFolder, webbts } from "../../support/processes";

const TRXIQ = "test/peers/osmo-trx-iq/trxiq.py";
const file = scratchFolder(afterAll);
const trxiq = (...args) => output(TRXIQ, args.map(String));

/** Registers phones, and writes what the mast's antenna heard. Returns the bursts that they sent. */
async function recordUplink(path) {
  const lab = await createLab({ phones: 6, phonePositions: [200, 950, 1500, 2200, 3000, 4000] });
  const modulate = vi.spyOn(Modem.prototype, "modulate");
  const sent = [];
  for (const handset of lab.engine.handsets) {
    const transmit = handset.transmit.bind(handset);
    handset.transmit = (hz, sampleCount, ...rest) => {
      const slot = Math.round(sampleCount / 625) - 3;
      sent.push({ fn: slot >> 3, tn: slot & 7, bits: modulate.mock.lastCall[2].join(""), metres: handset.position });
      transmit(hz, sampleCount, ...rest);
    };
  }
  lab.engine.air.masts[0].tap = { process: ({ samples }) => appendFileSync(path, samples) };
  runUntil(lab, () => allRegistered(lab) && allIdle(lab));
  modulate.mockRestore();
  return sent;
}

test("the unmodified osmo-trx demodulates our phones' bursts without error", async () => {
  const sent = await recordUplink(file("uplink.cf32"));
  // Timeslot 0 is osmo-trx's combination V and timeslot 1 its VII, so its own multiframes decide what it looks for.
  await trxiq(
    "run",
    "--in",
    file("uplink.cf32"),
    "--out",
    file("soft.jsonl"),
    "--slots",
    "5,7,0,0,0,0,0,0",
    "--t0",
    9 + 3 * 625,
  );
  const results = new Map(
    lines(readFileSync(file("soft.jsonl"), "utf8"))
      .map((line) => JSON.parse(line))
      .map((slot) => [`${slot.fn}/${slot.tn}`, slot]),
  );

  const alone = sent.filter(
    (burst) => !sent.some((other) => other !== burst && other.fn === burst.fn && other.tn === burst.tn),
  );
  expect(alone.filter(({ bits }) => bits.length === 88).length).toBeGreaterThanOrEqual(4);
  expect(alone.filter(({ tn }) => tn === 1).length).toBeGreaterThan(50);
  expect(alone.length).toBeGreaterThan(250);
  for (const { fn, tn, bits, metres } of alone) {
    const { soft = "", toa } = results.get(`${fn}/${tn}`);
    const hard = Array.from(Buffer.from(soft, "hex"), (value) => value >> 7).join("");
    // osmo-trx cuts off the leading tail of a burst that is on time.
    expect(hard.slice(3, bits.length), `frame ${fn}, timeslot ${tn}`).toBe(bits.slice(3));
    const roundTrip = metres / 553.5;
    expect(Math.abs(toa - 0.125 - (bits.length === 88 ? roundTrip : roundTrip - Math.round(roundTrip)))).toBeLessThan(
      0.15,
    );
  }
});

test("`webbts decode` reads a beacon that osmo-trx modulated", async () => {
  await trxiq("sim", "bcch", 408, file("beacon.jsonl"));
  await trxiq("mod", "--in", file("beacon.jsonl"), "--out", file("beacon.cf32"));
  const blocks = lines((await webbts("decode", file("beacon.cf32"))).stdout).map((line) => line.split(" "));
  expect(blocks).toHaveLength(80);
  expect(new Set(blocks.map(([, , type, hex]) => `${type} ${hex.slice(0, 6)}`))).toEqual(
    new Set(["1 49061b", "2 150621"]),
  );
});
