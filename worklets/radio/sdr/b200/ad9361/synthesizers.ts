// The two RF synthesizers.

import { RadioFault } from "../../../../interface/radio-fault";
import { type Chip, from, type Setting } from "./chip";
import { REFERENCE_HZ } from "./clocks";

type Direction = "receive" | "transmit";

const DIRECTIONS = ["receive", "transmit"] as const;
/** Addresses are the receiver's. */
const OFFSETS = { receive: 0, transmit: 0x40 };
const DIVIDERS = 0x005;
const COMPARISON_HZ = 2 * REFERENCE_HZ;
const MODULUS = 8_388_593;
/** The lock bit is stale until the oscillator's calibration has begun. */
const CALIBRATION_MS = 2;

/**
 * The rows that GSM's bands reach of Analog Devices' table for FDD at 80 MHz, as in its no-OS driver (BSD licence).
 * Lowest MHz; the oscillator's level, varactor, bias slope, calibration offset and varactor reference; charge pump.
 */
const OSCILLATOR_ROWS = [
  [7934, 11, 1, 2, 12, 12, 15],
  [7831, 11, 1, 2, 12, 12, 16],
  [7733, 10, 1, 3, 13, 12, 15],
  [7547, 10, 1, 2, 12, 12, 16],
  [7459, 10, 1, 2, 12, 12, 17],
  [7374, 10, 2, 3, 14, 13, 13],
  [7135, 10, 2, 3, 14, 13, 14],
  [7061, 10, 2, 3, 14, 13, 15],
  [6988, 10, 1, 3, 12, 14, 19],
  [6918, 9, 2, 3, 14, 13, 14],
  [6850, 9, 2, 3, 14, 13, 15],
  [6720, 9, 2, 2, 13, 13, 15],
  [6658, 8, 2, 3, 14, 13, 15],
  [6482, 8, 2, 2, 13, 13, 15],
];
const HIGHEST_OSCILLATOR_HZ = 8041e6;
/** The same in all of those rows. */
const BIAS = 7;
const LOOP_FILTER = [0xf6, 0xd5, 0x0e];

function shifted(direction: Direction, settings: readonly Setting[]): Setting[] {
  return settings.map(([address, value]) => [address + OFFSETS[direction], value]);
}

function oscillatorSettings(row: readonly number[]): Setting[] {
  const [, level, varactor, biasSlope, offset, varactorReference, chargePump] = row;
  return [
    ...from(0x238, [offset << 3, 0xc0 | varactor, 0x40 | level, 0x80 | chargePump]),
    ...from(0x23e, LOOP_FILTER),
    [0x242, (biasSlope << 3) | BIAS],
    [0x245, 0x00],
    ...from(0x250, [0x70, varactorReference]),
  ];
}

export class Synthesizers {
  /** The oscillator is divided by 2 to the power of one more than this. */
  private readonly dividers = { receive: 0, transmit: 0 };

  constructor(private readonly chip: Chip) {}

  /** Before the chip is first put on alert. */
  prepare(): Promise<void> {
    const settings: Setting[] = [
      [0x261, 0x00], // The dividers' power
      ...from(0x248, [0x0b, 0x8e]), // The oscillator's regulator, and its longest calibration
      [0x246, 0x02], // No temperature slope in that calibration
      [0x23b, 0x80], // The charge pump, as yet without current
      [0x243, 0x0d], // The prescaler's bias
      [0x23d, 0x00],
    ];
    return this.chip.write(DIRECTIONS.flatMap((direction) => shifted(direction, settings)));
  }

  async calibrateChargePumps(): Promise<void> {
    for (const direction of DIRECTIONS) {
      await this.chip.write(shifted(direction, [[0x23d, 0x04]]));
      await this.chip.waitFor(`calibrate its ${direction} charge pump`, 0x244 + OFFSETS[direction], 0x80);
      await this.chip.write(shifted(direction, [[0x23d, 0x00]]));
    }
  }

  /** Returns the frequency reached, which is within three hertz. */
  async tune(direction: Direction, hz: number): Promise<number> {
    const { chip, dividers } = this;
    const exponent = Math.floor(Math.log2(HIGHEST_OSCILLATOR_HZ / hz));
    const oscillatorHz = hz * 2 ** exponent;
    const row = OSCILLATOR_ROWS.find(([lowestMhz]) => oscillatorHz >= lowestMhz * 1e6);
    if (!row || (exponent !== 2 && exponent !== 3))
      throw new RadioFault("noLock", `The USRP's driver cannot tune to ${hz / 1e6} MHz.`, "Choose a GSM channel.");
    const steps = Math.floor((oscillatorHz / COMPARISON_HZ) * MODULUS);
    const [whole, fraction] = [Math.floor(steps / MODULUS), steps % MODULUS];
    dividers[direction] = exponent - 1;

    await chip.write([
      ...shifted(direction, [
        ...oscillatorSettings(row),
        ...from(0x233, [fraction, fraction >> 8, fraction >> 16]),
        [0x232, whole >> 8],
        // This one starts the oscillator's calibration.
        [0x231, whole],
      ]),
      [DIVIDERS, (dividers.transmit << 4) | dividers.receive],
    ]);
    await chip.pause(CALIBRATION_MS);
    await chip.waitFor(`lock its ${direction} synthesizer`, 0x247 + OFFSETS[direction], 0x02);
    return (COMPARISON_HZ * steps) / MODULUS / 2 ** exponent;
  }
}
