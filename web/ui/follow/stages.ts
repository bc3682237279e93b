// A block's journey as rows of bits.

import { BURST_BITS } from "../../../gsm/tdma/burst";
import type { BlockJourney } from "../../../worklets/interface/analyser";
import { NORMAL_BURST } from "../tdma/burst-layouts";

export interface Bit {
  readonly value: number;
  /** A variable of the theme. */
  readonly colour?: string;
  /** From 0 to 1. */
  readonly sureness?: number;
  readonly mark?: "wrong" | "mended";
  /** The coded bit that it is, for following one through the stages. */
  readonly coded?: number;
}

const DATA_BITS = 184;
const PARITY_BITS = 40;
const SUREST = 127;

const BURST_COLOURS = ["ccch", "sdcch", "bcch", "sacch"];
const PARTS = NORMAL_BURST.parts.flatMap(([part, bits]) =>
  part === "guard" ? [] : Array.from({ length: bits }, () => part),
);

type Stage = "plain" | "coded" | "clear" | "keystream" | "ciphered" | "soft" | "softCoded" | "mended" | "decoded";

export function stagesOf(journey: BlockJourney): Record<Stage, Bit[]> {
  const { plain, coded, positions, clearBursts, bursts, received, softCoded, decoded, parityHolds } = journey;
  const codedAt = new Map(positions.map((position, bit) => [position, bit]));
  const plainColour = (index: number): string =>
    index < DATA_BITS ? "ccch" : index < DATA_BITS + PARITY_BITS ? "sacch" : "fcch";
  const inBursts = (values: ArrayLike<number>): Bit[] =>
    Array.from(values, (value, position) => ({
      value,
      coded: codedAt.get(position),
      colour: PARTS[position % BURST_BITS] === "data" ? BURST_COLOURS[Math.floor(position / BURST_BITS)] : "fcch",
    }));
  const asRead = (sent: Bit, soft: number): Bit => {
    const value = Number(soft < 0);
    return { ...sent, value, sureness: Math.abs(soft) / SUREST, mark: value === sent.value ? undefined : "wrong" };
  };

  const codedBits = Array.from(coded, (value, bit) => ({
    value,
    coded: bit,
    colour: BURST_COLOURS[Math.floor(positions[bit] / BURST_BITS)],
  }));
  const ciphered = inBursts(bursts);
  const soft = ciphered.map((bit, position) =>
    asRead(bit, received[Math.floor(position / BURST_BITS)].reading?.soft[position % BURST_BITS] ?? 0),
  );
  // A bit of which nothing is known reads as 0 on either side of the cipher, so the marks are carried over.
  const deinterleaved = codedBits.map((bit) => ({
    ...asRead(bit, softCoded[bit.coded]),
    mark: soft[positions[bit.coded]].mark,
  }));
  return {
    plain: Array.from(plain, (value, index) => ({ value, colour: plainColour(index) })),
    coded: codedBits,
    clear: inBursts(clearBursts),
    keystream: inBursts(bursts.map((bit, position) => bit ^ clearBursts[position])).map((bit) => ({
      ...bit,
      // Only data bits are ciphered, and this draws the others with no height.
      sureness: bit.coded === undefined ? -1 / 6 : 1,
    })),
    ciphered,
    soft,
    softCoded: deinterleaved,
    mended: parityHolds
      ? codedBits.map((bit) => ({ ...bit, colour: "fcch", mark: deinterleaved[bit.coded].mark && "mended" }))
      : [],
    decoded: Array.from(decoded, (value, index) => ({
      value,
      colour: plainColour(index),
      mark: value === plain[index] ? undefined : "wrong",
    })),
  };
}

export function countWrong(bits: readonly Bit[]): number {
  return bits.filter(({ mark }) => mark === "wrong").length;
}
