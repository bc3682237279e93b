/**
 * Waits until each phone has heard this many of the other's frames in a row. `counts` gives every phone's
 * intact, damaged and missed frames. A stall of the machine only starts the count again.
 */
export async function hearsFrameForFrame(expect, counts, frames) {
  const lost = ({ damaged, missed }) => damaged + missed;
  let start;
  await expect
    .poll(async () => {
      const now = await counts();
      if (!now.every(Boolean)) return 0;
      if (!start || now.some((phone, index) => lost(phone) !== lost(start[index]))) start = now;
      return Math.min(...now.map(({ intact }, index) => intact - start[index].intact));
    })
    .toBeGreaterThanOrEqual(frames);
}
