// Fading as a receiver meets it on its way through waves that come from all around: their sum has a Rayleigh
// envelope and the classical Doppler spectrum. The gain depends only on the place, so it needs no state.

import { splitMix } from "./random";
import { multiplyComplex, set } from "./vector";

const SCATTERED_WAVES = 15;
const WAVES = SCATTERED_WAVES + 1;
/** The direct wave's Doppler shift, as a share of the highest (TS 45.005 §C.2). */
const DIRECT_DOPPLER = 0.7;
/** The gain is exact this often, and a straight line in between. At 500 km/h that is within 0.4 %. */
const KNOT_SAMPLES = 32;

const phasors = memory.data(8 * WAVES, 16);
const turnsPerKnot = memory.data(8 * WAVES, 16);

/** From 0 to 1, with the 53 bits of an f64. Each seed has 256 of them. */
function uniform(seed: u32, index: i32): f64 {
  return <f64>(splitMix(((<u64>seed) << 8) + index) >> 11) / <f64>((<u64>1) << 53);
}

function setPolar(array: usize, index: i32, amplitude: f64, turns: f64): void {
  const angle = <f32>(2.0 * Math.PI * (turns - Math.round(turns)));
  set(array, 2 * index, <f32>amplitude * Mathf.cos(angle));
  set(array, 2 * index + 1, <f32>amplitude * Mathf.sin(angle));
}

/** Returns the sum of the waves, twice over, and moves each on to the next knot. */
function nextKnot(): v128 {
  let sum = f32x4.splat(0);
  for (let at = 0; at < 8 * WAVES; at += 16) {
    const pair = v128.load(phasors + at);
    sum = f32x4.add(sum, pair);
    v128.store(phasors + at, multiplyComplex(pair, v128.load(turnsPerKnot + at)));
  }
  return f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1));
}

/**
 * Add the input to the output, multiplied by a fading gain of mean power 1.
 * output: in and out, `count` samples, an even number. seed: picks the waves; two seeds fade independently.
 * directShare: of the power, in one wave that does not fade; 0 for Rayleigh fading.
 * place: of the receiver at the first sample, in wavelengths. speed: in wavelengths per sample.
 */
export function addFaded(
  output: usize,
  input: usize,
  count: i32,
  seed: u32,
  directShare: f64,
  place: f64,
  speed: f64,
): void {
  assert((count & 1) == 0);
  for (let wave = 0; wave < WAVES; wave++) {
    const isDirect = wave == SCATTERED_WAVES;
    // One wave from each sector of the half circle: the other half would give the same Doppler shifts.
    const bearing = (Math.PI * (<f64>wave + 0.25 + 0.5 * uniform(seed, 2 * wave))) / SCATTERED_WAVES;
    const doppler = isDirect ? DIRECT_DOPPLER : <f64>Mathf.cos(<f32>bearing);
    const power = isDirect ? directShare : (1.0 - directShare) / SCATTERED_WAVES;
    setPolar(phasors, wave, Math.sqrt(power), doppler * place + uniform(seed, 2 * wave + 1));
    setPolar(turnsPerKnot, wave, 1.0, doppler * speed * KNOT_SAMPLES);
  }

  let knot = nextKnot();
  for (let start = 0; start < count; start += KNOT_SAMPLES) {
    const next = nextKnot();
    const slope = f32x4.mul(f32x4.sub(next, knot), f32x4.splat(1.0 / <f32>KNOT_SAMPLES));
    let gain = f32x4.add(knot, f32x4.mul(slope, f32x4(0, 0, 1, 1)));
    for (let i = start; i < min(start + KNOT_SAMPLES, count); i += 2) {
      v128.store(output + 8 * i, f32x4.add(v128.load(output + 8 * i), multiplyComplex(v128.load(input + 8 * i), gain)));
      gain = f32x4.add(gain, f32x4.add(slope, slope));
    }
    knot = next;
  }
}
