import { once } from "node:events";
import { get } from "node:http";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { Allowance, BURST_SECONDS } from "../../../bridge/server/rate-limit";
import { MAX_WEBSOCKETS, NEW_WEBSOCKETS_PER_SECOND, startBridge } from "../../../bridge/server/server";
import { TcpLink } from "../../../bridge/links/tcp-link";
import { encodeIpaFrame, OML_STREAM } from "../../../gsm/ipa";
import { trxObject } from "../../../gsm/oml/objects";
import { Oml } from "../../../gsm/oml/oml";
import { PEER_NOT_READING } from "../../../web/abis/link";
import { closedPort, listen } from "../../support/tcp";

const eventually = (check) => vi.waitFor(check, { timeout: 30_000 });

async function setUp(bscPort?) {
  const bsc = await listen();
  const link = bscPort === null ? undefined : new TcpLink({ host: "127.0.0.1", port: bscPort ?? bsc.port });
  const bridge = await startBridge({ port: 0, siteFolder: "dist/site", settings: { phones: 3 }, bsc: link });
  onTestFinished(() => Promise.all([bridge.close(), bsc.close()]));
  const { origin, port, hash } = new URL(bridge.url);

  const request = async (path, headers = {}) =>
    (await once(get({ host: "127.0.0.1", port, path, headers }), "response"))[0].resume();
  /** Gives the open WebSocket, or the HTTP status that refused it. */
  const open = (route, { token = hash.slice("#token=".length), ...options } = {}) =>
    new Promise((resolve) => {
      const socket = new WebSocket(
        `ws://127.0.0.1:${port}${route}`,
        ["webbts.v1", ...(token ? [`token.${token}`] : [])],
        { origin, ...options },
      );
      socket.on("open", () => resolve(socket)).on("unexpected-response", (_, response) => resolve(response.statusCode));
    });
  return { bsc, origin, port, request, open };
}

test("the page and its settings come with the headers that shared memory needs", async () => {
  const { origin, bsc, request } = await setUp();
  for (const path of ["/", "/missing"]) {
    expect((await request(path)).headers).toMatchObject({
      "cross-origin-opener-policy": "same-origin",
      "cross-origin-embedder-policy": "require-corp",
    });
  }
  expect(await (await fetch(`${origin}/lab.json`)).json()).toEqual({ phones: 3, bsc: `127.0.0.1:${bsc.port}` });
});

test("nothing outside the site is served, and nothing under another Host", async () => {
  const { request, port } = await setUp();
  for (const path of ["/../webbts.js", "/%2e%2e/webbts.js", "/assets/../../phy.wasm", "/%"])
    expect((await request(path)).statusCode).toBe(404);
  const statusFor = async (host) => (await request("/", { host })).statusCode;
  expect(await Promise.all([`localhost:${port}`, `rebound.example:${port}`, "127.0.0.1"].map(statusFor))).toEqual([
    200, 403, 403,
  ]);
});

test.each([
  ["a wrong token", { token: "guess" }],
  ["no token", { token: "" }],
  ["another Origin", { origin: "http://other.example" }],
  ["an Origin on another port", { origin: "http://127.0.0.1:1" }],
  ["a null Origin", { origin: "null" }],
  ["no Origin", { origin: undefined }],
  ["another Host", { headers: { host: "rebound.example" } }],
])("a WebSocket with %s is refused, and the BSC sees nothing", async (_, options) => {
  const { open, bsc } = await setUp();
  expect(await open("/abis/oml", options)).toBe(403);
  expect(bsc.sockets).toEqual([]);
});

test("without a BSC nothing is relayed", async () => {
  expect(await (await setUp(null)).open("/abis/oml")).toBe(403);
});

test("bytes pass both ways, and TCP closes when the page goes", async () => {
  const { open, bsc } = await setUp();
  const page = await open("/abis/oml");
  page.send(Uint8Array.of(1, 2, 3));
  const tcp = await eventually(() => bsc.sockets[0].setNoDelay());
  expect([...(await once(tcp, "data"))[0]]).toEqual([1, 2, 3]);

  const received = [];
  page.on("message", (data, isBinary) => isBinary && received.push(...data));
  tcp.write(Uint8Array.of(4, 5));
  await eventually(() => expect(received).toEqual([4, 5]));
  page.terminate();
  await once(tcp, "close");
});

test("RSL goes only to a port that the BSC named, and only while that OML connection lasts", async () => {
  const { open, bsc } = await setUp();
  const rsl = await listen();
  onTestFinished(() => rsl.close());
  const route = `/abis/rsl/${rsl.port}`;
  const rslConnect = encodeIpaFrame({
    stream: OML_STREAM,
    payload: Oml.encode({ type: "rslConnect", object: trxObject("basebandTransceiver", 0, 0), port: rsl.port }),
  });

  const page = await open("/abis/oml");
  page.send(rslConnect);
  const tcp = await eventually(() => bsc.sockets[0].setNoDelay());
  await once(tcp, "data");
  expect(await open(route)).toBe(403);

  const relayed = new Promise((resolve) => page.on("message", (_, isBinary) => isBinary && resolve()));
  tcp.write(rslConnect);
  await relayed;
  expect(await open(route)).toBeInstanceOf(WebSocket);
  await eventually(() => expect(rsl.sockets).toHaveLength(1));

  page.close();
  await once(tcp, "close");
  expect(await open(route)).toBe(403);
});

test("the close reason says why the BSC could not be reached", async () => {
  const { open } = await setUp(await closedPort());
  expect((await once(await open("/abis/oml"), "close")).map(String)).toEqual(["4000", "ECONNREFUSED"]);
});

test("sizes and connections are limited", async () => {
  const { open } = await setUp();
  const pages = await Promise.all(Array.from({ length: MAX_WEBSOCKETS }, () => open("/abis/oml")));
  expect(await open("/abis/oml")).toBe(503);
  pages[0].send(new Uint8Array(70_000));
  expect((await once(pages[0], "close"))[0]).toBe(1009);
});

/** The bridge's allowances then get nothing back, however slow the machine is. */
function stopTime() {
  const clock = vi.spyOn(performance, "now").mockReturnValue(1);
  onTestFinished(() => clock.mockRestore());
  return clock;
}

test("an allowance comes back at its rate, and no more than a burst of it is saved up", () => {
  const clock = stopTime();
  const allowance = new Allowance(5);
  const takeAll = () => Array.from({ length: 1000 }, () => allowance.take()).filter(Boolean).length;
  const taken = [1, 2001, 2001, 1e6].map((now) => (clock.mockReturnValue(now), takeAll()));
  expect(taken).toEqual([5 * BURST_SECONDS, 10, 0, 5 * BURST_SECONDS]);
});

test("a page that opens connections too fast is refused until it has waited, and strangers use none of its share", async () => {
  const clock = stopTime();
  const { open } = await setUp();
  for (let count = 0; count < BURST_SECONDS * NEW_WEBSOCKETS_PER_SECOND; count++) {
    expect(await open("/abis/oml", { token: "guess" })).toBe(403);
    const page = await open("/abis/oml");
    page.close();
    await once(page, "close");
  }
  expect(await open("/abis/oml")).toBe(429);
  clock.mockReturnValue(101);
  expect(await open("/abis/oml")).toBeInstanceOf(WebSocket);
});

test("a page that floods the BSC is cut off and told why, and what it sends after that is not relayed", async () => {
  stopTime();
  const { open, bsc } = await setUp();
  const page = await open("/abis/oml");
  const tcp = await eventually(() => bsc.sockets[0].setNoDelay());
  let relayed = 0;
  tcp.on("data", ({ length }) => (relayed += length));
  const closed = Promise.all([once(page, "close"), once(tcp, "close")]);
  const message = new Uint8Array(50_000);
  for (let sent = 0; sent < 20e6; sent += message.length) {
    page.send(message);
    // Or the bridge would give the BSC up as one that does not read.
    while (relayed <= sent) await once(tcp, "data");
  }
  for (let count = 0; count < 100; count++) page.send(Uint8Array.of(0));
  expect(String((await closed)[0][1])).toBe("The bridge refused more than 2000 kB a second.");
  expect(relayed).toBeLessThanOrEqual(20e6 + 1);
});

test("any bytes, however they are cut, pass both ways unchanged", async () => {
  const { open, bsc } = await setUp();
  const page = await open("/abis/oml");
  const echoed = [];
  page.on("message", (data, isBinary) => isBinary && echoed.push(...data));
  const tcp = await eventually(() => bsc.sockets[0].setNoDelay());
  tcp.pipe(tcp);
  // Short lengths and OML's stream, so that the bridge's own reader finds frames in them.
  const piece = fc.oneof(fc.uint8Array({ maxLength: 8 }), fc.constantFrom([0, 4, OML_STREAM], [0x10, 0x80, 0]));
  const pieces = fc.sample(piece, { seed: 1, numRuns: 2000 }).map((bytes) => Uint8Array.from(bytes));
  for (const bytes of pieces) page.send(bytes);
  await eventually(() => expect(echoed).toEqual(pieces.flatMap((bytes) => [...bytes])));
});

test("a BSC that stops reading is given up, with that as the reason, and can be reached again", async () => {
  const { open, bsc } = await setUp();
  const page = await open("/abis/oml");
  await eventually(() => bsc.sockets[0].pause());
  const closed = once(page, "close");
  while (page.readyState === WebSocket.OPEN)
    await new Promise((sent) => page.send(new Uint8Array(60_000), () => setImmediate(sent)));
  expect(String((await closed)[1])).toBe(PEER_NOT_READING);
  await open("/abis/oml");
  await eventually(() => expect(bsc.sockets).toHaveLength(2));
});
