import type { OpenContext } from "../device";

export type Pause = OpenContext["pause"];

const POLL_MS = 2;

/** Returns whether it came true in time. Pauses are counted, so a host that stalls does not use the time up. */
export async function becomes(isSo: () => Promise<boolean>, longestMs: number, pause: Pause): Promise<boolean> {
  for (let waited = 0; waited < longestMs; waited += POLL_MS) {
    if (await isSo()) return true;
    await pause(POLL_MS);
  }
  return isSo();
}
