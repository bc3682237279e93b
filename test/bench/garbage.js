// Run as `node --expose-gc --max-semi-space-size=256 --min-semi-space-size=256 garbage.js BUNDLE WASM`, so that nothing
// is collected while it looks. Prints how much a loaded carrier allocates.

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { getHeapStatistics } from "node:v8";

const WARM_UP_PLAYS = 100;
const [bundle, wasm] = process.argv.slice(2);
const { LoadedCell, Phy } = await import(pathToFileURL(bundle));
const phy = await Phy.load(readFileSync(wasm));
const cell = new LoadedCell(phy, 1);
const memory = phy.kernels.memory.buffer;

const used = new Float64Array(1000);
let count = 0;
// The statistics are kept so that they always cost the same: V8 leaves them unallocated in some callers if it can.
let statistics;
function note() {
  statistics = getHeapStatistics();
  used[count++] = statistics.used_heap_size;
}
const steps = () => used.slice(1, count).map((value, index) => value - used[index]);
const median = (values) => values.sort()[values.length >> 1];

function warmUp() {
  for (let play = 0; play < WARM_UP_PLAYS; play++) {
    count = 0;
    cell.run(note);
  }
}

warmUp();
globalThis.gc();
// A forced collection throws optimised code away, and code that is not optimised allocates its numbers.
warmUp();
for (count = 0; count < used.length;) note();
const ownCost = median(steps());
count = 0;
cell.run(note);
const bytes = steps().map((step) => step - ownCost);

console.log(
  JSON.stringify({
    medianBytesPerFrame: median(bytes),
    meanBytesPerFrame: Math.round(bytes.reduce((sum, value) => sum + value) / bytes.length),
    wasmMemoryGrew: phy.kernels.memory.buffer !== memory,
  }),
);
