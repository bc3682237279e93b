import { closeSync, existsSync, fstatSync, openSync, readSync } from "node:fs";
import { IqFileError, type IqLayout, layoutOf, type RandomAccessFile } from "../../worklets/interface/iq-file";
import { recordingOf } from "../../worklets/offline/iq-formats";
import type { Recording } from "../../worklets/offline/recording";
import { attempt, UserError } from "../errors";

const SIGMF_PART = /\.sigmf-(meta|data)$/;

type Facts = Required<Pick<IqLayout, "format" | "sampleRate">>;

export interface IqFile extends Recording, Facts {
  close(): void;
}

class InputFile implements RandomAccessFile {
  readonly size: number;
  private readonly descriptor: number;

  constructor(readonly name: string) {
    this.descriptor = attempt(`cannot read ${name}`, () => openSync(name, "r"));
    const stats = fstatSync(this.descriptor);
    this.size = stats.size;
    if (stats.isFile()) return;
    this.close();
    throw new UserError(`${name} is not a regular file`);
  }

  readNow(start: number, end: number): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(end - start);
    attempt(`cannot read ${this.name}`, () => readSync(this.descriptor, bytes, 0, bytes.length, start));
    return bytes;
  }

  read(start: number, end: number): Promise<Uint8Array> {
    return Promise.resolve(this.readNow(start, end));
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

/** On a terminal, while a large file is read. */
function showProgress(): (done: number) => void {
  let shown = 0;
  return (done) => {
    if (!process.stderr.isTTY || Math.floor(100 * done) <= shown) return;
    shown = Math.floor(100 * done);
    process.stderr.write(`${shown} %\r`);
  };
}

/** It is read piece by piece, so its size does not matter. What the user has `stated` counts for more than the file's own word. */
export async function openIqFile(path: string, stated: Partial<Facts>, otherwise: Facts): Promise<IqFile> {
  const file = new InputFile(path.replace(SIGMF_PART, ".sigmf-data"));
  const metaPath = path.replace(SIGMF_PART, ".sigmf-meta");
  const metadata = SIGMF_PART.test(path) && existsSync(metaPath) ? new InputFile(metaPath) : undefined;
  try {
    const { start, end, ...own } = await layoutOf(file, metadata);
    const format = stated.format ?? own.format ?? otherwise.format;
    const sampleRate = stated.sampleRate ?? own.sampleRate ?? otherwise.sampleRate;
    const progress = showProgress();
    const read = (from: number, to: number): ArrayBuffer => {
      progress(from / (end - start));
      return file.readNow(start + from, start + to).buffer;
    };
    const recording = recordingOf({ size: end - start, read }, format, sampleRate);
    if (recording.sampleCount === 0) throw new UserError(`${path} holds no samples`);
    return { ...recording, format, close: () => file.close() };
  } catch (error) {
    file.close();
    throw error instanceof IqFileError ? new UserError(`cannot read ${path}. ${error.message}`) : error;
  } finally {
    metadata?.close();
  }
}
