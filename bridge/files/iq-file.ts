import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import type { Recording } from "../../worklets/offline/recording";
import { attempt, UserError } from "../errors";

const SAMPLE_BYTES = 8;

/** A cf32 file: little-endian floats, I then Q. It is read piece by piece, so its size does not matter. */
export class IqFile implements Recording {
  /** A last sample that was cut short does not count. */
  readonly sampleCount: number;
  private readonly descriptor: number;

  constructor(
    private readonly path: string,
    readonly sampleRate: number,
  ) {
    this.descriptor = attempt(`cannot read ${path}`, () => openSync(path, "r"));
    const stats = fstatSync(this.descriptor);
    this.sampleCount = Math.floor(stats.size / SAMPLE_BYTES);
    if (stats.isFile() && this.sampleCount > 0) return;
    this.close();
    throw new UserError(stats.isFile() ? `${path} holds no samples` : `${path} is not a regular file`);
  }

  read(first: number, into: Float32Array): void {
    const from = Math.max(first, 0);
    const to = Math.min(first + into.length / 2, this.sampleCount);
    into.fill(0);
    if (to <= from) return;
    attempt(`cannot read ${this.path}`, () =>
      readSync(this.descriptor, into, SAMPLE_BYTES * (from - first), SAMPLE_BYTES * (to - from), SAMPLE_BYTES * from),
    );
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
