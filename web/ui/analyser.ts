import { type Remote, wrap } from "comlink";
import wasmUrl from "../../build/phy.wasm?url";
import type { Analyser } from "../../worklets/interface/analyser";

interface RunningAnalyser {
  readonly analyser: Remote<Analyser>;
  readonly memory: SharedArrayBuffer;
}

let running: Promise<RunningAnalyser> | undefined;

async function start(): Promise<RunningAnalyser> {
  const analyser = wrap<Analyser>(
    new Worker(new URL("../../worklets/analyser.ts", import.meta.url), { type: "module" }),
  );
  return { analyser, memory: await analyser.start(await (await fetch(wasmUrl)).arrayBuffer()) };
}

/** It is started by the first view that needs it. */
export function useAnalyser(): Promise<RunningAnalyser> {
  return (running ??= start());
}
