import { test as base, expect } from "@playwright/test";
import { serve } from "../support/processes";

/** `openLab(...flags)` starts `webbts serve` and opens its page. An error that the page throws fails the test, and so does one that it logs, if it is to be `quiet`. */
export const test = base.extend({
  quiet: [true, { option: true }],
  openLab: async ({ page, quiet }, use) => {
    const servers = [];
    const errors = [];
    page.on("pageerror", (error) => errors.push(error));
    page.on(
      "console",
      (message) => quiet && ["error", "warning"].includes(message.type()) && errors.push(message.text()),
    );
    await use(async (...flags) => {
      servers.push(await serve(...flags));
      await page.goto(servers.at(-1).url);
      return servers.at(-1);
    });
    await Promise.all(servers.map((server) => server.stop()));
    expect(errors).toEqual([]);
  },
});
