import { proxy } from "comlink";
import { isCapture } from "../../../gsm/capture/capture-reader";
import { BCCH, CCCH } from "../../../gsm/channel";
import type { IqFileFacts } from "../../../worklets/interface/analyser";
import { type IqFormat, layoutOf, type RandomAccessFile } from "../../../worklets/interface/iq-file";
import { CaptureImport } from "../../trace/capture-import";
import { FrameClock } from "../../clock";
import { Trace } from "../../trace/trace";
import { useAnalyser } from "../analyser";
import type { OpenedFile } from "../watch.svelte";

const PIECE_BYTES = 1 << 18;

/** What is taken for a recording that does not say. */
export interface Assumptions {
  readonly format: IqFormat;
  readonly sampleRate: number;
}

type Progress = (done: number) => void;

function randomAccess(file: File): RandomAccessFile {
  return {
    name: file.name,
    size: file.size,
    read: async (start, end) => new Uint8Array(await file.slice(start, end).arrayBuffer()),
  };
}

async function openCapture(file: RandomAccessFile, progress: Progress): Promise<OpenedFile> {
  const capture = new CaptureImport();
  for (let at = 0; at < file.size; at += PIECE_BYTES) {
    capture.push(await file.read(at, at + PIECE_BYTES));
    progress(at / file.size);
  }
  return { name: file.name, trace: capture.finish() };
}

async function openRecording(name: string, facts: IqFileFacts, progress: Progress): Promise<OpenedFile> {
  const recording = await (await useAnalyser()).analyser.openRecording(facts, proxy(progress));
  const clock = new FrameClock(0);
  const trace = new Trace(clock);
  for (const { channel, frame, bytes } of recording.blocks) {
    clock.frame = frame - recording.blocks[0].frame;
    const block = {
      cell: 0,
      frame,
      channel: channel === "bcch" ? BCCH : CCCH,
      logical: channel,
      uplink: false,
      level: 0,
      bytes,
    };
    trace.publish({ kind: "air", block });
  }
  return { name, trace, recording };
}

/** One capture or recording, or the two files of a SigMF recording. */
export async function openFiles(files: readonly File[], assumed: Assumptions, progress: Progress): Promise<OpenedFile> {
  const metadata = files.find(({ name }) => /\.sigmf-meta$/i.test(name));
  const others = files.filter((file) => file !== metadata);
  if (others.length !== 1) throw new Error("Open one file at a time, or a .sigmf-meta together with its .sigmf-data.");
  const file = randomAccess(others[0]);
  if (file.size === 0) throw new Error("It is empty.");
  if (isCapture(await file.read(0, 4))) return openCapture(file, progress);
  if (/\.(pcap|pcapng|cap)(\.gz)?$/i.test(file.name))
    throw new Error("It is neither pcap nor pcapng. If it is compressed, unpack it first.");
  const {
    start,
    end,
    format = assumed.format,
    sampleRate = assumed.sampleRate,
  } = await layoutOf(file, metadata && randomAccess(metadata));
  return openRecording(file.name, { samples: others[0].slice(start, end), format, sampleRate }, progress);
}
