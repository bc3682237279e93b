// Access to the AD9361's registers. Its reference manual is UG-570, and its register map UG-671.

import { becomes, type Pause } from "../../waiting";
import { misbehaved } from "../faults";

/** Of 24 bits each. */
export interface SpiPort {
  send(words: readonly number[]): Promise<void>;
  exchange(word: number): Promise<number>;
}

export type Setting = readonly [address: number, value: number];

const WRITE = 1 << 23;
const LONGEST_WAIT_MS = 2000;
/** The slowest, which tries every gain, takes some seconds. */
const LONGEST_CALIBRATION_MS = 10_000;

const CALIBRATION_CONTROL = 0x016;
const CALIBRATIONS = {
  "baseband DC": 0x01,
  "RF DC": 0x02,
  "transmit quadrature": 0x10,
  "receive quadrature": 0x20,
  "transmit filter": 0x40,
  "receive filter": 0x80,
};

const [STATE_CONTROL, STATE] = [0x014, 0x017];
/** In "alert" the synthesizers run, and the signal paths are off. */
const STATES = {
  alert: { order: 0x01, reported: 5 },
  duplex: { order: 0x21, reported: 10 },
};

/** Settings for registers that follow each other. */
export function from(address: number, values: readonly number[]): Setting[] {
  return values.map((value, index) => [address + index, value]);
}

export class Chip {
  constructor(
    private readonly port: SpiPort,
    readonly pause: Pause,
  ) {}

  write(settings: readonly Setting[]): Promise<void> {
    return this.port.send(settings.map(([address, value]) => WRITE | (address << 8) | (value & 0xff)));
  }

  async read(address: number): Promise<number> {
    return (await this.port.exchange(address << 8)) & 0xff;
  }

  /** Until the bits of `mask` read as `value`. `what` ends the sentence "it did not". */
  async waitFor(what: string, address: number, mask: number, value = mask, longestMs = LONGEST_WAIT_MS): Promise<void> {
    const isSo = async (): Promise<boolean> => ((await this.read(address)) & mask) === value;
    if (!(await becomes(isSo, longestMs, this.pause))) throw misbehaved(`The USRP's transceiver did not ${what}.`);
  }

  async calibrate(name: keyof typeof CALIBRATIONS): Promise<void> {
    const bit = CALIBRATIONS[name];
    await this.write([[CALIBRATION_CONTROL, bit]]);
    await this.waitFor(`finish its ${name} calibration`, CALIBRATION_CONTROL, bit, 0, LONGEST_CALIBRATION_MS);
  }

  /** From the state after reset to "alert". */
  async wake(): Promise<void> {
    await this.write([
      [0x015, 0x04], // Both synthesizers run at once
      [STATE_CONTROL, 0x05],
      [0x013, 0x01], // Frequency-division duplex
    ]);
    await this.waitFor("wake up", STATE, 0x0f, STATES.alert.reported);
  }

  async enter(state: keyof typeof STATES): Promise<void> {
    await this.write([[STATE_CONTROL, STATES[state].order]]);
    await this.waitFor("change its state", STATE, 0x0f, STATES[state].reported);
  }
}
