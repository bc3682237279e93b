import { expect } from "@playwright/test";
import { LESSONS } from "../../web/lessons/lessons";
import { expectUsable } from "../support/accessibility";
import { hurry, openView } from "../support/page";
import { test } from "./fixtures";

test("every lesson can be taken, one after another", async ({ page, openLab }) => {
  test.setTimeout(240_000);
  await openLab();
  await openView(page, "Lessons");
  const bar = page.getByRole("complementary", { name: "Lesson" });
  for (const { title, steps } of LESSONS.values()) {
    await page.getByRole("button", { name: `Start: ${title}` }).click();
    await expect(bar).toContainText(title);
    await hurry(page);
    for (const step of steps) {
      await expect(bar).toContainText(step.text);
      if (step.action) await bar.getByRole("button", { name: step.action[0] }).press("Enter");
      await expect(bar.locator("[data-finding]")).toHaveText(/^✓ (?!.*(undefined|NaN)).*\d/);
      if (title === "Handover" && step === steps[0]) await expectUsable(page);
      await bar.getByRole("button", { name: step === steps.at(-1) ? "Finish" : "Next" }).press("Enter");
    }
    await expect(bar).toHaveCount(0);
  }
  await expectUsable(page);
});
