// The vocal tract: an eighth-order lattice filter, sent as log-area ratios (TS 46.010 §5.2.4 to §5.2.10, §5.3.4).

import {
  add,
  at,
  correlate,
  headroom,
  largestMagnitude,
  magnitude,
  multiply,
  multiplyRounded,
  put,
  withSignOf,
} from "./arithmetic";

export const FRAME_SAMPLES = 160;
export const ORDER = 8;

/** Table 5.1 and 5.2. */
export const RATIO_BITS: StaticArray<i32> = [6, 6, 5, 5, 4, 4, 3, 3];
const SLOPES: StaticArray<i32> = [20480, 20480, 20480, 20480, 13964, 15360, 8534, 9036];
const INVERSE_SLOPES: StaticArray<i32> = [13107, 13107, 13107, 13107, 19223, 17476, 31454, 29708];
const OFFSETS: StaticArray<i32> = [0, 0, 2048, -2560, 94, -1792, -341, -1144];
/** The filter moves from the last frame's ratios to this one's in steps that end at these samples. */
const SEGMENT_ENDS: StaticArray<i32> = [13, 27, 40, FRAME_SAMPLES];

const forward = memory.data(2 * (ORDER + 1), 2);
const backward = memory.data(2 * (ORDER + 1), 2);
const reflections = memory.data(2 * ORDER, 2);
const ratios = memory.data(2 * ORDER, 2);

/** §5.2.4. The standard's scaling costs the samples their lowest bits, and that must be so. */
function autocorrelate(samples: usize): void {
  const peak = largestMagnitude(samples, FRAME_SAMPLES);
  const scale = peak == 0 ? 0 : max(0, 4 - headroom(peak << 16));
  if (scale > 0)
    for (let i = 0; i < FRAME_SAMPLES; i++) put(samples, i, multiplyRounded(at(samples, i), 16384 >> (scale - 1)));
  const shift = headroom(correlate(samples, samples, FRAME_SAMPLES));
  for (let lag = 0; lag <= ORDER; lag++)
    put(forward, lag, (correlate(samples + 2 * lag, samples, FRAME_SAMPLES - lag) << shift) >> 16);
  for (let i = 0; i < FRAME_SAMPLES; i++) put(samples, i, at(samples, i) << scale);
}

/** §5.2.5: Schur's recursion. */
function findReflections(): void {
  memory.copy(backward, forward, 2 * (ORDER + 1));
  memory.fill(reflections, 0, 2 * ORDER);
  for (let n = 0; n < ORDER; n++) {
    const energy = at(forward, 0);
    const next = at(forward, 1);
    if (energy == 0 || energy < magnitude(next)) return;
    const reflection = withSignOf(-next, min(32767, (magnitude(next) << 15) / energy));
    put(reflections, n, reflection);
    put(forward, 0, add(energy, multiplyRounded(next, reflection)));
    for (let m = 1; m < ORDER - n; m++) {
      put(forward, m, add(at(forward, m + 1), multiplyRounded(at(backward, m), reflection)));
      put(backward, m, add(at(backward, m), multiplyRounded(at(forward, m + 1), reflection)));
    }
  }
}

/** codes: out, 8 i16. samples: in and out, a frame. */
export function analyse(codes: usize, samples: usize): void {
  autocorrelate(samples);
  findReflections();
  for (let i = 0; i < ORDER; i++) {
    const size = magnitude(at(reflections, i));
    const ratio = withSignOf(
      at(reflections, i),
      size < 22118 ? size >> 1 : size < 31130 ? size - 11059 : (size - 26112) << 2,
    );
    const middle = 1 << (RATIO_BITS[i] - 1);
    put(codes, i, middle + max(-middle, min(middle - 1, add(add(multiply(SLOPES[i], ratio), OFFSETS[i]), 256) >> 9)));
  }
}

/** §5.2.9 */
function interpolate(previous: usize, segment: i32): void {
  for (let i = 0; i < ORDER; i++) {
    const old = at(previous, i);
    const now = at(ratios, i);
    const ratio =
      segment == 3
        ? now
        : segment == 1
          ? add(old >> 1, now >> 1)
          : add(add(old >> 2, now >> 2), (segment == 0 ? old : now) >> 1);
    const size = magnitude(ratio);
    put(
      reflections,
      i,
      withSignOf(ratio, size < 11059 ? size << 1 : size < 20070 ? size + 11059 : add(size >> 2, 26112)),
    );
  }
}

function whiten(sample: i32, lattice: usize): i32 {
  let ahead = sample;
  let behind = sample;
  for (let i = 0; i < ORDER; i++) {
    const stored = at(lattice, i);
    put(lattice, i, behind);
    behind = add(stored, multiplyRounded(at(reflections, i), ahead));
    ahead = add(ahead, multiplyRounded(at(reflections, i), stored));
  }
  return ahead;
}

function colour(residual: i32, lattice: usize): i32 {
  let sample = residual;
  for (let i = ORDER - 1; i >= 0; i--) {
    sample = add(sample, -multiplyRounded(at(reflections, i), at(lattice, i)));
    put(lattice, i + 1, add(at(lattice, i), multiplyRounded(at(reflections, i), sample)));
  }
  put(lattice, 0, sample);
  return sample;
}

/**
 * Run a frame through the filter that `codes` describe, or through its inverse, in place.
 * previous: in and out, the last frame's 8 ratios. lattice: in and out, 9 i16.
 */
export function filter(samples: usize, codes: usize, previous: usize, lattice: usize, synthesise: bool): void {
  for (let i = 0; i < ORDER; i++) {
    const half = multiplyRounded(
      INVERSE_SLOPES[i],
      add((at(codes, i) - (1 << (RATIO_BITS[i] - 1))) << 10, -2 * OFFSETS[i]),
    );
    put(ratios, i, add(half, half));
  }
  for (let segment = 0, i = 0; segment < SEGMENT_ENDS.length; segment++) {
    interpolate(previous, segment);
    for (; i < SEGMENT_ENDS[segment]; i++)
      put(samples, i, synthesise ? colour(at(samples, i), lattice) : whiten(at(samples, i), lattice));
  }
  memory.copy(previous, ratios, 2 * ORDER);
}
