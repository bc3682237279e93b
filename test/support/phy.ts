import { readFileSync } from "node:fs";
import { Phy } from "../../worklets/phy/phy";

/** The build with assertions. The command's and the page's tests run the one that ships. */
export function loadPhy() {
  return Phy.load(readFileSync("build/phy.checked.wasm"));
}

export function bitsOf(text) {
  return Uint8Array.from(text, Number);
}

export function hardBits(soft) {
  return Array.from(soft, (value) => (value < 0 ? 1 : 0)).join("");
}

export function randomBits(random, count) {
  return Uint8Array.from({ length: count }, () => random.below(2));
}

export function uniform(random) {
  return (random.uint32() + 0.5) / 2 ** 32;
}

export function gaussian(random) {
  return Math.sqrt(-2 * Math.log(uniform(random))) * Math.cos(2 * Math.PI * uniform(random));
}
