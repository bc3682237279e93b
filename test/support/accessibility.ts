import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";

const SCREENS = [
  [768, 1024],
  [1920, 1080],
  [1366, 768],
];

/** Holds time, so that what is judged is one picture. */
export async function expectUsable(page) {
  const time = page.getByRole("group", { name: "Time" });
  await time.getByRole("button", { name: "Pause" }).click();
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    const { violations } = await new AxeBuilder({ page })
      .options({ resultTypes: ["violations"] })
      .setLegacyMode()
      .analyze();
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(
      serious.map(({ id, nodes: [{ html, failureSummary }] }) => `${colorScheme} ${id} ${html} ${failureSummary}`),
    ).toEqual([]);
  }
  for (const [width, height] of SCREENS) {
    await page.setViewportSize({ width, height });
    const size = () =>
      page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]);
    await expect.poll(size).toEqual([width, width < 1200 ? expect.any(Number) : height]);
  }
  await time.getByRole("button", { name: "Run" }).click();
}
