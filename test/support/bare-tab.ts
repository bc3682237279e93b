// A tab that is driven by Chromium's own protocol. Playwright keeps its pages visible and awake whatever they are told.

import { once } from "node:events";
import { WebSocket } from "ws";
import { chromiumPath } from "../../scripts/chromium.js";
import { Background, scratchFolder } from "./processes";

export async function openBareTab(url) {
  let removeProfile;
  const profile = scratchFolder((cleanUp) => (removeProfile = cleanUp))();
  const browser = new Background(chromiumPath(), [
    "--headless",
    "--disable-background-networking",
    "--disable-component-update",
    "--no-first-run",
    "--remote-debugging-port=0",
    `--user-data-dir=${profile}`,
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    "about:blank",
  ]);
  const socket = new WebSocket(await browser.prints(/ws:\S+(?=\n)/));
  await once(socket, "open");

  const waiting = [];
  socket.on("message", (text) => {
    const { id, result, error } = JSON.parse(text);
    waiting[id]?.(error ? Promise.reject(new Error(error.message)) : result);
  });
  const call = (method, params, sessionId?) =>
    new Promise((resolve) => socket.send(JSON.stringify({ id: waiting.push(resolve) - 1, method, params, sessionId })));
  const { targetId } = await call("Target.createTarget", { url });
  const { sessionId } = await call("Target.attachToTarget", { targetId, flatten: true });

  return {
    browser,
    /** Runs a function in the page. One that throws gives nothing. */
    evaluate: async (work) =>
      (await call("Runtime.evaluate", { expression: `(${work})()`, returnByValue: true }, sessionId)).result.value,
    hide: () => call("Target.createTarget", { url: "about:blank" }),
    show: () => call("Page.bringToFront", {}, sessionId),
    setState: (state) => call("Page.setWebLifecycleState", { state }, sessionId),
    async close() {
      socket.terminate();
      await browser.stop();
      removeProfile();
    },
  };
}
