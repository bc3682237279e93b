import type { LogicalChannel } from "../../../gsm/tdma/multiframe";

export type Part = "tail" | "data" | "flag" | "training" | "fixed" | "guard";

export interface BurstLayout {
  readonly name: string;
  readonly spec: string;
  /** In bits. */
  readonly parts: readonly (readonly [Part, number])[];
}

const within = (...parts: BurstLayout["parts"]): BurstLayout["parts"] => [
  ["tail", 3],
  ...parts,
  ["tail", 3],
  ["guard", 8.25],
];

export const NORMAL_BURST: BurstLayout = {
  name: "Normal burst",
  spec: "TS 45.002 §5.2.3",
  parts: within(["data", 57], ["flag", 1], ["training", 26], ["flag", 1], ["data", 57]),
};

export const DUMMY_BURST: BurstLayout = {
  name: "Dummy burst",
  spec: "TS 45.002 §5.2.6",
  parts: within(["fixed", 142]),
};

export const SPECIAL_BURSTS: Partial<Record<LogicalChannel, BurstLayout>> = {
  fcch: { name: "Frequency correction burst", spec: "TS 45.002 §5.2.4", parts: within(["fixed", 142]) },
  sch: {
    name: "Synchronisation burst",
    spec: "TS 45.002 §5.2.5",
    parts: within(["data", 39], ["training", 64], ["data", 39]),
  },
  rach: {
    name: "Access burst",
    spec: "TS 45.002 §5.2.7",
    parts: [
      ["tail", 8],
      ["training", 41],
      ["data", 36],
      ["tail", 3],
      ["guard", 68.25],
    ],
  },
};
