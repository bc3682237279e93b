import { modulo } from "../../gsm/numbers";
import { TIMESLOTS } from "../../gsm/tdma/time";
import { type Place, type Spectra, SPECTRUM_BINS, SWEEP_FRAMES } from "../interface/analyser";
import { SAMPLE_RATE, SLOT_START, WINDOW_SAMPLES } from "../phy/sampling";
import type { SampleSource } from "./scope";

/** Of the FFT. Two of its bins make one that is shown. */
const SIZE = 2 * SPECTRUM_BINS;
/** So that it covers the middle of a burst. */
const FIRST_SAMPLE = SLOT_START + 48;
const FLOOR = 1e-20;

const turns = (index: number): number => (2 * Math.PI * index) / SIZE;
const cosines = Float64Array.from({ length: SIZE }, (_, index) => Math.cos(turns(index)));
const sines = Float64Array.from({ length: SIZE }, (_, index) => -Math.sin(turns(index)));
/** Blackman's, whose side lobes fall fast enough to show GMSK's skirts. */
const taper = cosines.map((cosine, index) => 0.42 - 0.5 * cosine + 0.08 * cosines[(2 * index) % SIZE]);
/** Makes the bins add up to the signal's power. */
const SCALE = 1 / (SIZE * taper.reduce((sum, weight) => sum + weight * weight, 0));
const reversed = Uint16Array.from({ length: SIZE }, (_, index) =>
  parseInt(
    Array.from(index.toString(2).padStart(Math.log2(SIZE), "0"))
      .reverse()
      .join(""),
    2,
  ),
);

const real = new Float64Array(SIZE);
const imaginary = new Float64Array(SIZE);

/** A radix-2 FFT of the window's middle, into `real` and `imaginary`. */
function transform(window: Float32Array): void {
  for (let n = 0; n < SIZE; n++) {
    real[reversed[n]] = taper[n] * window[2 * (FIRST_SAMPLE + n)];
    imaginary[reversed[n]] = taper[n] * window[2 * (FIRST_SAMPLE + n) + 1];
  }
  for (let half = 1; half < SIZE; half *= 2) {
    for (let k = 0; k < half; k++) {
      const [cosine, sine] = [cosines[(k * SIZE) / half / 2], sines[(k * SIZE) / half / 2]];
      for (let low = k, high = k + half; high < SIZE; low += 2 * half, high += 2 * half) {
        const x = real[high] * cosine - imaginary[high] * sine;
        const y = real[high] * sine + imaginary[high] * cosine;
        real[high] = real[low] - x;
        imaginary[high] = imaginary[low] - y;
        real[low] += x;
        imaginary[low] += y;
      }
    }
  }
}

export function spectra(source: SampleSource, place: Place, lastFrame: number): Spectra {
  const window = new Float32Array(2 * WINDOW_SAMPLES);
  const sweep = new Float32Array(SWEEP_FRAMES * TIMESLOTS * SPECTRUM_BINS).fill(NaN);
  const sums = new Float32Array(SPECTRUM_BINS);
  const decibels = (power: number): number => 10 * Math.log10(power + FLOOR) + source.calibrationDb(place);
  let recorded = 0;
  for (let frame = lastFrame - SWEEP_FRAMES + 1; frame <= lastFrame; frame++) {
    for (let tn = 0; tn < TIMESLOTS; tn++) {
      if (!source.readSlot(place, frame, tn, window)) continue;
      recorded++;
      transform(window);
      const column = SPECTRUM_BINS * (TIMESLOTS * modulo(frame, SWEEP_FRAMES) + tn);
      for (let bin = 0; bin < SPECTRUM_BINS; bin++) {
        const k = (2 * bin + SIZE / 2) % SIZE;
        const power = SCALE * (real[k] ** 2 + imaginary[k] ** 2 + real[k + 1] ** 2 + imaginary[k + 1] ** 2);
        sums[bin] += power;
        sweep[column + bin] = decibels(power);
      }
    }
  }
  return { sampleRate: SAMPLE_RATE, sweep, mean: sums.map((sum) => decibels(sum / recorded)) };
}
