// The baseband filters and the ADC. The coefficients are Analog Devices', as
// in its no-OS driver (BSD licence).
//
// The filters are as wide as the master clock allows, because the tones that calibrate the transmitter must pass them.
// The FPGA does the narrow filtering.

import { clamp } from "../../../../../gsm/numbers";
import { MASTER_CLOCK_HZ } from "../packets";
import { type Chip, from, type Setting } from "./chip";
import { ADC_HZ, BASEBAND_PLL_HZ } from "./clocks";

/** One-sided. The constants marked "wide" hold from 12 to 18 MHz. */
const BANDWIDTH_HZ = MASTER_CLOCK_HZ / 2;
/** Each filter's corner, as a multiple of the bandwidth. */
const Corner = { receive: 1.4, transmit: 1.6, secondTransmit: 5 };

/** A filter is tuned against a clock of 2π / ln 2 times its corner. */
const tuningDivider = (corner: number): number =>
  Math.ceil((BASEBAND_PLL_HZ * Math.LN2) / (2 * Math.PI * corner * BANDWIDTH_HZ));
const dividerBytes = (divider: number): number[] => [divider, 0x1e | (divider >> 8)];

/** Returns the time constant in seconds that the calibration has chosen. */
async function tuneReceiveFilter(chip: Chip): Promise<number> {
  await chip.write([
    ...from(0x1fb, [BANDWIDTH_HZ / 1e6, 0]),
    ...from(0x1f8, dividerBytes(tuningDivider(Corner.receive))),
    [0x1d5, 0x3f], // The mixer's voltages
    [0x1c0, 0x03],
    ...from(0x1e2, [0x02, 0x02]), // Tuners on
  ]);
  await chip.calibrate("receive filter");
  await chip.write(from(0x1e2, [0x03, 0x03]));
  const ohms = 18_300 * ((await chip.read(0x1e6)) & 0x07);
  const femtofarads = 140 + 160 * ((await chip.read(0x1eb)) & 0x3f) + 10 * ((await chip.read(0x1ec)) & 0x7f);
  return ohms * femtofarads * 1e-15;
}

/** The transimpedance amplifier's pole follows the filter's. It has capacitors in steps of 40 and of 320 fF. */
function amplifierSettings(timeConstant: number): Setting[] {
  const femtofarads = (0.56e15 * timeConstant) / 3500;
  const steps = (size: number): number => Math.round((femtofarads - 400) / size);
  const capacitors = femtofarads > 2920 ? [0x40, Math.min(127, steps(320))] : [0x40 + steps(40), 0];
  return from(0x1db, [0x20 /* wide */, ...capacitors, ...capacitors]);
}

async function tuneTransmitFilters(chip: Chip): Promise<void> {
  await chip.write([...from(0x0d6, dividerBytes(tuningDivider(Corner.transmit))), [0x0ca, 0x22]]);
  await chip.calibrate("transmit filter");
  // The second is a plain pole of 100 Ω, with 12 pF that are always there.
  const picofarads = Math.round(1e12 / (2 * Math.PI * Corner.secondTransmit * BANDWIDTH_HZ * 100)) - 12;
  await chip.write([[0x0ca, 0x26], ...from(0x0d0, [0x57 /* wide */, 0x0c, picofarads])]);
}

/** The ADC is a delta-sigma loop of three integrators, whose parts are scaled by how far the filter's were off. */
function adcSettings(timeConstant: number): Setting[] {
  const spread = (timeConstant * BASEBAND_PLL_HZ * Math.LN2) / tuningDivider(Corner.receive);
  const speed = ADC_HZ / 640e6;
  const code = (value: number, most: number): number => clamp(Math.floor(value), 0, most);
  const integrator = (nominal: number, boost: number, most: number, rounding: number): [number, number] => {
    const resistor = code(nominal * boost * Math.sqrt(spread) - 0.5, most);
    return [resistor, code((20 * resistor) / (nominal * speed * spread) + rounding, 255)];
  };
  // The first has 2 dB more, for less noise.
  const [r1, c1] = integrator(80, 10 ** 0.2, 124, 0.5);
  const [r2, c2] = integrator(77, 1, 127, 0.5);
  const [r3, c3] = integrator(80, 1, 127, -1.5);
  const feedback = [1.025 * r1, 0.975 * r2, 0.975 * r3].flatMap((current) => Array<number>(3).fill(code(current, 127)));
  const bias = (last: number): number[] => [
    128 + code(63 * speed, 63),
    code(63 * (0.92 * speed + 0.08), 63),
    code(last * Math.sqrt(speed), 63),
  ];
  return [
    ...from(0x200, [0, 0, 0, 0x24, 0x24, 0, 0]),
    ...from(0x207, [r1, c1, code(0.8 * r2, 127), r2, c2, r3, c3, 0]),
    ...from(0x20f, [...feedback, 0x2e]),
    ...from(0x219, [...bias(32), ...bias(32), ...bias(63), code(64 * Math.sqrt(speed), 127)]),
    ...from(0x223, [0x40, 0x40, 0x2c, 0, 0]),
  ];
}

export async function tuneAnalogueFilters(chip: Chip): Promise<void> {
  const timeConstant = await tuneReceiveFilter(chip);
  await chip.write(amplifierSettings(timeConstant));
  await tuneTransmitFilters(chip);
  await chip.write(adcSettings(timeConstant));
}
