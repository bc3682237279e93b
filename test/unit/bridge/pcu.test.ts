import { once } from "node:events";
import { existsSync, statSync, writeFileSync } from "node:fs";
import { SeqpacketServer, SeqpacketSocket } from "node-unix-socket";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { openPcu } from "../../../bridge/commands/pcu-flags";
import { PcuSocket } from "../../../bridge/links/pcu-socket";
import { PcuRelay } from "../../../bridge/server/pcu-relay";
import { startBridge } from "../../../bridge/server/server";
import { Pcu } from "../../../gsm/gprs/pcu";
import { scratchFolder } from "../../support/processes";

const GREETING = Buffer.from(Pcu.encode({ type: "textIndication", kind: "release", text: "1.1.0" }));
const REQUEST = Buffer.from(
  Pcu.encode({ type: "readyToSend", sapi: "pdtch", fn: 0, arfcn: 1, trx: 0, tn: 7, blockNumber: 0 }),
);
const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 5 });

function connectPcu(path) {
  const pcu = Object.assign(new SeqpacketSocket(), { inbox: [] });
  onTestFinished(() => pcu.destroy());
  pcu.ended = new Promise((resolve) => pcu.on("end", resolve).on("error", resolve));
  pcu.on("data", (primitive) => pcu.inbox.push(primitive)).connect(path, () => pcu.write(GREETING));
  return pcu;
}

async function bridgeWithSocket() {
  const path = scratchFolder(onTestFinished)("pcu");
  const socket = await PcuSocket.open(path);
  const bridge = await startBridge({ port: 0, siteFolder: "dist/site", settings: {}, pcu: new PcuRelay(socket) });
  onTestFinished(() => bridge.close().then(() => socket.close()));
  const { origin, host, hash } = new URL(bridge.url);
  const openPage = async (token = hash.replace("#token=", "")) => {
    const page = Object.assign(new WebSocket(`ws://${host}/pcu`, ["webbts.v1", `token.${token}`], { origin }), {
      inbox: [],
    });
    page.on("message", (data, isBinary) => page.inbox.push(isBinary ? data : String(data)));
    page.reason = new Promise((resolve) => page.on("close", (_, reason) => resolve(String(reason))));
    await once(page, "open");
    return page;
  };
  return { path, socket, openPage };
}

test("a PCU that came before the page is introduced to it, and may go and come again", async () => {
  const { path, socket, openPage } = await bridgeWithSocket();
  const first = connectPcu(path);
  await eventually(() => expect(socket.greeting).toBeDefined());
  const page = await openPage();
  for (let i = 0; i < 3; i++) page.send(REQUEST);
  await eventually(() => expect(first.inbox).toEqual([REQUEST, REQUEST, REQUEST]));
  await connectPcu(path).ended;

  first.destroy();
  await eventually(() => expect(page.inbox).toEqual([GREETING, "gone"]));
  const second = connectPcu(path);
  await eventually(() => expect(page.inbox).toEqual([GREETING, "gone", GREETING]));
  page.close();
  await second.ended;
});

test("the route needs the token, takes only a BTS's primitives, and serves one page after another", async () => {
  const { path, openPage } = await bridgeWithSocket();
  await expect(openPage("wrong")).rejects.toThrow("403");
  const page = await openPage();
  const next = await openPage();
  const pcu = connectPcu(path);
  await eventually(() => expect(page.inbox).toEqual([GREETING]));
  next.send(REQUEST);
  next.ping();
  await once(next, "pong");
  page.send(GREETING);
  expect(await page.reason).toMatch(/malformed primitive/);
  await pcu.ended;
  expect([pcu.inbox, next.inbox]).toEqual([[], []]);
  connectPcu(path);
  await eventually(() => expect(next.inbox).toEqual([GREETING]));
});

test("a stale socket is replaced, and nothing else is", async () => {
  const file = scratchFolder(onTestFinished);
  const stale = new SeqpacketServer();
  stale.listen(file("pcu"));
  stale.close();
  const socket = await PcuSocket.open(file("pcu"));
  expect(statSync(file("pcu")).mode & 0o777).toBe(0o600);
  await expect(PcuSocket.open(file("pcu"))).rejects.toThrow("another program is using it");
  socket.close();
  expect(existsSync(file("pcu"))).toBe(false);

  writeFileSync(file("notes"), "");
  await expect(PcuSocket.open(file("notes"))).rejects.toThrow("is not a socket");
  await expect(PcuSocket.open(file("none/pcu"))).rejects.toThrow("cannot listen for a PCU");
  await expect(PcuSocket.open(file("x".repeat(120)))).rejects.toThrow("1 to 107 bytes");
});

test("the flags name what they lack", async () => {
  await expect(openPcu({ pcuSocket: "pcu" })).rejects.toThrow("--pcu-socket needs --bsc");
  await expect(openPcu({ ping: "192.0.2.1" })).rejects.toThrow("--ping needs --pcu-socket");
});
