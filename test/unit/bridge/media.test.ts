import { createSocket } from "node:dgram";
import { on, once } from "node:events";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { startBridge } from "../../../bridge/server/server";
import { UdpNetwork } from "../../../bridge/links/udp-network";

const [BSC, GATEWAY, STRANGER] = ["127.0.0.1", "127.0.0.2", "127.0.0.3"];

async function udpPeer(ip) {
  const socket = createSocket("udp4").bind(0, ip);
  const received = [];
  socket.on("message", (packet) => received.push([...packet]));
  onTestFinished(() => void socket.close());
  await once(socket, "listening");
  return { socket, received, address: { ip, port: socket.address().port } };
}

async function openPort(route = { localIp: BSC, remoteIp: BSC }) {
  const media = new UdpNetwork({ route }, [GATEWAY]);
  const bridge = await startBridge({ port: 0, siteFolder: "dist/site", settings: {}, media });
  onTestFinished(() => bridge.close());
  const { origin, host, hash } = new URL(bridge.url);
  const page = new WebSocket(`ws://${host}/rtp`, ["webbts.v1", hash.replace("#token=", "token.")], { origin });
  const messages = on(page, "message");
  const next = async () => (await messages.next()).value[0];
  const connect = async (peer) => (page.send(JSON.stringify(peer)), String(await next()));
  return { page, next, connect };
}

const receives = (peer, packets) => vi.waitFor(() => expect(peer.received).toEqual(packets), { timeout: 30_000 });

test.each([BSC, GATEWAY])("packets pass both ways with %s, from an even port", async (ip) => {
  const [{ page, next, connect }, peer] = await Promise.all([openPort(), udpPeer(ip)]);
  const local = JSON.parse(await next());
  expect([local.ip, local.port % 2, await connect(peer.address)]).toEqual([BSC, 0, "allowed"]);
  page.send(Uint8Array.of(1, 2));
  await receives(peer, [[1, 2]]);
  peer.socket.send(Uint8Array.of(3), local.port, local.ip);
  expect([...(await next())]).toEqual([3]);
});

test("any other host is neither sent to nor heard, and the earlier peer stays", async () => {
  const [{ page, next, connect }, gateway, stranger] = await Promise.all([
    openPort(),
    udpPeer(GATEWAY),
    udpPeer(STRANGER),
  ]);
  const local = JSON.parse(await next());
  await connect(gateway.address);
  for (const peer of [stranger.address, { ip: "localhost", port: 1 }, { ip: BSC, port: 0 }, "text"])
    expect(await connect(peer)).toBe("refused");
  page.send(new Uint8Array(2000));
  page.send(Uint8Array.of(1));
  await receives(gateway, [[1]]);

  await new Promise((sent) => stranger.socket.send(Uint8Array.of(2), local.port, local.ip, sent));
  gateway.socket.send(Uint8Array.of(3), local.port, local.ip);
  expect([[...(await next())], stranger.received]).toEqual([[3], []]);
});

test("there is no port before the BSC has been reached", async () => {
  const { page } = await openPort(null);
  expect((await once(page, "close"))[0]).toBe(4000);
});

test("whatever the page sends as an address is refused, and the port goes on working", async () => {
  const [{ page, next, connect }, peer] = await Promise.all([openPort(), udpPeer(BSC)]);
  await next();
  const stranger = fc.record({ ip: fc.oneof(fc.constant(STRANGER), fc.string()), port: fc.integer() });
  const impossible = fc.record({ port: fc.oneof(fc.integer({ max: 0 }), fc.integer({ min: 65536 }), fc.string()) });
  const text = fc.oneof(fc.string(), fc.json(), fc.oneof(stranger, impossible).map(JSON.stringify));
  const isRefused = async (address, bytes) => {
    page.send(bytes);
    page.send(address);
    expect(String(await next())).toBe("refused");
  };
  await fc.assert(fc.asyncProperty(text, fc.uint8Array(), isRefused), { seed: 1, numRuns: 300 });
  expect(await connect(peer.address)).toBe("allowed");
  page.send(Uint8Array.of(7));
  await receives(peer, [[7]]);
});

test("a port takes no more than ten calls' worth", async () => {
  const { page, next } = await openPort();
  await next();
  const closed = once(page, "close");
  while (page.readyState === WebSocket.OPEN)
    await new Promise((sent) => page.send(new Uint8Array(1500), () => setImmediate(sent)));
  expect(String((await closed)[1])).toBe("The bridge refused more than 50 kB a second.");
});
