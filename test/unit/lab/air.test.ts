import { describe, expect, test } from "vitest";
import { findCarrier } from "../../../gsm/bands";
import { range } from "../../../gsm/numbers";
import { CALM_AIR } from "../../../worklets/interface/air";
import { FRAME_SAMPLES, FULL_POWER_AMPLITUDE, SAMPLE_RATE, SLOT_SAMPLES } from "../../../worklets/phy/sampling";
import { SLOT_MARGIN } from "../../../worklets/radio/radio";
import { VirtualAir } from "../../../worklets/radio/virtual-air";
import { allRegistered, connectCall, createLab, readyLab, runFor, runUntil } from "../../support/lab";
import { loadPhy } from "../../support/phy";

const CARRIER = findCarrier(871);
const FRAME_SECONDS = FRAME_SAMPLES / SAMPLE_RATE;
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const power = ([i, q]) => i * i + q * q;
const dB = (ratio) => 10 * Math.log10(ratio);
const samplesOf = (iq, count) => range(count).map((n) => [iq[2 * n], iq[2 * n + 1]]);

/** The mean of a × conj(b), over the mean power of a. */
function correlation(a, b) {
  const scale = mean(a.map(power));
  return [
    mean(b.map(([i, q], n) => a[n][0] * i + a[n][1] * q)) / scale,
    mean(b.map(([i, q], n) => a[n][1] * i - a[n][0] * q)) / scale,
  ];
}

/** A mast that sends the same frame over and over, a bare carrier unless told otherwise, and two handsets beside it. */
async function sounder(conditions, { seed = 1, metres = 10, send = () => FULL_POWER_AMPLITUDE } = {}) {
  const phy = await loadPhy();
  const air = new VirtualAir(phy, seed, 0);
  const mast = air.addMast(0);
  const handsets = [air.addHandset(metres), air.addHandset(metres)];
  const frame = Float32Array.from({ length: 2 * FRAME_SAMPLES }, (_, at) => (at % 2 ? 0 : send(at / 2)));
  const window = phy.iq(FRAME_SAMPLES);
  const slot = phy.iq(SLOT_SAMPLES + 2 * SLOT_MARGIN).fill(Math.SQRT1_2);
  let uplink;
  mast.start({
    process(received, transmit) {
      uplink = [received.samples[600], received.samples[601]];
      transmit.samples.set(frame);
    },
  });
  mast.goOnAir(CARRIER, 0);
  air.setConditions({ ...CALM_AIR, ...conditions });
  range(5).forEach(() => air.step());

  const hear = (count, handset = 0) => {
    handsets[handset].receive(CARRIER.downlinkHz, air.now - FRAME_SAMPLES, window, count);
    return samplesOf(window, count);
  };
  /** One sample a frame of each link. */
  const record = (frames) => {
    const links = { first: [], second: [], uplink: [] };
    for (let n = 0; n < frames; n++) {
      handsets[0].transmit(CARRIER.uplinkHz, air.now, slot, 43);
      air.step();
      links.first.push(hear(4)[0]);
      links.second.push(hear(4, 1)[0]);
      links.uplink.push(uplink);
    }
    return links;
  };
  return { air, hear, record };
}

const calmPower = mean((await sounder({})).hear(64).map(power));
const speedFor = (dopplerHz) => (3.6 * dopplerHz * 299_792_458) / CARRIER.downlinkHz;

describe("typical urban fading with a Doppler spread of 20 Hz", async () => {
  const { first, second, uplink } = (await sounder({ profile: "TU", speedKmh: speedFor(20) })).record(4000);
  const powers = first.map((sample) => power(sample) / calmPower);

  test("keeps the mean power, and has a Rayleigh envelope", () => {
    expect(Math.abs(dB(mean(powers)))).toBeLessThan(0.5);
    for (const level of [0.1, 0.5, 1, 2])
      expect(Math.abs(mean(powers.map((value) => value < level)) - (1 - Math.exp(-level)))).toBeLessThan(0.03);
  });

  test("has the classical spectrum, whose autocorrelation is the Bessel function J0", () => {
    const j0 = (x) => mean(range(200).map((n) => Math.cos(x * Math.sin((Math.PI * (n + 0.5)) / 200))));
    for (const lag of [1, 2, 4, 7, 10, 12]) {
      const [real] = correlation(first, first.slice(lag));
      expect(Math.abs(real - j0(2 * Math.PI * 20 * lag * FRAME_SECONDS))).toBeLessThan(0.06);
    }
  });

  test("is independent for each phone and each direction", () => {
    expect(Math.hypot(...correlation(first, second))).toBeLessThan(0.12);
    expect(Math.hypot(...correlation(first, uplink))).toBeLessThan(0.12);
    const deepFade = 0.1 * mean(uplink.map(power));
    expect(mean(uplink.map((sample) => power(sample) < deepFade))).toBeCloseTo(0.095, 1.3);
  });
});

test("a rural area has a direct wave, 0.7 of the Doppler spread above the carrier", async () => {
  const { first } = (await sounder({ profile: "RA", speedKmh: speedFor(50) })).record(1000);
  const line = first.map((_, n) => 2 * Math.PI * 35 * n * FRAME_SECONDS).map((at) => [Math.cos(at), Math.sin(at)]);
  // The first tap has 60 % of the power, and 82 % of that is direct.
  expect(power(correlation(line, first)) / calmPower).toBeCloseTo(0.49, 1);
});

test("hilly terrain returns 8 % of the power some 15 µs late", async () => {
  const { air, hear } = await sounder({ profile: "HT", speedKmh: 300 }, { send: (n) => (n === 8 ? 1 : 0) });
  const responses = range(600).map(() => (air.step(), hear(40).map(power)));
  const energy = (from, to) => mean(responses.map((response) => (to - from) * mean(response.slice(from, to))));
  expect(energy(22, 30) / energy(0, 40)).toBeCloseTo(0.078, 1.5);
  expect(energy(13, 20) / energy(0, 40)).toBeLessThan(0.001);
});

test("the gain is continuous from one frame to the next, also when the speed changes", async () => {
  const { air, hear } = await sounder({ profile: "EQ", speedKmh: 500 });
  air.step();
  const before = hear(FRAME_SAMPLES).at(-1);
  air.setConditions({ ...CALM_AIR, profile: "EQ", speedKmh: 3 });
  air.step();
  const [after] = hear(4);
  expect(power([after[0] - before[0], after[1] - before[1]]) / calmPower).toBeLessThan(1e-3);
});

test("a seed repeats the fading and the interferer, and another does not", async () => {
  const run = async (seed) => (await sounder({ profile: "TU", interfererDb: 9 }, { seed })).record(20);
  expect(await run(7)).toEqual(await run(7));
  expect(await run(8)).not.toEqual(await run(7));
});

test("noise, the interferer and the frequency error are as large as asked for", async () => {
  const silence = { send: () => 0 };
  const heard = async (conditions, options?) => (await sounder(conditions, options)).hear(FRAME_SAMPLES);
  const meanPower = async (conditions) => mean((await heard(conditions, silence)).map(power));
  expect(dB((await meanPower({ noiseDb: 30 })) / (await meanPower({})))).toBeCloseTo(30, 1);
  // The interferer's guard periods take 0.2 dB off its mean.
  expect(dB(calmPower / (await meanPower({ interfererDb: 9 })))).toBeCloseTo(9.2, 0.5);
  const shifted = await heard({ frequencyErrorHz: -700 });
  const [real, imaginary] = correlation(shifted.slice(100), shifted.slice(0, -100));
  expect((Math.atan2(imaginary, real) / (2 * Math.PI)) * (SAMPLE_RATE / 100)).toBeCloseTo(-700, 0);
});

test.each([{ profile: "TU", speedKmh: 50, interfererDb: 5 }, { noiseDb: 42 }])(
  "a call's speech breaks up under %o, and recovers",
  async (conditions) => {
    const lab = await readyLab({ plan: { codings: ["fr"], dtx: false }, phonePositions: [1000, 1000] });
    const lostIn = (seconds) => {
      const lost = () => lab.phones.map(({ status: { speech } }) => speech.damaged + speech.missed);
      const before = lost();
      runFor(lab, seconds);
      return lost().map((after, index) => after - before[index]);
    };
    connectCall(lab);
    runFor(lab, 1.5);
    expect(lostIn(1)).toEqual([0, 0]);
    lab.setConditions(conditions);
    expect(Math.min(...lostIn(2))).toBeGreaterThan(10);
    lab.setConditions(CALM_AIR);
    runFor(lab, 1);
    const intact = lab.phones[0].status.speech.intact;
    expect(lostIn(1.5)).toEqual([0, 0]);
    expect(lab.phones[0].status.speech.intact - intact).toBeGreaterThan(60);
  },
);

test.each([
  { profile: "RA", speedKmh: 130 },
  { profile: "HT", speedKmh: 100 },
  { profile: "EQ", speedKmh: 50 },
  { frequencyErrorHz: 300 },
])("a phone finds the cell and registers under %o", async (conditions) => {
  const lab = await createLab({ phones: 1, conditions });
  runUntil(lab, () => allRegistered(lab));
  expect(lab.conditions).toEqual({ ...CALM_AIR, ...conditions });
});

test("a value out of range is named, and changes nothing", async () => {
  const lab = await createLab({ phones: 0 });
  expect(() => lab.setConditions({ noiseDb: 3, speedKmh: 501 })).toThrow("Speed must be from 0 to 500 km/h.");
  expect(() => lab.setConditions({ interfererDb: NaN })).toThrow("C/I must be from -10 to 40 dB.");
  expect(() => lab.setConditions({ noiseDb: undefined })).toThrow("Added noise");
  expect(() => lab.setConditions({ profile: "toString" })).toThrow("one of static, RA, TU, HT, EQ");
  expect(lab.conditions).toEqual(CALM_AIR);
});
