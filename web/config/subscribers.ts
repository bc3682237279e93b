// Subscribers as a lab file lists them.

import * as v from "valibot";
import { fromHex } from "../../gsm/bytes";
import { ECHO_NUMBER, type Subscriber } from "../network/plan";
import { choice, digits, group, key } from "./fields";

export const MOST_SUBSCRIBERS = 1000;
export const ALGORITHMS = {
  comp128v1: "COMP128v1",
  comp128v2: "COMP128v2",
  comp128v3: "COMP128v3",
  milenage: "Milenage",
} as const;

export type Algorithm = keyof typeof ALGORITHMS;

export interface SubscriberEntry {
  imsi: string;
  number: string;
  algorithm: Algorithm;
  ki: string;
  opc?: string;
}

export const SubscriberEntry: v.GenericSchema<unknown, SubscriberEntry> = v.pipe(
  group({
    imsi: digits(14, 15),
    number: v.pipe(digits(1, 15), v.notValue(ECHO_NUMBER, `cannot be ${ECHO_NUMBER}, which is the echo`)),
    algorithm: v.optional(choice(Object.keys(ALGORITHMS) as Algorithm[])),
    ki: key,
    opc: v.optional(key),
  }),
  v.forward(
    v.check(({ algorithm, opc }) => algorithm !== "milenage" || opc !== undefined, "is needed for Milenage"),
    ["opc"],
  ),
  v.transform(({ imsi, number, ki, opc, algorithm = opc ? "milenage" : "comp128v1" }) => ({
    imsi,
    number,
    algorithm,
    ki,
    ...(opc && { opc }),
  })),
);

export interface Repeat {
  readonly field: "imsi" | "number";
  readonly index: number;
  readonly first: number;
}

export function findRepeats(entries: readonly SubscriberEntry[]): Repeat[] {
  return (["imsi", "number"] as const).flatMap((field) => {
    const firsts = new Map(entries.map((entry, index) => [entry[field], index] as const).reverse());
    return entries.flatMap((entry, index) => {
      const first = firsts.get(entry[field]) ?? index;
      return first === index ? [] : [{ field, index, first }];
    });
  });
}

/** The lowest from 1001 on that is not taken. */
export function freeNumber(taken: ReadonlySet<string>): string {
  let number = 1001;
  while (taken.has(String(number))) number++;
  return String(number);
}

export function toSubscriber({ imsi, number, algorithm, ki, opc = "" }: SubscriberEntry): Subscriber {
  const common = { imsi, msisdn: number, ki: fromHex(ki) };
  return algorithm === "milenage" ? { ...common, algorithm, opc: fromHex(opc) } : { ...common, algorithm };
}
