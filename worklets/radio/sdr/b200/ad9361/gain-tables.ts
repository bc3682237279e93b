// The receiver's gain tables, about a decibel to an index. The figures are Analog Devices'
// standard full tables for 800 and 2300 MHz, and its mixer table, as in its no-OS driver (BSD licence).

import { range } from "../../../../../gsm/numbers";
import { from, type Setting } from "./chip";

export const MOST_GAIN_INDEX = 76;
const TABLE_ROWS = 91;
const HIGH_TABLE_FROM_HZ = 1300e6;

export type GainTable = "low" | "high";

/** The gain of LNA and mixer stays, while that of the transimpedance amplifier and filter goes from `first` to `last`. */
type Run = readonly [frontEnd: number, first: number, last: number];

const LEAST: readonly Run[] = [
  [0x00, 0x00, 0x05],
  [0x01, 0x03, 0x0e],
  [0x02, 0x09, 0x10],
  [0x02, 0x2b, 0x2c],
];
const MIDDLE: Readonly<Record<GainTable, readonly Run[]>> = {
  low: [
    [0x04, 0x28, 0x2b],
    [0x24, 0x20, 0x21],
    [0x44, 0x20, 0x32],
  ],
  high: [
    [0x04, 0x27, 0x2b],
    [0x24, 0x21, 0x22],
    [0x44, 0x20, 0x31],
  ],
};
const MOST: readonly Run[] = [[0x64, 0x2e, 0x38], ...range(11).map((step): Run => [0x65 + step, 0x38, 0x38])];
/** Marks a row whose DC offset is measured. Those after it share the result. */
const CALIBRATE_DC = 0x20;

const MIXER_GAINS = [...range(13).map((step) => 0x78 - 4 * step), 0x30, 0x18, 0x00];
const MIXER_CONTROLS = [0x00, 0x0d, 0x15, 0x1b, 0x21, 0x25, 0x29, 0x2c, 0x2f, 0x31, 0x33, 0x34, 0x35, 0x3a, 0x3d, 0x3e];

const [CLOCK, WRITE, BOTH_CHANNELS] = [0x02, 0x04, 0x18];

/** Both tables have their index at `base` and three bytes after it. Idle writes let the table's clock run. */
function load(base: number, select: number, rows: readonly (readonly number[])[]): Setting[] {
  const configure = (bits: number): Setting => [base + 7, select | bits];
  const delay: Setting = [base + 4, 0];
  const writes = rows.flatMap((row) => [...from(base, row), configure(CLOCK | WRITE), delay, delay]);
  return [configure(CLOCK), ...writes, configure(CLOCK), delay, delay, [base + 7, 0]];
}

export function gainTableFor(hz: number): GainTable {
  return hz < HIGH_TABLE_FROM_HZ ? "low" : "high";
}

export function gainTableSettings(table: GainTable): Setting[] {
  const rows = [...LEAST, ...MIDDLE[table], ...MOST].flatMap(([frontEnd, first, last]) =>
    range(last - first + 1).map((step) => [frontEnd, first + step, step === 0 ? CALIBRATE_DC : 0]),
  );
  // The least gain fills three rows.
  rows.splice(1, 0, [0, 0, 0], [0, 0, 0]);
  const indexed = range(TABLE_ROWS).map((index) => [index, ...(rows.at(index) ?? [0, 0, 0])]);
  return load(0x130, BOTH_CHANNELS, indexed);
}

export function mixerTableSettings(): Setting[] {
  const rows = MIXER_GAINS.map((gain, step) => [MIXER_GAINS.length - 1 - step, gain, 0, MIXER_CONTROLS[step]]);
  return load(0x138, 0, rows);
}

/** The transmitter is calibrated through the receiver, at a row with the amplifier's gain on and the filter's off. */
export function calibrationIndex(table: GainTable): number {
  return table === "low" ? 0x22 : 0x25;
}
