import { cpSync } from "node:fs";
import { expect } from "@playwright/test";
import { Background, PAGE_URL, scratchFolder } from "../support/processes";
import { test } from "./fixtures";

const NOT_IN_A_CLONE = /^(\.git|node_modules|build|dist|test-results)$/;
const cleanUps = [];
test.afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

test("on a fresh clone, `npm start` shows two phones registered within 10 s of the page opening", async ({ page }) => {
  test.setTimeout(300_000);
  const clone = scratchFolder((remove) => cleanUps.push(remove))();
  cpSync(".", clone, { recursive: true, filter: (path) => !NOT_IN_A_CLONE.test(path) });
  // Without this checkout's tools on the path, so that a missing step shows.
  const PATH = process.env.PATH.split(":")
    .filter((folder) => !folder.includes("node_modules"))
    .join(":");
  const server = new Background("npm", ["start", "--", "--no-open", "--port", "0"], {
    cwd: clone,
    env: { ...process.env, PATH },
  });
  cleanUps.push(() => server.stop());

  await page.goto(await server.prints(PAGE_URL), { waitUntil: "commit" });
  await expect(page.getByRole("article").getByText("Registered", { exact: true })).toHaveCount(2, { timeout: 10_000 });
});
