import { test as base, expect } from "@playwright/test";
import { serve } from "../support/processes";

/** `openLab(...flags)` starts `webbts serve` and opens its page. An error that the page throws fails the test. */
export const test = base.extend({
  openLab: async ({ page }, use) => {
    const servers = [];
    const errors = [];
    page.on("pageerror", (error) => errors.push(error));
    await use(async (...flags) => {
      servers.push(await serve(...flags));
      await page.goto(servers.at(-1).url);
      return servers.at(-1);
    });
    await Promise.all(servers.map((server) => server.stop()));
    expect(errors).toEqual([]);
  },
});
