// Stretches of I then Q. The models pass millions of samples a second, so these are plain loops.

/** A copy of `count` samples of a ring, from the one numbered `first`. */
export function stretchOf(ring, first, count) {
  const stretch = new Float32Array(2 * count);
  let from = (((2 * first) % ring.length) + ring.length) % ring.length;
  for (let to = 0; to < stretch.length; to += ring.length - from, from = 0)
    stretch.set(ring.subarray(from, from + stretch.length - to), to);
  return stretch;
}

/** `count` samples, `step` apart from `position` on, by a cubic through what `read(first, count)` gives. */
export function resample(read, position, step, count) {
  const first = Math.floor(position) - 1;
  const input = read(first, Math.ceil(step * count) + 4);
  const output = new Float32Array(2 * count);
  for (let i = 0; i < output.length; i++) {
    const place = position - first + step * (i >> 1);
    const t = place - Math.floor(place);
    const at = 2 * Math.floor(place) + (i & 1);
    const a = input[at - 2];
    const b = input[at];
    const c = input[at + 2];
    const d = input[at + 4];
    output[i] = b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
  }
  return output;
}

/** Adds `gain` times the values to `sum`, and returns that. */
export function addTo(sum, values, gain) {
  for (let i = 0; i < sum.length; i++) sum[i] += gain * values[i];
  return sum;
}

export function scaled(values, gain) {
  return addTo(new Float32Array(values.length), values, gain);
}

/** Turns the samples in place, by `phase` at the first and `step` more at each. */
export function rotate(samples, phase, step) {
  for (let at = 0; at < samples.length; at += 2, phase += step) {
    const [i, q] = [samples[at], samples[at + 1]];
    samples[at] = i * Math.cos(phase) - q * Math.sin(phase);
    samples[at + 1] = i * Math.sin(phase) + q * Math.cos(phase);
  }
  return samples;
}
