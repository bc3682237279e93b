import { test as base, expect } from "@playwright/test";
import { serve } from "../support/processes";

export const test = base.extend({
  expectedError: [/(?!)/, { option: true }],
  expectedCrashes: [0, { option: true }],
  /** The page starts afresh after a crash, which a patient test would not notice. */
  crashes: [
    async ({ context, expectedCrashes }, use) => {
      const crashes = [];
      context.on("console", (message) => message.text().startsWith("The lab crashed") && crashes.push(message.text()));
      await use(crashes);
      expect(crashes).toHaveLength(expectedCrashes);
    },
    { auto: true },
  ],
  /** `openLab(...flags)` starts `webbts serve` and opens its page. An error or warning there fails the test, unless it is expected. */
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
