// The analyser's entry point.

import { expose } from "comlink";
import { AirAnalyser } from "./analysis/analyser";
import type { ByteSource } from "./offline/iq-formats";

/** Only workers have it. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** Each read of a file is a round trip to the browser, so it takes much more than a burst's worth. */
const PIECE_BYTES = 1 << 22;

function readBlob(blob: Blob, progress: (done: number) => void): ByteSource {
  let piece = { start: 0, bytes: new ArrayBuffer(0) };
  return {
    size: blob.size,
    read(start, end) {
      if (start < piece.start || end > piece.start + piece.bytes.byteLength) {
        piece = { start, bytes: new FileReaderSync().readAsArrayBuffer(blob.slice(start, end + PIECE_BYTES)) };
        progress(start / blob.size);
      }
      return piece.bytes.slice(start - piece.start, end - piece.start);
    },
  };
}

expose(new AirAnalyser(readBlob));
