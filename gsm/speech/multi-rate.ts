// AMR's active modes, and when to move between them (TS 44.018 §10.5.2.21aa, TS 45.009 §3).

import type { Codec } from "../codec/codec";
import { spare } from "../codec/struct";
import { converted, flag, hex, invalid, quantity, uint } from "../codec/values";
import { range } from "../numbers";

const MODE_RATES = ["4.75", "5.15", "5.9", "6.7", "7.4", "7.95", "10.2", "12.2"];
const MOST_MODES = 4;

export interface MultiRate {
  /** One to four of the modes 0 to 7, slowest first. In-band signalling names them by their place here. */
  readonly modes: readonly number[];
  /** The place of the mode to start with, if the implicit rule is not to decide. */
  readonly start?: number;
  readonly noiseSuppressionOff?: boolean;
  /** Between each mode and the next, in dB of C/I: down below the threshold, up above it plus the hysteresis. */
  readonly steps: readonly { readonly threshold: number; readonly hysteresis: number }[];
}

const modeSet = converted<number, readonly number[]>(hex(8), {
  decode: (bits) => range(8).filter((mode) => (bits >> mode) & 1),
  encode: (modes) => modes.reduce((bits, mode) => bits | (1 << mode), 0),
  show: (modes) => `${modes.map((mode) => MODE_RATES[mode]).join(", ")} kbit/s`,
});
const threshold = quantity(6, "dB", 0.5);
const hysteresis = quantity(4, "dB", 0.5);
/** The steps start two bits into an octet and take ten bits each. */
const paddingAfter = (steps: number): number => -(2 + 10 * steps) & 7;

export const multiRate: Codec<MultiRate> = {
  read: (reader) => {
    if (reader.field("Speech version", uint(3)) !== 1) invalid("only narrowband AMR is known");
    const noiseSuppressionOff = reader.field("Noise suppression off", flag);
    const hasStart = reader.field("Start mode is given", flag);
    spare(1).read(reader);
    const start = reader.field("Start mode", uint(2));
    const modes = reader.field("Modes", modeSet);
    if (modes.length < 1 || modes.length > MOST_MODES) invalid(`it has ${modes.length} modes`);
    if (hasStart && start >= modes.length) invalid("its start mode is not among its modes");
    if (modes.length > 1) reader.bits(2);
    const steps = modes.slice(1).map(() => ({
      threshold: reader.field("Threshold", threshold),
      hysteresis: reader.field("Hysteresis", hysteresis),
    }));
    return { modes, steps, ...(hasStart && { start }), ...(noiseSuppressionOff && { noiseSuppressionOff }) };
  },
  write: (writer, { modes, start, steps, noiseSuppressionOff = false }) => {
    writer.bits(8, 0x20 | (Number(noiseSuppressionOff) << 4) | (start === undefined ? 0 : 8 | start));
    modeSet.write(writer, modes);
    if (steps.length === 0) return;
    writer.bits(2, 0);
    for (const step of steps) {
      threshold.write(writer, step.threshold);
      hysteresis.write(writer, step.hysteresis);
    }
    writer.bits(paddingAfter(steps.length), 0);
  },
  show: ({ modes }) => modeSet.show?.(modes) ?? "",
};

/** TS 45.009 §3.4.3 */
export function initialPlace({ modes, start }: MultiRate): number {
  return start ?? (modes.length === MOST_MODES ? 1 : 0);
}

/** The place to ask for at this C/I, at most one step from the last. */
export function adapt({ steps }: MultiRate, place: number, carrierToInterference: number): number {
  if (place > 0 && carrierToInterference < steps[place - 1].threshold) return place - 1;
  return place < steps.length && carrierToInterference > steps[place].threshold + steps[place].hysteresis
    ? place + 1
    : place;
}
