import { test as base, expect } from "@playwright/test";
import { serve } from "../support/processes";

/** `openLab(...flags)` starts `webbts serve` and opens its page. An error or warning there fails the test, unless it is expected. */
export const test = base.extend({
  expectedError: [/(?!)/, { option: true }],
  openLab: async ({ page, expectedError }, use) => {
    const servers = [];
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.stack ?? error.message));
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && errors.push(message.text()));
    await use(async (...flags) => {
      servers.push(await serve(...flags));
      await page.goto(servers.at(-1).url);
      return servers.at(-1);
    });
    await page.close();
    await Promise.all(servers.map((server) => server.stop()));
    expect(errors.filter((error) => !expectedError.test(error))).toEqual([]);
  },
});
