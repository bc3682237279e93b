import { type Remote, wrap } from "comlink";
import wasmUrl from "../../build/phy.wasm?url";
import type { Analyser } from "../../worklets/interface/analyser";
import { fetchPart } from "./fetch-part";

interface RunningAnalyser {
  readonly analyser: Remote<Analyser>;
  readonly memory: SharedArrayBuffer;
}

let running: Promise<RunningAnalyser> | undefined;

async function start(): Promise<RunningAnalyser> {
  const wasm = await (await fetchPart(wasmUrl)).arrayBuffer();
  const analyser = wrap<Analyser>(
    new Worker(new URL("../../worklets/analyser.ts", import.meta.url), { type: "module" }),
  );
  return { analyser, memory: await analyser.start(wasm) };
}

/** It is started by the first view that needs it. */
export function useAnalyser(): Promise<RunningAnalyser> {
  return (running ??= start());
}
