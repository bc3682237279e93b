import { createSocket } from "node:dgram";
import { once } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { startBridge } from "../../../bridge/server/server";
import { TrxRelay } from "../../../bridge/server/trx-relay";
import { UdpTrxLink } from "../../../bridge/links/udp-trx-link";
import { findCarrier } from "../../../gsm/bands";
import { packDatagrams, unpackDatagrams } from "../../../worklets/interface/trx";

const control = (text) => ["control", Buffer.from(`CMD ${text}\0`)];
const SWITCH_ON = packDatagrams([control("TXTUNE 939000"), control("POWERON")]);

async function bound(port, ip = "127.0.0.1") {
  const socket = createSocket("udp4").bind(port, ip);
  onTestFinished(() => void socket.close());
  await once(socket, "listening");
  return socket;
}

/** A transceiver's three ports, below those that the system hands out. It leaves the first POWEROFFs unanswered. */
async function mockTrx(ignored = 0) {
  const port = 20_000 + 200 * Math.floor(50 * Math.random());
  const [, socket] = await Promise.all([0, 1, 2].map((index) => bound(port + index)));
  const commands = [];
  socket.on("message", (bytes, from) => {
    const command = String(bytes).slice(4, -1);
    commands.push(command);
    if (command === "POWEROFF" && ignored-- <= 0) socket.send("RSP POWEROFF 0\0", from.port, from.address);
  });
  const gets = (...expected) => vi.waitFor(() => expect(commands).toEqual(expected), { timeout: 30_000 });
  return { host: "127.0.0.1", port, socket, commands, gets };
}

async function bridgeTo(trx) {
  const link = trx && (await UdpTrxLink.open(trx));
  const relay = link && new TrxRelay(link, findCarrier(20));
  const bridge = await startBridge({ port: 0, siteFolder: "dist/site", settings: {}, trx: relay });
  onTestFinished(() => bridge.close().then(() => link?.close()));
  const { origin, host, hash } = new URL(bridge.url);
  return async (token = hash.replace("#token=", "")) => {
    const page = new WebSocket(`ws://${host}/trx`, ["webbts.v1", `token.${token}`], { origin });
    page.reason = new Promise((resolve) => page.on("close", (_, reason) => resolve(String(reason))));
    await once(page, "open");
    return page;
  };
}

test("the route needs --trx and the token, and takes one page at a time", async () => {
  await expect((await bridgeTo())()).rejects.toThrow("403");
  const openPage = await bridgeTo(await mockTrx());
  await expect(openPage("wrong")).rejects.toThrow("403");
  await openPage();
  expect(await (await openPage()).reason).toBe("Another tab is using osmo-trx.");
});

test("a page that goes leaves POWEROFF behind, until it is answered", async () => {
  const trx = await mockTrx(1);
  const page = await (await bridgeTo(trx))();
  page.send(SWITCH_ON);
  await trx.gets("TXTUNE 939000", "POWERON");
  page.terminate();
  await trx.gets("TXTUNE 939000", "POWERON", "POWEROFF", "POWEROFF");
});

test.each([
  [packDatagrams([control("TXTUNE 939200")]), "939.2 MHz, which is not ARFCN 20"],
  [packDatagrams([control("ADJPOWER -9")]), "an unknown command"],
  [packDatagrams([["clock", Buffer.from("CMD POWERON\0")]]), "an unknown command"],
  [packDatagrams([["data", new Uint8Array(10)]]), "a malformed burst"],
  [Uint8Array.of(1, 200, 0), "a malformed message"],
  ["CMD POWERON", "a malformed message"],
])("refusal %# closes the route and switches off", async (message, reason) => {
  const trx = await mockTrx();
  const page = await (await bridgeTo(trx))();
  page.send(SWITCH_ON);
  page.send(message);
  page.send(SWITCH_ON);
  expect(await page.reason).toBe(`The bridge refused ${reason}.`);
  await trx.gets("TXTUNE 939000", "POWERON", "POWEROFF");
});

test("POWERON does not pass before tuning", async () => {
  const trx = await mockTrx();
  const page = await (await bridgeTo(trx))();
  page.send(packDatagrams([control("POWERON")]));
  expect([await page.reason, trx.commands]).toEqual(["The bridge refused POWERON before TXTUNE.", []]);
});

test("only osmo-trx is heard", async () => {
  const trx = await mockTrx();
  const page = await (await bridgeTo(trx))();
  const first = once(page, "message");
  const stranger = await bound(trx.port + 1, "127.0.0.3");
  await new Promise((sent) => stranger.send("stranger", trx.port + 101, trx.host, sent));
  trx.socket.send("own", trx.port + 101, trx.host);
  expect(unpackDatagrams((await first)[0])).toEqual([["control", Buffer.from("own")]]);
});

test("a busy port is named", async () => {
  const trx = await mockTrx();
  await bound(trx.port + 102);
  await expect(UdpTrxLink.open(trx)).rejects.toThrow(`UDP port ${trx.port + 102} for osmo-trx: another program`);
});
