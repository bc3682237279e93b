// A lab file as text, and as the part of a link.

import { parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import { ConfigError } from "./fields";
import { checkLabFile, defaultLabFile, type LabFile } from "./lab-file";
import { checkSize, refusal } from "./text";

/** Unlike `JSON.parse`, this allows comments, and its errors give a line and quote nothing, so they show no key. */
function parseJson(text: string): unknown {
  checkSize(text.length);
  if (text.trim() === "") throw new ConfigError("it is empty");
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    value = parse(text, errors, { allowTrailingComma: true });
  } catch {
    throw new ConfigError("it is nested too deeply to be a lab file");
  }
  if (errors.length === 0) return value;
  const lines = text.slice(0, errors[0].offset).split(/\r\n?|\n/);
  const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, " $&");
  throw new ConfigError(
    `line ${lines.length}, column ${lines[lines.length - 1].length + 1} is not JSON: ${cause.toLowerCase()}`,
  );
}

export function readLabFile(text: string): LabFile {
  const { file, problems } = checkLabFile(parseJson(text));
  if (!file) throw refusal(problems.map(({ field, message }) => `${field || "it"} ${message}`));
  if (file.network.name.includes("\uFFFD"))
    throw new ConfigError("network.name is not in UTF-8. Save the file as UTF-8");
  return file;
}

export function writeLabFile(file: LabFile): string {
  return `${JSON.stringify(file, undefined, 2)}\n`;
}

/** What differs from the defaults, in base64url. Subscribers stay out for their keys, and the radio is the reader's choice. */
export function encodeForLink(file: LabFile): string {
  const defaults = defaultLabFile();
  const differs = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);
  const shared: Record<string, unknown> = { version: file.version };
  if (differs(file.timeslots, defaults.timeslots)) shared.timeslots = file.timeslots;
  for (const name of ["cell", "network", "phones", "air"] as const) {
    const usual: Record<string, unknown> = defaults[name];
    const changed = Object.entries(file[name]).filter(([field, value]) => differs(value, usual[field]));
    if (changed.length > 0) shared[name] = Object.fromEntries(changed);
  }
  const base64 = btoa(String.fromCharCode(...new TextEncoder().encode(JSON.stringify(shared))));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export function decodeFromLink(encoded: string): LabFile {
  let binary: string;
  try {
    binary = atob(encoded.replaceAll("-", "+").replaceAll("_", "/"));
  } catch {
    throw new ConfigError("it was cut short or changed on its way");
  }
  const file = readLabFile(new TextDecoder().decode(Uint8Array.from(binary, (character) => character.charCodeAt(0))));
  const { subscribers, radio } = defaultLabFile();
  return { ...file, subscribers, radio };
}
