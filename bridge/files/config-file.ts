import { closeSync, openSync, readSync } from "node:fs";
import { ConfigError } from "../../web/config/fields";
import { decodeFile, LARGEST_FILE_BYTES } from "../../web/config/text";
import { attempt, UserError } from "../errors";

/** Stops just past the limit, so that a recording or a device named by mistake is not read whole. */
function readStart(path: string): Uint8Array {
  const buffer = new Uint8Array(LARGEST_FILE_BYTES + 1);
  const descriptor = openSync(path, "r");
  try {
    let length = 0;
    for (let count = 1; count > 0 && length < buffer.length; length += count)
      count = readSync(descriptor, buffer, length, buffer.length - length, null);
    return buffer.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

/** Gives the file's text to `read`, and puts the file's name before what that finds wrong. */
export function readConfigFile<Result>(path: string, read: (text: string) => Result): Result {
  try {
    return read(decodeFile(attempt(`cannot read ${path}`, () => readStart(path))));
  } catch (error) {
    throw error instanceof ConfigError ? new UserError(`${path}: ${error.message}`) : error;
  }
}
