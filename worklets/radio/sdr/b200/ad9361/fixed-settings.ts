// Registers that never change. The values are those that UHD is seen to leave on a USRP.

import { from, type Setting } from "./chip";

const zeros = (count: number): number[] => Array<number>(count).fill(0);

/** How the FPGA is wired to the chip. */
export const DATA_PORT: readonly Setting[] = [
  ...from(0x010, [0xc8, 0x00, 0x02]), // CMOS, a port for each direction, double data rate
  ...from(0x006, [0x0f, 0x0f]), // Data delayed against the clocks
];

/** None of this is used. It is set so that no pin floats or moves. */
export const AUXILIARIES: readonly Setting[] = [
  ...from(0x018, zeros(4)), // Auxiliary DACs: zero, by hand, without delays
  [0x023, 0xff],
  [0x026, 0x00],
  ...from(0x030, zeros(4)),
  [0x022, 0x0a], // The phase is not inverted when the LNA is bypassed
  ...from(0x00b, zeros(3)), // Temperature sensor
  [0x00f, 0x04],
  ...from(0x01c, [0x10, 0x01]), // Auxiliary ADC
  ...from(0x035, [0x01, 0xff]), // The status pins show the synthesizers' locks
  [0x03a, 0x27], // Reference cycles in a microsecond, less one
  [0x020, 0x00], // General outputs
  ...from(0x027, [0x03, ...zeros(8)]),
  ...from(0x150, [0x0e, 0x00, 0xff, ...zeros(5), 0x0d]), // Signal strength meter
  [0x15c, 0x67],
];

export const MANUAL_GAIN: readonly Setting[] = [
  ...from(0x0fa, [0xe0, 0x08, 0x23, 0x4c, 0x44]), // One full table up to index 76, set over SPI
  [0x100, 0x6f], // Most digital gain
  ...from(0x104, [0x2f, 0x3a]), // Overload thresholds of the converter
  ...from(0x107, [0x31, 0x39]), // and of the mixer
  ...from(0x109, [0x00, 0x58, 0x00, 0x00, 0x18, 0x00]), // Per channel: index, filter gain, digital gain
  [0x114, 0x30], // Low power threshold
  [0x11a, 0x27], // Initial limit of the front end's gain
  [0x081, 0x00], // No attenuation by symbol
];

export const DC_CALIBRATION: readonly Setting[] = [
  ...from(0x185, [0x20, 0x32, 0x24, 0x05, 0x30]), // RF: counts, steps and gains for below 4 GHz
  [0x190, 0x0f], // Baseband: tracking shift and count
  ...from(0x193, [0x3f, 0x01]),
];

export const RECEIVE_QUADRATURE: readonly Setting[] = [
  [0x168, 0x03], // The tone's level
  ...from(0x16a, [0x75, 0x95]), // Loop gains for phase and amplitude
  [0x16e, 0x25], // The gain index
];

export const TRANSMIT_QUADRATURE: readonly Setting[] = [
  ...from(0x0a1, [0x7b, 0x7f]), // What is corrected, and the loop gains
  ...from(0x0a4, [0xf0, 0x01, 0x01]), // Settling count, and thresholds
  [0x0a9, 0xff], // Samples per step
  [0x0ae, 0x00], // The filter's gain index
];
