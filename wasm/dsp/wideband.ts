// Several carriers in one stream of 12 samples a symbol: three wide samples to each of a carrier's own.
//
// Both directions use one third-band filter. Every third tap is zero, so a narrow sample is the wide one
// at the same moment, and the two between are sums of eight neighbours. Neither direction has a delay.

import { get, set, sinc } from "./vector";

const RATIO = 3;
/** Narrow samples on each side of a moment that the filter reaches. */
const REACH = 4;
/** For 75 dB from 880 kHz on, where the images of a carrier begin. */
const KAISER_BETA = 7.4;

function besselI0(x: f64): f64 {
  let sum = 1.0;
  let term = 1.0;
  for (let k = 1; k < 32; k++) {
    term *= (x * x) / (4.0 * k * k);
    sum += term;
  }
  return sum;
}

/** The weights of narrow samples -3 to 4 for the moment a third after sample 0. For two thirds, they are read backwards. */
const taps = memory.data(4 * 2 * REACH, 16);
for (let tap = 0; tap < 2 * REACH; tap++) {
  const t = <f64>(tap + 1 - REACH) - 1.0 / RATIO;
  const window = besselI0(KAISER_BETA * Math.sqrt(1.0 - (t * t) / (REACH * REACH))) / besselI0(KAISER_BETA);
  set(taps, tap, <f32>(sinc(t) * window));
}

/** A channel's 200 kHz is 4/65 of the wide rate, so every carrier's phase repeats after 65 samples. */
const PERIOD = 65;
const TURNS_PER_CHANNEL = 4;
const roots = memory.data(8 * PERIOD, 8);
for (let i = 0; i < PERIOD; i++) {
  set(roots, 2 * i, <f32>Math.cos((2.0 * Math.PI * i) / PERIOD));
  set(roots, 2 * i + 1, <f32>Math.sin((2.0 * Math.PI * i) / PERIOD));
}

/** The loops take two narrow samples at a time: three vectors of wide ones. Each has its cosines and its signed sines. */
const STEP_BYTES = RATIO * 32;
const MIXER_BYTES = PERIOD * STEP_BYTES;
const mixer = memory.data(MIXER_BYTES, 16);

function prepareMixer(channel: i32, firstSample: i32, gain: f32): void {
  const advance = (((TURNS_PER_CHANNEL * channel) % PERIOD) + PERIOD) % PERIOD;
  let root = (advance * ((firstSample % PERIOD) + PERIOD)) % PERIOD;
  for (let sample = 0; sample < 2 * RATIO * PERIOD; sample++) {
    const at = mixer + 32 * (sample >> 1) + 8 * (sample & 1);
    const cosine = gain * get(roots, 2 * root);
    const sine = gain * get(roots, 2 * root + 1);
    store<f32>(at, cosine);
    store<f32>(at, cosine, 4);
    store<f32>(at, -sine, 16);
    store<f32>(at, sine, 20);
    root += advance;
    if (root >= PERIOD) root -= PERIOD;
  }
}

function mix(samples: v128, phasors: usize): v128 {
  const swapped = v128.shuffle<f32>(samples, samples, 1, 0, 3, 2);
  return f32x4.add(f32x4.mul(samples, v128.load(phasors)), f32x4.mul(swapped, v128.load(phasors, 16)));
}

function weigh(a: v128, tapA: v128, b: v128, tapB: v128): v128 {
  return f32x4.add(f32x4.mul(a, tapA), f32x4.mul(b, tapB));
}

/**
 * The combiner: add one carrier to the wide stream, `channel` times 200 kHz from its centre.
 * wide: in and out, 3 × `count` samples. narrow: in, `count` samples, an even number, and 4 more on each side.
 * time: the narrow sample count of the first sample, modulo 65, which keeps the carrier's phase from call to call.
 */
export function addCarrier(wide: usize, narrow: usize, count: i32, channel: i32, time: i32, gain: f32): void {
  assert((count & 1) == 0);
  prepareMixer(channel, RATIO * time, gain);
  const t0 = v128.load32_splat(taps, 0),
    t1 = v128.load32_splat(taps, 4),
    t2 = v128.load32_splat(taps, 8),
    t3 = v128.load32_splat(taps, 12);
  const t4 = v128.load32_splat(taps, 16),
    t5 = v128.load32_splat(taps, 20),
    t6 = v128.load32_splat(taps, 24),
    t7 = v128.load32_splat(taps, 28);
  let phasors = mixer;
  for (let at = narrow - 8 * (REACH - 1), end = at + 8 * count; at < end; at += 16, wide += 48) {
    let a = v128.load(at);
    let b = v128.load(at, 56);
    let third = weigh(a, t0, b, t7);
    let twoThirds = weigh(a, t7, b, t0);
    a = v128.load(at, 8);
    b = v128.load(at, 48);
    third = f32x4.add(third, weigh(a, t1, b, t6));
    twoThirds = f32x4.add(twoThirds, weigh(a, t6, b, t1));
    a = v128.load(at, 16);
    b = v128.load(at, 40);
    third = f32x4.add(third, weigh(a, t2, b, t5));
    twoThirds = f32x4.add(twoThirds, weigh(a, t5, b, t2));
    a = v128.load(at, 24);
    b = v128.load(at, 32);
    third = f32x4.add(third, weigh(a, t3, b, t4));
    twoThirds = f32x4.add(twoThirds, weigh(a, t4, b, t3));

    const first = mix(v128.shuffle<u64>(a, third, 0, 2), phasors);
    const second = mix(v128.shuffle<u64>(twoThirds, a, 0, 3), phasors + 32);
    const last = mix(v128.shuffle<u64>(third, twoThirds, 1, 3), phasors + 64);
    v128.store(wide, f32x4.add(v128.load(wide), first));
    v128.store(wide, f32x4.add(v128.load(wide, 16), second), 16);
    v128.store(wide, f32x4.add(v128.load(wide, 32), last), 32);
    phasors += STEP_BYTES;
    if (phasors == mixer + MIXER_BYTES) phasors = mixer;
  }
}

/** Narrow samples at a time: small enough for the first-level cache, and a whole number of the mixer's periods. */
const CHUNK = 4 * 2 * PERIOD;
const BRANCH_BYTES = 8 * (CHUNK + 2 * REACH);
/** The wide stream at baseband, dealt out in turn to three streams at the narrow rate. */
const branches = memory.data(RATIO * BRANCH_BYTES, 16);

function deal(wide: usize, count: i32): void {
  let phasors = mixer;
  for (let at = branches; at < branches + 8 * count; at += 16, wide += 48) {
    const first = mix(v128.load(wide), phasors);
    const second = mix(v128.load(wide, 16), phasors + 32);
    const last = mix(v128.load(wide, 32), phasors + 64);
    v128.store(at, v128.shuffle<u64>(first, second, 0, 3));
    v128.store(at, v128.shuffle<u64>(first, last, 1, 2), BRANCH_BYTES);
    v128.store(at, v128.shuffle<u64>(second, last, 0, 3), 2 * BRANCH_BYTES);
    phasors += STEP_BYTES;
    if (phasors == mixer + MIXER_BYTES) phasors = mixer;
  }
}

/** The filter is symmetric: the second branch, read forwards, shares each tap with the third, read backwards. */
function folded(at: usize, tap: i32): v128 {
  return f32x4.add(
    v128.load(at + BRANCH_BYTES + 8 * (2 * REACH - 1 - tap)),
    v128.load(at + 2 * BRANCH_BYTES + 8 * tap),
  );
}

/**
 * The channeliser: take the carrier that lies `channel` times 200 kHz from the centre out of the wide stream.
 * narrow: out, `count` samples, an even number. wide: in, 3 × `count` samples, and 12 more on each side.
 * time: as for `addCarrier`. Its neighbours within 880 kHz remain, for the receiver's own filter.
 */
export function extractCarrier(narrow: usize, wide: usize, count: i32, channel: i32, time: i32, gain: f32): void {
  assert((count & 1) == 0);
  prepareMixer(-channel, RATIO * (time - REACH), gain / <f32>RATIO);
  const t0 = v128.load32_splat(taps, 0),
    t1 = v128.load32_splat(taps, 4),
    t2 = v128.load32_splat(taps, 8),
    t3 = v128.load32_splat(taps, 12);
  const t4 = v128.load32_splat(taps, 16),
    t5 = v128.load32_splat(taps, 20),
    t6 = v128.load32_splat(taps, 24),
    t7 = v128.load32_splat(taps, 28);
  for (let done = 0; done < count; done += CHUNK) {
    const length = min(CHUNK, count - done);
    deal(wide + 8 * RATIO * (done - REACH), length + 2 * REACH);
    for (let at = branches; at < branches + 8 * length; at += 16, narrow += 16) {
      const early = f32x4.add(weigh(folded(at, 0), t0, folded(at, 1), t1), weigh(folded(at, 2), t2, folded(at, 3), t3));
      const late = f32x4.add(weigh(folded(at, 4), t4, folded(at, 5), t5), weigh(folded(at, 6), t6, folded(at, 7), t7));
      v128.store(narrow, f32x4.add(v128.load(at, 8 * REACH), f32x4.add(early, late)));
    }
  }
}
