// The kinds of value in a lab file. Each has its own message, which never repeats the value: that may be a key.

import * as v from "valibot";

/** Something wrong with a file or a link, which its user can mend. */
export class ConfigError extends Error {
  override readonly name = "ConfigError";
}

export function wholeNumber(min: number, max: number): v.GenericSchema<number> {
  const message = `must be a whole number from ${min} to ${max}`;
  return v.pipe(v.number(message), v.integer(message), v.minValue(min, message), v.maxValue(max, message));
}

export function quantity({ min, max, unit }: { min: number; max: number; unit: string }): v.GenericSchema<number> {
  const message = `must be a number from ${min} to ${max} ${unit}`;
  return v.pipe(v.number(message), v.minValue(min, message), v.maxValue(max, message));
}

/** In either case. */
export function choice<const Name extends string>(names: readonly Name[]): v.GenericSchema<string, Name> {
  const message = `must be one of ${names.join(", ")}`;
  return v.pipe(
    v.string(message),
    v.transform((text) => names.find((name) => name.toLowerCase() === text.trim().toLowerCase())),
    v.picklist(names, message),
  );
}

export function keysOf<Name extends string>(table: Readonly<Record<Name, unknown>>): Name[] {
  return Object.keys(table) as Name[];
}

export function digits(fewest: number, most: number): v.GenericSchema<string> {
  const count = fewest === most ? most : `${fewest} ${most === fewest + 1 ? "or" : "to"} ${most}`;
  return v.pipe(
    v.string(`must be ${count} digits in quotes, so that leading zeros are kept`),
    v.regex(new RegExp(`^\\d{${fewest},${most}}$`), `must be ${count} digits`),
  );
}

export const yesOrNo = v.boolean("must be true or false");

const KEY_MESSAGE = "must be 32 hex digits";

/** Spaced or not, in either case. */
export const key = v.pipe(
  v.string(`${KEY_MESSAGE} in quotes`),
  v.transform((text) => text.toLowerCase().replace(/0x|[\s:-]/g, "")),
  v.regex(/^[\da-f]{32}$/, KEY_MESSAGE),
);

/** Refuses a name that it does not know, since a misspelt setting would otherwise do nothing. */
export function group<const Entries extends v.ObjectEntries>(
  entries: Entries,
): v.GenericSchema<unknown, v.InferOutput<v.StrictObjectSchema<Entries, undefined>>> {
  const names = Object.keys(entries).join(", ");
  return v.pipe(
    v.custom(
      (input) => typeof input === "object" && input !== null && !Array.isArray(input),
      `must be { } with ${names}`,
    ),
    v.strictObject(entries, ({ expected }) =>
      expected === "never" ? `is unknown; here there are ${names}` : "is missing",
    ),
  );
}
