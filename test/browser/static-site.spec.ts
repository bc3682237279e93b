import { expect } from "@playwright/test";
import { registered } from "../support/page";
import { staticHost } from "../support/static-host";
import { test } from "./fixtures";

const cacheNames = (page) => page.evaluate(() => caches.keys());

async function forgetHttpCache(page) {
  await (await page.context().newCDPSession(page)).send("Network.clearBrowserCache");
}

/** Changes the page's title and the build's hash, as a new build would. */
function publish({ files }, name) {
  const edit = (file, from, to) => files.set(file, Buffer.from(String(files.get(file)).replace(from, to)));
  edit("index.html", /<title>.*</, `<meta name="build" content="${name}"><title>webbts<`);
  edit("service-worker.js", /"hash":"\w+"/, `"hash":"${name}"`);
}

test("the site runs from a plain host under a sub-path, in under 500 kB, and then offline", async ({ page }) => {
  const host = await staticHost("/some/folder/");
  const complaints = [];
  let loads = 0;
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error));
  page.on("request", (request) => (loads += Number(request.isNavigationRequest())));
  await page.goto(host.url, { waitUntil: "commit" });
  await expect(registered(page)).toHaveCount(2);
  expect(loads).toBe(2);
  expect(host.sentBytes).toBeLessThan(500_000);

  await host.close();
  await forgetHttpCache(page);
  await page.goto(`${host.url}?again`);
  await expect(registered(page)).toHaveCount(2);
  expect(loads).toBe(3);
  const parts = [...host.files].filter(([name]) => name !== "service-worker.js");
  const lengths = await page.evaluate(
    (names) => Promise.all(names.map(async (name) => (await (await fetch(name)).arrayBuffer()).byteLength)),
    parts.map(([name]) => name),
  );
  expect(lengths).toEqual(parts.map(([, content]) => content.length));
  expect(complaints).toEqual([]);
});

test("a new build replaces the old one, also offline, and only the one before stays", async ({ page }) => {
  const host = await staticHost();
  const build = page.locator('meta[name="build"]');
  host.files.set("lab.json", Buffer.from('{ "phones": 1 }'));
  await page.goto(`${host.url}icon.svg`);
  await page.evaluate((name) => caches.open(name), `${host.url} oldest`);
  await page.goto(host.url, { waitUntil: "commit" });
  await expect(page.getByRole("article")).toBeVisible();
  const [, first] = await cacheNames(page);

  publish(host, "second");
  await page.reload();
  await expect(build).toHaveAttribute("content", "second");
  await expect.poll(() => cacheNames(page), { intervals: [100] }).toEqual([first, `${host.url} second`]);
  await host.close();
  await forgetHttpCache(page);
  await page.reload();
  await expect(build).toHaveAttribute("content", "second");
});

test("a bridge that takes over a static host's port is obeyed, and the service worker goes", async ({
  page,
  openLab,
}) => {
  const host = await staticHost();
  await page.goto(host.url, { waitUntil: "commit" });
  await expect(page.getByRole("article")).toHaveCount(2);
  await page.goto("about:blank");
  await host.close();

  await openLab("--port", String(host.port), "--phones", "3");
  await expect(page.getByRole("article")).toHaveCount(3);
  await expect.poll(() => page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length)).toBe(0);
  await expect.poll(() => cacheNames(page)).toEqual([]);
  await page.reload();
  await expect(page.getByText("On the virtual air")).toBeVisible();
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a host that lacks one of the files gets a message, and no endless reload", async ({ page }) => {
  const host = await staticHost();
  host.files.delete("icon.svg");
  await page.goto(host.url);
  await expect(page.getByRole("alert")).toContainText("the site's files could not all be fetched");
  await host.close();
});
