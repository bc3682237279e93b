// GMSK (TS 45.004 §2) by table: a symbol's four samples depend on it, two neighbours on each
// side, and the quarter turns that all earlier symbols have completed.

import { BURST_BITS } from "./bursts";
import { FIRST_BIT_SAMPLE, phaseProgress, SAMPLES_PER_SYMBOL, SLOT_SAMPLES } from "./pulse";

const WINDOW_SYMBOLS = 5;
const PATTERNS = 1 << WINDOW_SYMBOLS;
const SYMBOL_BYTES = SAMPLES_PER_SYMBOL * 8;
/** The power rises over this many symbols before bit 0 and falls over as many after the last. */
const RAMP_SYMBOLS = 2;
const RAMP_SAMPLES = RAMP_SYMBOLS * SAMPLES_PER_SYMBOL;

/** Indexed by quadrant, then by pattern: the newest symbol lowest, a set bit for a turn backwards. */
const waveforms = memory.data(4 * PATTERNS * SYMBOL_BYTES, 16);
for (let entry = 0; entry < 4 * PATTERNS; entry++) {
  for (let sample = 0; sample < SAMPLES_PER_SYMBOL; sample++) {
    const fromCentre = <f64>(sample + RAMP_SAMPLES - FIRST_BIT_SAMPLE) / SAMPLES_PER_SYMBOL;
    let quarterTurns = <f64>(entry >> WINDOW_SYMBOLS);
    for (let age = 0; age < WINDOW_SYMBOLS; age++) {
      const direction = 1 - 2 * ((entry >> age) & 1);
      quarterTurns += direction * phaseProgress(fromCentre + age - 2);
    }
    const at = waveforms + entry * SYMBOL_BYTES + 8 * sample;
    store<f32>(at, <f32>Math.cos(0.5 * Math.PI * quarterTurns));
    store<f32>(at, <f32>Math.sin(0.5 * Math.PI * quarterTurns), 4);
  }
}

const ramp = memory.data(RAMP_SAMPLES * 4, 4);
for (let i = 0; i < RAMP_SAMPLES; i++)
  store<f32>(ramp + 4 * i, <f32>(0.5 - 0.5 * Math.cos((Math.PI * i) / (RAMP_SAMPLES - 1))));

function scaleSample(iq: usize, index: i32, gain: f32): void {
  store<f32>(iq + 8 * index, load<f32>(iq + 8 * index) * gain);
  store<f32>(iq + 8 * index, load<f32>(iq + 8 * index, 4) * gain, 4);
}

/**
 * Modulate one burst, with its power ramps, into one timeslot.
 * iq: out, 625 samples; silence after the burst. bits: in, `count` bits, at most 148.
 */
export function modulate(iq: usize, bits: usize, count: i32, amplitude: f32): void {
  assert(<u32>count <= <u32>BURST_BITS);
  const gain = f32x4.splat(amplitude);
  const symbols = count + 2 * RAMP_SYMBOLS;
  // Before and after the burst the modulator's input is all ones (§2.2).
  let previous = 1;
  let pattern = 0;
  let quadrant = 0;
  // The window looks two symbols ahead, which is just the length of the ramp.
  for (let i = 0; i < symbols; i++) {
    const bit = i < count ? <i32>load<u8>(bits + i) : 1;
    quadrant = (quadrant + 1 - 2 * (pattern >> (WINDOW_SYMBOLS - 1))) & 3;
    pattern = ((pattern << 1) | (bit ^ previous)) & (PATTERNS - 1);
    previous = bit;
    const waveform = waveforms + (quadrant * PATTERNS + pattern) * SYMBOL_BYTES;
    v128.store(iq + i * SYMBOL_BYTES, f32x4.mul(gain, v128.load(waveform)));
    v128.store(iq + i * SYMBOL_BYTES, f32x4.mul(gain, v128.load(waveform, 16)), 16);
  }

  const length = symbols * SAMPLES_PER_SYMBOL;
  for (let i = 0; i < RAMP_SAMPLES; i++) {
    scaleSample(iq, i, load<f32>(ramp + 4 * i));
    scaleSample(iq, length - 1 - i, load<f32>(ramp + 4 * i));
  }
  memory.fill(iq + 8 * length, 0, 8 * (SLOT_SAMPLES - length));
}
