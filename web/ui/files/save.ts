import { createTar } from "nanotar";
import { captureHeader } from "../../../gsm/capture/pcapng";
import { FRAME_MS, frameNumber } from "../../../gsm/tdma/time";
import { CaptureEncoder } from "../../trace/capture-encoder";
import type { Lab } from "../../lab";
import { VERSION } from "../../version";
import { useAnalyser } from "../analyser";
import { download } from "../download";

export function saveCapture({ trace, clock }: Lab): void {
  const encoder = new CaptureEncoder(Date.now() - clock.frame * FRAME_MS);
  download("webbts.pcapng", [captureHeader(), ...[...trace.since()].flatMap((event) => encoder.encode(event) ?? [])]);
}

/** As a SigMF archive. */
export async function saveSamples(lab: Lab, cell: number, uplink: boolean, lastFrame: number): Promise<void> {
  const carrier = lab.cells[cell].session?.equipment.carrier;
  const { firstFrame, sampleRate, iq } = await (
    await useAnalyser()
  ).analyser.samples(uplink ? "heard" : "sent", lastFrame);
  if (iq.length === 0) throw new Error("No samples have been kept yet. Let time run for a moment.");
  const metadata = {
    global: {
      "core:version": "1.2.0",
      "core:datatype": "cf32_le",
      "core:sample_rate": sampleRate,
      "core:recorder": `webbts ${VERSION}`,
      "core:description": `A GSM ${uplink ? "uplink" : "downlink"}, from the start of frame ${frameNumber(firstFrame)}`,
    },
    captures: [{ "core:sample_start": 0, "core:frequency": uplink ? carrier?.uplinkHz : carrier?.downlinkHz }],
    annotations: [],
  };
  const name = uplink ? "uplink" : "downlink";
  const files = [
    { name: `${name}/${name}.sigmf-meta`, data: JSON.stringify(metadata, undefined, 2) },
    { name: `${name}/${name}.sigmf-data`, data: new Uint8Array(iq.buffer, iq.byteOffset, iq.byteLength) },
  ];
  download(`${name}.sigmf`, [createTar(files)]);
}
