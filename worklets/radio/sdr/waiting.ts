import type { OpenContext } from "./device";

export type Pause = OpenContext["pause"];

/** Returns whether it came true in time. Pauses are counted, so a host that stalls does not use the time up. */
export async function becomes(
  isSo: () => boolean | Promise<boolean>,
  longestMs: number,
  pause: Pause,
  pollMs = 2,
): Promise<boolean> {
  for (let waited = 0; waited < longestMs; waited += pollMs) {
    if (await isSo()) return true;
    await pause(pollMs);
  }
  return isSo();
}
