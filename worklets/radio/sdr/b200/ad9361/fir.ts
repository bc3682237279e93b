// The programmable filters, which halve and double the rate.

import { range } from "../../../../../gsm/numbers";
import { from, type Setting } from "./chip";

const Base = { transmit: 0x060, receive: 0x0f0 };
const Offset = { index: 0, delay: 4, configuration: 5, receiveGain: 6 };
const [ALL_TAPS_OF_BOTH_CHANNELS, CLOCK, WRITE] = [0xf8, 0x02, 0x04];
const MINUS_6_DB = 2;

const TAPS = 128;
const CENTRE = 63;
/** About 90 dB, which is all that 16 bits can give. */
const KAISER_BETA = 9;

function besselI0(x: number): number {
  let [sum, term] = [1, 1];
  for (let k = 1; term > 1e-12; k++) sum += term *= (x / 2 / k) ** 2;
  return sum;
}

/** A half-band low-pass of 127 taps by Kaiser's window, with a gain of two. */
function tap(index: number): number {
  const distance = index - CENTRE;
  if (distance === 0) return 32767;
  const window = besselI0(KAISER_BETA * Math.sqrt(1 - (distance / (CENTRE + 1)) ** 2)) / besselI0(KAISER_BETA);
  const angle = (Math.PI * distance) / 2;
  return Math.round((32768 * window * Math.sin(angle)) / angle);
}

function load(base: number): Setting[] {
  const configure = (bits: number): Setting => [base + Offset.configuration, ALL_TAPS_OF_BOTH_CHANNELS | bits];
  // A write takes some of the filter's clock cycles, which two idle ones let pass.
  const delay: Setting = [base + Offset.delay, 0];
  const taps = range(TAPS).flatMap((index) => [
    ...from(base + Offset.index, [index, tap(index), tap(index) >> 8]),
    configure(CLOCK | WRITE),
    delay,
    delay,
  ]);
  return [configure(CLOCK), ...taps, configure(CLOCK), configure(0)];
}

/** The transmitter's gain of two makes up for the zeros that it inserts. The receiver's is taken off again. */
export function firSettings(): Setting[] {
  return [...load(Base.transmit), ...load(Base.receive), [Base.receive + Offset.receiveGain, MINUS_6_DB]];
}
