import { FRAME_MS } from "../gsm/tdma/time";

/** After a longer stall the virtual air goes on from where it was, and does not race to catch up. */
const MAX_LAG_MS = 250;
/** Messages and sockets get their turn after this many frames, however late it is. */
const FRAMES_PER_TURN = 4;

function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/**
 * The clock of the virtual air: calls `step` once per frame of real time until it returns false.
 * The deadlines are absolute, so that a timer's errors do not add up.
 */
export async function runInRealTime(step: () => boolean, onLag: () => void): Promise<void> {
  let deadline = performance.now();
  for (;;) {
    if (performance.now() - deadline > MAX_LAG_MS) {
      deadline = performance.now();
      onLag();
    }
    for (let frames = 0; frames < FRAMES_PER_TURN && deadline <= performance.now(); frames++) {
      if (!step()) return;
      deadline += FRAME_MS;
    }
    await sleep(Math.max(0, deadline - performance.now()));
  }
}
