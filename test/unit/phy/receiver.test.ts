import { expect, test } from "vitest";
import { amplitudeRatio, powerRatio } from "../../../gsm/levels";
import { range } from "../../../gsm/numbers";
import { Random } from "../../../gsm/random";
import { BlockReceiver, BlockSender } from "../../../worklets/channel/control-block";
import { Modem } from "../../../worklets/phy/modem";
import { SAMPLE_RATE } from "../../../worklets/phy/sampling";
import { hardBits, loadPhy, randomBits, uniform } from "../../support/phy";

const START = 200;
const phy = await loadPhy();
const modem = new Modem(phy);
const [sender, receiver] = [new BlockSender(phy), new BlockReceiver(phy)];
const [clean, air, soft, noise] = [phy.iq(700), phy.iq(1200), phy.softBits(148), phy.bytes(32)];
const random = new Random(1);
phy.kernels.seedNoise(noise.byteOffset, 1);

/** One burst through paths of [delay in symbols, dB], at this Es/N0 relative to 0 dB. */
function transmit(bits, paths, esn0 = Infinity) {
  air.fill(0);
  if (bits) modem.modulate(clean, 8, bits, 1);
  for (const [delay, dB] of paths) {
    const start = START + 4 * delay;
    phy.kernels.addPath(
      air.byteOffset + 8 * Math.floor(start),
      clean.byteOffset + 64,
      626,
      start % 1,
      amplitudeRatio(dB),
      7 * uniform(random),
    );
  }
  phy.kernels.addNoise(air.byteOffset, 1200, 4 / powerRatio(esn0), noise.byteOffset);
}

function normalBurst(tsc = 7) {
  sender.load(random.bytes(23), tsc);
  return sender.take(0);
}

test.each(range(8))("training sequence %i: bits, level and timing are right from 3 symbols early to 5 late", (tsc) => {
  for (const delay of [-3, -0.4, 0, 0.13, 1.5, 5]) {
    const bits = normalBurst(tsc);
    transmit(bits, [[delay, -30]]);
    expect(modem.receiveNormal(soft, air, START, tsc)).toBe(true);
    expect(hardBits(soft)).toBe(bits.join(""));
    expect(modem.delay).toBeCloseTo(delay, 1);
    expect(Math.abs(modem.level + 30)).toBeLessThan(0.5);
  }
});

test.each([0, 5, 10, 15])("C/I is reported within 1 dB at %i dB", (esn0) => {
  const reports = range(100).map(() => {
    transmit(normalBurst(), [[0, 0]], esn0);
    modem.receiveNormal(soft, air, START, 7);
    return modem.carrierToInterference;
  });
  expect(Math.abs(reports.reduce((total, value) => total + value) / 100 - esn0)).toBeLessThan(1);
});

test.each([1, 2, 3, 4])("an echo as strong as the signal, %i symbols late, is equalised", (echo) => {
  for (let burst = 0; burst < 50; burst++) {
    const bits = normalBurst();
    transmit(
      bits,
      [
        [0, 0],
        [echo, 0],
      ],
      25,
    );
    modem.receiveNormal(soft, air, START, 7);
    expect(hardBits(soft)).toBe(bits.join(""));
  }
});

test("at Es/N0 1.5 dB, fewer than 3 % of blocks are lost", () => {
  const lost = range(500).filter(() => {
    sender.load(random.bytes(23), 7);
    for (const burst of range(4)) {
      transmit(sender.take(burst), [[0, 0]], 1.5);
      modem.receiveNormal(receiver.slot(burst, 0), air, START, 7);
    }
    return !receiver.decode();
  });
  expect(lost.length).toBeLessThan(15);
});

test("an interferer as strong as the signal is cancelled in most bursts", () => {
  const other = phy.bytes(148);
  const flawless = range(200).filter(() => {
    const bits = normalBurst();
    transmit(bits, [[0, 0]], 30);
    other.set(randomBits(random, 148));
    modem.modulate(clean, 8, other, 1);
    const [fraction, phase] = [uniform(random), 7 * uniform(random)];
    phy.kernels.addPath(air.byteOffset + 8 * (START + random.below(4)), clean.byteOffset + 64, 626, fraction, 1, phase);
    modem.receiveNormal(soft, air, START, 7);
    return hardBits(soft) === bits.join("");
  });
  expect(flawless.length).toBeGreaterThan(120);
});

test.each([-300, 300])("a frequency error of %i Hz is taken out before C/I is measured", (hz) => {
  transmit(normalBurst(), [[0, 0]], 20);
  phy.kernels.rotate(air.byteOffset, 1200, (2 * Math.PI * hz) / SAMPLE_RATE);
  modem.receiveNormal(soft, air, START, 7);
  expect(modem.carrierToInterference).toBeGreaterThan(17);
});

test("access bursts are heard at any delay in the cell, at Es/N0 0 dB nine times in ten", () => {
  const heard = range(1000).filter((index) => {
    const delay = 63 * uniform(random);
    transmit(modem.accessBurst(index % 256, 42), [[delay, 0]], 0);
    return modem.receiveAccess(air, START, 42) === index % 256 && Math.abs(modem.delay - delay) < 0.5;
  });
  expect(heard.length).toBeGreaterThan(900);
});

test("neither noise nor another cell's access bursts pass as requests", () => {
  const passed = (prepare, count) =>
    range(count).filter((index) => (prepare(index), modem.receiveAccess(air, START, 42) >= 0)).length;
  expect(passed(() => transmit(undefined, [], 0), 200_000)).toBe(0);
  expect(passed((index) => transmit(modem.accessBurst(index % 256, 43 + (index % 20)), [[3, 0]], 10), 2000)).toBe(0);
});

test("noise is seldom taken for a normal burst", () => {
  const found = range(2000).filter(() => (transmit(undefined, [], 0), modem.receiveNormal(soft, air, START, 7)));
  expect(found.length).toBeLessThan(20);
});

test.each([0, NaN, Infinity])("samples of %d give unknown bits, and the next burst is unharmed", (value) => {
  air.fill(value);
  expect(modem.receiveNormal(soft.fill(9), air, START, 7)).toBe(false);
  expect([soft.every((bit) => bit === 0), modem.carrierToInterference]).toEqual([true, -Infinity]);
  const bits = normalBurst();
  transmit(bits, [[0, 0]]);
  modem.receiveNormal(soft, air, START, 7);
  expect(hardBits(soft)).toBe(bits.join(""));
});

test("a window that leaves its buffer is refused before the kernel sees it", () => {
  expect(() => modem.receiveNormal(soft, air, 10, 7)).toThrow(RangeError);
  expect(() => modem.modulate(air, 600, normalBurst(), 1)).toThrow(RangeError);
});
