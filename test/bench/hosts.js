// The two places where our workloads run. Each gives `names`, and `time(name)` in µs of CPU per frame or call.

import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { pathToFileURL } from "node:url";
import { chromium } from "@playwright/test";

/** The whole process counts, with its compiler's and collector's threads. */
export async function nodeHost(bundle, wasm) {
  const { createWorkloads } = await import(pathToFileURL(bundle));
  const workloads = await createWorkloads(readFileSync(wasm));
  return {
    version: `Node ${process.versions.node}`,
    names: Object.keys(workloads),
    time(name) {
      const start = process.cpuUsage();
      const count = workloads[name]();
      const { user, system } = process.cpuUsage(start);
      return (user + system) / count;
    },
    close() {},
  };
}

const WORKER = `
  import { createWorkloads } from "/bundle.js";
  const ready = fetch("/phy.wasm").then((response) => response.arrayBuffer()).then(createWorkloads);
  onmessage = ({ data }) =>
    ready
      .then((workloads) => ({ result: data ? workloads[data]() : Object.keys(workloads) }))
      .catch((error) => ({ error: error.stack }))
      .then((answer) => postMessage(answer));`;

async function serve(files) {
  const server = createServer(({ url }, response) => {
    response.writeHead(url in files ? 200 : 404, {
      "Content-Type": url.endsWith(".js") ? "text/javascript" : "text/html",
      "Cross-Origin-Opener-Policy": "same-origin",
      "Cross-Origin-Embedder-Policy": "require-corp",
    });
    response.end(files[url]);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return server;
}

/** A page has no CPU clock, so this asks Linux: nanoseconds by thread. */
function threadTimes(pids) {
  const times = new Map();
  for (const task of pids.flatMap((pid) => readdirSync(`/proc/${pid}/task`).map((tid) => `/proc/${pid}/task/${tid}`))) {
    try {
      times.set(task, parseInt(readFileSync(`${task}/schedstat`, "utf8")));
    } catch (error) {
      if (!["ENOENT", "ESRCH"].includes(error.code)) throw error;
    }
  }
  return times;
}

/** Every thread of the renderers counts, but for the main one, which only passes on our question. */
export async function chromiumHost(bundle, wasm, executablePath) {
  const files = { "/": "", "/worker.js": WORKER, "/bundle.js": readFileSync(bundle), "/phy.wasm": readFileSync(wasm) };
  const server = await serve(files);
  const browser = await chromium.launch({ executablePath });
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  const worker = await page.evaluateHandle(() => new globalThis.Worker("/worker.js", { type: "module" }));
  const ask = (question) =>
    worker.evaluate(
      (worker, question) =>
        new Promise((resolve, reject) => {
          worker.onmessage = ({ data }) => (data.error ? reject(new Error(data.error)) : resolve(data.result));
          worker.onerror = () => reject(new Error("The worker did not start"));
          worker.postMessage(question);
        }),
      question,
    );
  const session = await browser.newBrowserCDPSession();
  return {
    version: `Chromium ${browser.version().split(".")[0]}`,
    names: await ask(""),
    async time(name) {
      const { processInfo } = await session.send("SystemInfo.getProcessInfo");
      const pids = processInfo.filter(({ type }) => type === "renderer").map(({ id }) => id);
      const before = threadTimes(pids);
      const count = await ask(name);
      const spent = [...threadTimes(pids)]
        .filter(([task]) => !pids.some((pid) => task.endsWith(`/task/${pid}`)))
        .reduce((sum, [task, time]) => sum + time - (before.get(task) ?? 0), 0);
      return spent / 1000 / count;
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}
