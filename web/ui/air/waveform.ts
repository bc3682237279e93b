import { PICTURE_LEAD_SYMBOLS, type Waveform } from "../../../worklets/interface/analyser";

const POINTS_PER_SYMBOL = 4;

/** The time of each point, in symbols from the start of the timeslot. */
export function symbolsOf({ power }: Waveform): Float32Array {
  return power.map((_, point) => point / POINTS_PER_SYMBOL - PICTURE_LEAD_SYMBOLS);
}

/** Round limits with room around the values. */
export function rangeOf(values: Iterable<number>, step: number): [number, number] {
  return [step * Math.floor(Math.min(...values) / step - 0.1), step * Math.ceil(Math.max(...values) / step + 0.1)];
}
