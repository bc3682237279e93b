// Which system information the BCCH sends when (TS 45.002 §6.3.1.3).

export const BCCH_TYPES = ["si1", "si2", "si2bis", "si2ter", "si2quater", "si3", "si4", "si9", "si13"] as const;
export type BcchType = (typeof BCCH_TYPES)[number];

/** What a SACCH may send when it has nothing else, in the order it takes them. */
export const SACCH_TYPES = [
  "si5",
  "si5bis",
  "si5ter",
  "si6",
  "si10",
  "extendedMeasurementOrder",
  "measurementInformation",
] as const;
export type SacchType = (typeof SACCH_TYPES)[number];

/**
 * For each value of TC, the eight 51-multiframes of a cycle, the types that take turns in it.
 * A turn that nothing needs repeats SI2 or SI3, which phones wait for.
 */
export function bcchSchedule(has: (type: BcchType) => boolean): BcchType[][] {
  const present = (...types: BcchType[]): BcchType[] => types.filter(has);
  const orElse = (types: BcchType[], spare: BcchType): BcchType[] => (types.length > 0 ? types : present(spare));
  const extensions = present("si2bis", "si2ter", "si2quater");
  return [
    orElse(present("si1"), "si3"),
    present("si2"),
    present("si3"),
    present("si4"),
    orElse([...extensions.slice(1), ...present("si9", "si13")], "si2"),
    orElse(extensions.slice(0, 1), "si2"),
    present("si3"),
    present("si4"),
  ];
}

/** TC */
export function bcchTurn(fn: number): number {
  return Math.floor(fn / 51) % 8;
}
