import { appendFileSync, closeSync, openSync, statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { attempt, UserError } from "../errors";

/** Written as it goes, so that an interrupted run leaves a usable file. */
export class OutputFile {
  private readonly descriptor: number;

  constructor(private readonly path: string) {
    this.descriptor = attempt(`cannot write ${path}`, () => openSync(path, "w"));
  }

  /** Empties none of the files unless all of them can be written. */
  static openAll(...paths: (string | undefined)[]): (OutputFile | undefined)[] {
    for (const path of paths) if (path !== undefined) attempt(`cannot write ${path}`, () => appendFileSync(path, ""));
    return paths.map((path) => (path === undefined ? undefined : new OutputFile(path)));
  }

  write(data: string | NodeJS.ArrayBufferView): void {
    attempt(`cannot write ${this.path}`, () => writeFileSync(this.descriptor, data));
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

export function refuseSameFile(first: string, second: string, flags: string): void {
  const [a, b] = [first, second].map((path) =>
    attempt(`cannot use ${path}`, () => statSync(path, { throwIfNoEntry: false })),
  );
  const same = a && b ? a.isFile() && a.dev === b.dev && a.ino === b.ino : resolve(first) === resolve(second);
  if (same) throw new UserError(`${flags} name the same file, ${second}`);
}
