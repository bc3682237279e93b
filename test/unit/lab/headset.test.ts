import { expect, test } from "vitest";
import { range } from "../../../gsm/numbers";
import { Random } from "../../../gsm/random";
import { FIXED_RATE, markAsSid } from "../../../gsm/speech/codecs";
import { Substitution } from "../../../gsm/speech/substitution";
import { FRAME_MS } from "../../../gsm/tdma/time";
import { CALM_AIR } from "../../../worklets/interface/air";
import { createSoundMemory, LONGEST_WAIT_SAMPLES, SoundQueue } from "../../../worklets/interface/headset";
import { FullRateCodec } from "../../../worklets/phy/full-rate-codec";
import { connectCall, readyLab, runFor } from "../../support/lab";
import { loadPhy } from "../../support/phy";

const tone = (n) => 8000 * Math.sin((2 * Math.PI * 500 * n) / 8000);
const level = (pcm) => 10 * Math.log10(pcm.reduce((sum, sample) => sum + sample ** 2, 0) / pcm.length / 32768 ** 2);
const TONE_DB = level(range(16).map(tone));

/** The share of the power that is the tone's. */
function purity(pcm) {
  const part = (shift) => pcm.reduce((sum, sample, n) => sum + (sample * tone(n + shift)) / 8000, 0);
  return (2 * (part(0) ** 2 + part(4) ** 2)) / pcm.length / pcm.reduce((sum, sample) => sum + sample ** 2, 0);
}

/** A call from a phone with a microphone to one with a speaker. `sound` plays the audio worklet's part. */
async function callWithHeadsets({ microphone = true } = {}) {
  const lab = await readyLab();
  connectCall(lab);
  runFor(lab, 1);
  const [mouth, ear] = [createSoundMemory(), createSoundMemory()];
  lab.phones[0].plugIn({ speaker: createSoundMemory(), microphone: microphone ? mouth : undefined });
  lab.phones[1].plugIn({ speaker: ear });
  const [input, output] = [new SoundQueue(mouth), new SoundQueue(ear)];
  let aheadMs = 0;
  /** Returns what the speaker played, in blocks of 16 ms. The air runs at `pace` times real time. */
  const sound = (seconds, say, pace = 1) =>
    range(Math.round(seconds / 0.016)).map(() => {
      input.write(Int16Array.from(range(128), say));
      for (aheadMs += 16 * pace; aheadMs >= FRAME_MS; aheadMs -= FRAME_MS) lab.step();
      const block = new Int16Array(128);
      output.read(block);
      return block;
    });
  return { lab, sound };
}

/** The codec itself changes a pure tone's level by up to 2 dB. */
const isWhole = (block) => Math.abs(level(block) - TONE_DB) < 2.5 && purity(block) > 0.95;
const onsetMs = (blocks) => 16 * blocks.findIndex((block) => level(block) > TONE_DB - 6);

test("what goes into one phone's microphone comes out of the other's speaker, and breaks up with the air", async () => {
  const { lab, sound } = await callWithHeadsets();
  sound(0.5, () => 0);
  expect(onsetMs(sound(0.5, tone))).toSatisfy((ms) => ms > 100 && ms < 300);
  // Longer than the test sound's cycle: a microphone has no pauses.
  expect(sound(4, tone).filter(isWhole)).toHaveLength(250);

  lab.setConditions({ profile: "TU", speedKmh: 10, noiseDb: 36 });
  const whole = sound(1.6, tone).filter(isWhole).length;
  expect(whole).toSatisfy((blocks) => blocks > 5 && blocks < 80);
  lab.setConditions({ noiseDb: 70 });
  expect(level(sound(0.6, tone).at(-1))).toBe(-Infinity);
  lab.setConditions(CALM_AIR);
  // On a steady tone the long-term predictor has a gain of 1, and keeps an error until the next pause.
  sound(0.3, () => 0);
  expect(sound(1, tone).slice(-10).every(isWhole)).toBe(true);
});

test("a lab that was paused, slowed or rushed is silent or broken meanwhile, and has no more delay afterwards", async () => {
  const { sound } = await callWithHeadsets();
  for (const pace of [0, 0.1, 3]) {
    sound(0.5, tone);
    const during = sound(1, tone, pace);
    if (pace === 0) expect(level(during.at(-1))).toBe(-Infinity);
    sound(0.7, () => 0);
    expect(onsetMs(sound(0.6, tone))).toSatisfy((ms) => ms > 100 && ms < 500);
  }
});

test("without a microphone the far end hears the test sound, with comfort noise in its pauses", async () => {
  const { sound } = await callWithHeadsets({ microphone: false });
  const levels = sound(4.2, () => 0)
    .slice(12)
    .map(level);
  expect(levels.filter((dB) => dB > -25).length / levels.length).toBeCloseTo(0.75, 1);
  expect(levels.filter((dB) => dB < -45 && dB > -75).length / levels.length).toBeCloseTo(0.22, 1);
});

test("a queue never holds sound back for longer than its limit", () => {
  const memory = createSoundMemory();
  const [writer, reader] = [new SoundQueue(memory), new SoundQueue(memory)];
  const random = new Random(3);
  const block = new Int16Array(128);
  let written = 0;
  const waits = range(100).flatMap(() => {
    for (let frames = random.below(4); frames > 0; frames--) writer.write(Int16Array.from(range(160), () => ++written));
    reader.read(block);
    return block[0] === 0 ? [] : [written - block[0]];
  });
  expect(waits.length).toBeGreaterThan(80);
  expect(Math.max(...waits)).toBeLessThan(LONGEST_WAIT_SAMPLES);
});

async function toneFrame() {
  const codec = new FullRateCodec(await loadPhy());
  const frame = new Uint8Array(33);
  codec.pcm.set(range(160).map(tone));
  codec.encode(frame);
  return frame;
}

/** Xmaxc of each subframe, from RFC 3551's table 3. */
const amplitudes = (frame) => [6, 13, 20, 27].map((at) => ((frame[at] & 0x1f) << 1) | (frame[at + 1] >> 7));

test("a lost frame is repeated once, then fades by 4 steps a frame, and is silent after 320 ms", async () => {
  const frame = await toneFrame();
  const substitution = new Substitution(new Random(1));
  expect(substitution.next(undefined)).toBeUndefined();
  expect(substitution.next(frame)).toEqual(frame);
  expect(substitution.next(undefined)).toEqual(frame);
  for (let step = 1; step < 16; step++)
    expect(amplitudes(substitution.next(undefined))).toEqual(amplitudes(frame).map((x) => Math.max(0, x - 4 * step)));
  expect(substitution.next(undefined)).toBeUndefined();
  expect(substitution.next(frame)).toEqual(frame);
});

test("comfort noise outlasts one lost silence descriptor, and is muted from the second", async () => {
  const sid = await toneFrame();
  markAsSid(FIXED_RATE.fr, sid);
  const substitution = new Substitution(new Random(1));
  const frames = range(65).map((n) => substitution.next(n === 0 ? sid : undefined)?.slice());
  expect(frames[1]).not.toEqual(frames[0]);
  expect(amplitudes(frames[47])).toEqual(amplitudes(sid));
  expect(amplitudes(frames[48])).toEqual(amplitudes(sid).map((x) => x - 4));
  expect(frames[64]).toBeUndefined();
});
