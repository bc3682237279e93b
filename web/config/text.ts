import { ConfigError } from "./fields";

export const LARGEST_FILE_BYTES = 1_000_000;
const PROBLEMS_SHOWN = 10;

export function checkSize(bytes: number): void {
  if (bytes > LARGEST_FILE_BYTES)
    throw new ConfigError(`it has over ${LARGEST_FILE_BYTES / 1e6} MB, which no lab file or subscriber list needs`);
}

/** UTF-16 shows by its byte-order mark, or by the zeros beside its ASCII. Anything else is taken as UTF-8. */
export function decodeFile(bytes: Uint8Array): string {
  checkSize(bytes.length);
  const [first, second] = bytes;
  if (first === 0x50 && second === 0x4b && bytes[2] === 3)
    throw new ConfigError("it is a workbook or an archive. Save the sheet as CSV");
  const isLittle = (first === 0xff && second === 0xfe) || (first > 0 && second === 0);
  const isBig = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  const text = new TextDecoder(isLittle ? "utf-16le" : isBig ? "utf-16be" : "utf-8").decode(bytes);
  // DOS ends a file with Ctrl-Z, and a file that was saved twice may have two marks.
  return text.replace(/^\uFEFF+/, "").replaceAll("\x1a", "");
}

/** One problem, or a line for each of several. */
export function refusal(problems: readonly string[]): ConfigError {
  if (problems.length === 1) return new ConfigError(problems[0]);
  const more = problems.length > PROBLEMS_SHOWN ? [`and ${problems.length - PROBLEMS_SHOWN} more`] : [];
  return new ConfigError([`${problems.length} problems`, ...problems.slice(0, PROBLEMS_SHOWN), ...more].join("\n  "));
}
