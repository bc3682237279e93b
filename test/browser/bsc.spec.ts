import { expect } from "@playwright/test";
import { closedPort, listen, rejectUnitId } from "../support/tcp";
import { test } from "./fixtures";

// The browser itself logs each WebSocket that is refused.
test.use({ expectedError: /WebSocket connection/ });

test("an unreachable BSC is named with the fix, and so is a rejected unit id when it answers", async ({
  page,
  openLab,
}) => {
  const port = await closedPort();
  await openLab("--bsc", `127.0.0.1:${port}`);
  await expect(page.getByRole("alert")).toContainText(/is unreachable: the connection was refused\.\s+Start osmo-bsc/);
  const bsc = await listen(rejectUnitId, port);
  await expect(page.getByRole("alert")).toContainText(/rejected unit id 6969\/0\.\s+Add ipa unit-id 6969 0/);
  await expect(page.getByRole("group", { name: "Time" })).toContainText("A real BSC's timers would go on");
  await expect.poll(() => bsc.sockets.length).toBeGreaterThan(1);
  await bsc.close();
});

test("a missing or wrong token is explained", async ({ page, openLab }) => {
  const { url } = await openLab("--bsc", `127.0.0.1:${await closedPort()}`);
  await page.goto(`${url}x`);
  await expect(page.getByRole("alert")).toContainText("does not accept this page's token");
  await page.goto(url.split("#")[0]);
  await expect(page.getByRole("alert")).toContainText("lacks the bridge's token");
});
