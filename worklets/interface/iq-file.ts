// Where a recording's samples lie and what they are: from a SigMF or WAV header, or else from the file's name.

import * as v from "valibot";

export const IQ_FORMATS = ["cf32", "cs16", "cs8", "cu8"] as const;
export type IqFormat = (typeof IQ_FORMATS)[number];

export interface IqLayout {
  /** In bytes. */
  readonly start: number;
  readonly end: number;
  /** Absent where the file does not say. */
  readonly format?: IqFormat;
  readonly sampleRate?: number;
}

export interface RandomAccessFile {
  readonly name: string;
  readonly size: number;
  read(start: number, end: number): Promise<Uint8Array>;
}

/** Its message is for the user. */
export class IqFileError extends Error {}

const EXTENSIONS: Partial<Record<string, IqFormat>> = {
  cf32: "cf32",
  fc32: "cf32",
  cfile: "cf32",
  cs16: "cs16",
  sc16: "cs16",
  ci16: "cs16",
  cs8: "cs8",
  ci8: "cs8",
  cu8: "cu8",
};
const SIGMF_TYPES: Partial<Record<string, IqFormat>> = {
  cf32_le: "cf32",
  ci16_le: "cs16",
  ci8: "cs8",
  ci8_le: "cs8",
  cu8: "cu8",
  cu8_le: "cu8",
};
/** By format tag and bits. */
const WAV_TYPES: Partial<Record<string, IqFormat>> = { "1 8": "cu8", "1 16": "cs16", "3 32": "cf32" };
const WAV_EXTENSIBLE = 0xfffe;
const TAR_BLOCK = 512;
const LONGEST_METADATA = 1 << 24;
const MOST_PARTS = 1000;

const Metadata = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ global: v.object({ "core:datatype": v.string(), "core:sample_rate": v.optional(v.number()) }) }),
);

const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).replace(/\0.*/s, "");

async function readMetadata(
  file: RandomAccessFile,
  start: number,
  end: number,
): Promise<Pick<IqLayout, "format" | "sampleRate">> {
  const parsed = v.safeParse(Metadata, textOf(await file.read(start, Math.min(end, start + LONGEST_METADATA))));
  if (!parsed.success) {
    const [issue] = parsed.issues;
    const field = v.getDotPath(issue);
    throw new IqFileError(
      field
        ? `In its SigMF metadata, ${field} is wrong. ${issue.message}.`
        : `Its SigMF metadata is not JSON in UTF-8. ${issue.message.slice(0, 160)}`,
    );
  }
  const { "core:datatype": type, "core:sample_rate": sampleRate } = parsed.output.global;
  const format = Object.hasOwn(SIGMF_TYPES, type) ? SIGMF_TYPES[type] : undefined;
  if (!format) throw new IqFileError(`Its samples are ${type}. These can be read: cf32_le, ci16_le, ci8 and cu8.`);
  return { format, sampleRate };
}

/** Only the headers are read, since the samples may be larger than memory. */
async function archiveLayout(file: RandomAccessFile): Promise<IqLayout> {
  const parts: { name: string; start: number; end: number }[] = [];
  for (let at = 0; at + TAR_BLOCK <= file.size && parts.length < MOST_PARTS;) {
    const header = await file.read(at, at + TAR_BLOCK);
    const size = parseInt(textOf(header.subarray(124, 136)), 8);
    if (!(size >= 0)) break;
    parts.push({
      name: textOf(header.subarray(0, 100)),
      start: at + TAR_BLOCK,
      end: Math.min(file.size, at + TAR_BLOCK + size),
    });
    at += TAR_BLOCK * (1 + Math.ceil(size / TAR_BLOCK));
  }
  // Some programs put each file's attributes into a part of nearly the same name.
  const [meta, data] = ["meta", "data"].map((kind) =>
    parts.find(({ name }) => name.endsWith(`.sigmf-${kind}`) && !/PaxHeader|(^|\/)\._/.test(name)),
  );
  if (!meta || !data)
    throw new IqFileError("It is not a SigMF archive: a tar file with a .sigmf-meta and a .sigmf-data in it.");
  return { start: data.start, end: data.end, ...(await readMetadata(file, meta.start, meta.end)) };
}

async function waveLayout(file: RandomAccessFile): Promise<IqLayout> {
  let facts: Pick<IqLayout, "format" | "sampleRate"> | undefined;
  for (let at = 12, parts = 0; at + 8 <= file.size && parts < MOST_PARTS; parts++) {
    const chunk = new Uint8Array(40);
    chunk.set(await file.read(at, Math.min(file.size, at + chunk.length)));
    const view = new DataView(chunk.buffer);
    const [name, size] = [textOf(chunk.subarray(0, 4)), view.getUint32(4, true)];
    // A recorder that was cut off, or that passed 4 GB, leaves no true size.
    if (name === "data" && facts)
      return { start: at + 8, end: size % 0xffffffff ? Math.min(file.size, at + 8 + size) : file.size, ...facts };
    if (name === "fmt ") {
      const tag = view.getUint16(view.getUint16(8, true) === WAV_EXTENSIBLE ? 32 : 8, true);
      const format = WAV_TYPES[`${tag} ${view.getUint16(22, true)}`];
      if (!format || view.getUint16(10, true) !== 2)
        throw new IqFileError("A WAV file of IQ has two channels of 8 or 16-bit integers or 32-bit floats.");
      facts = { format, sampleRate: view.getUint32(12, true) };
    }
    at += 8 + size + (size % 2);
  }
  throw new IqFileError("It is a WAV file with no samples in it.");
}

/** `metadata` is the .sigmf-meta file that goes with a .sigmf-data file. */
export async function layoutOf(file: RandomAccessFile, metadata?: RandomAccessFile): Promise<IqLayout> {
  const extension = file.name.toLowerCase().replace(/.*\./, "");
  const whole = { start: 0, end: file.size };
  if (metadata) return { ...whole, ...(await readMetadata(metadata, 0, metadata.size)) };
  if (extension === "sigmf") return archiveLayout(file);
  const magic = await file.read(0, Math.min(12, file.size));
  if (/^(RIFF|RF64)WAVE$/.test(textOf(magic.subarray(0, 4)) + textOf(magic.subarray(8)))) return waveLayout(file);
  return { ...whole, format: Object.hasOwn(EXTENSIONS, extension) ? EXTENSIONS[extension] : undefined };
}
