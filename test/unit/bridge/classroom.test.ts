import { once } from "node:events";
import { readFileSync } from "node:fs";
import { get } from "node:https";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { classroomOptions } from "../../../bridge/commands/classroom-flags";
import { Classroom } from "../../../bridge/server/classroom";
import { MAX_WEBSOCKETS, startBridge } from "../../../bridge/server/server";
import { TcpLink } from "../../../bridge/links/tcp-link";
import { CONTROL_STREAM, encodeIpaFrame, IpaControl } from "../../../gsm/ipa";
import { takeSeat } from "../../../web/abis/seat";
import { openRoute } from "../../../worklets/interface/bridge";
import { actAsPage, makeCertificate, outcomeOf } from "../../support/classroom";
import { scratchFolder, webbts } from "../../support/processes";
import { listen } from "../../support/tcp";

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 5 });
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

async function setUp(seats, cells = 1) {
  const bsc = await listen();
  const classroom = new Classroom(seats, { site: 10, bts: 4 }, cells);
  const link = new TcpLink({ host: "127.0.0.1", port: bsc.port });
  const bridge = await startBridge({ port: 0, siteFolder: "dist/site", settings: {}, bsc: link, classroom });
  onTestFinished(() => Promise.all([bridge.close(), bsc.close()]));
  const access = actAsPage(vi, bridge.url);
  const sit = (ticket?, lost = () => undefined) => takeSeat({ ...access, ticket }, lost);
  const leave = async (seat) => {
    seat.leave();
    await eventually(() => expect(classroom.seatOf(seat.ticket)).toBeUndefined());
  };
  return { bsc, bridge, access, sit, leave, oml: ({ ticket }) => openRoute({ ...access, ticket }, "/abis/oml") };
}

test("each tab gets its own unit ids and subscribers, keeps them across a reload, and frees them when it goes", async () => {
  const { sit, leave } = await setUp(3, 2);
  const [first, second] = [await sit(), await sit()];
  expect([first, second]).toMatchObject([
    { unitId: { site: 10, bts: 4 }, cells: 2, phones: { subscriberOffset: 0 } },
    { unitId: { site: 10, bts: 6 }, cells: 2, phones: { subscriberOffset: 100 } },
  ]);

  // A newcomer who comes during the reload does not get its seat.
  await leave(first);
  expect((await sit()).unitId.bts).toBe(8);
  const reloaded = await sit(first.ticket);
  expect(reloaded.unitId.bts).toBe(4);

  await expect(sit()).rejects.toThrow("The classroom is full: all 3 seats are taken");
  await leave(second);
  expect((await sit("from-an-earlier-bridge")).unitId.bts).toBe(6);
  await expect(sit(second.ticket)).rejects.toThrow("full");
});

test("a duplicated tab gets another seat, and the first keeps its own", async () => {
  const { sit, oml } = await setUp(2);
  const first = await sit();
  const copy = await sit(first.ticket);
  expect([copy.number, copy.ticket === first.ticket]).toEqual([1, false]);
  expect(await outcomeOf(oml(first))).toBe("open");
});

test("a tab that stops answering loses its seat and its connections to the BSC", async () => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval", "setTimeout", "clearTimeout"] });
  const { bridge, bsc, sit, oml } = await setUp(1);
  actAsPage(vi, bridge.url, { autoPong: false });
  const lost = vi.fn();
  await once(oml(await sit(undefined, lost)), "message");
  await vi.advanceTimersByTimeAsync(30_000);
  await eventually(() =>
    expect([lost.mock.calls.length, bsc.sockets[0].readableEnded || bsc.sockets[0].resume().closed]).toEqual([1, true]),
  );
  expect((await sit()).number).toBe(0);
});

test("nothing is relayed without a seat, nor under another seat's unit id, and one tab cannot use up the sockets", async () => {
  const { bsc, sit, oml } = await setUp(2);
  const [first, second] = [await sit(), await sit()];
  expect(await Promise.all([{}, { ticket: "guess" }].map((seat) => outcomeOf(oml(seat))))).toEqual([403, 403]);

  const identity = (value) =>
    encodeIpaFrame({
      stream: CONTROL_STREAM,
      payload: IpaControl.encode({ type: "identityResponse", identities: [{ tag: "unitId", value }] }),
    });
  const page = oml(second);
  await once(page, "message");
  for (const value of ["10/5/1", "10/4/0"]) page.send(identity(value));
  expect((await once(page, "close")).map(String)).toEqual(["1008", "that unit id is not this seat's"]);
  expect([...Buffer.concat(await bsc.sockets[0].toArray())]).toEqual([...identity("10/5/1")]);

  await Promise.all(Array.from({ length: MAX_WEBSOCKETS }, () => outcomeOf(oml(first))));
  expect([await outcomeOf(oml(first)), await outcomeOf(oml(second))]).toEqual([503, "open"]);
});

test("over TLS, Host and Origin must be the certificate's, and the token is still needed", async () => {
  const { cert, key } = await makeCertificate(scratchFolder(onTestFinished), "IP:127.0.0.1,DNS:lab.example");
  const options = classroomOptions({ bsc: {}, classroom: 2, listen: "127.0.0.1", tlsCert: cert, tlsKey: key });
  const bridge = await startBridge({ port: 0, siteFolder: "dist/site", settings: {}, ...options });
  onTestFinished(() => bridge.close());
  const { origin, port } = new URL(bridge.url);
  const trust = { ca: readFileSync(cert), servername: "lab.example" };
  const statusFor = async (host) =>
    (await once(get({ host: "127.0.0.1", port, headers: { host }, ...trust }), "response"))[0].resume().statusCode;
  expect(origin).toBe(`https://127.0.0.1:${port}`);
  expect(await Promise.all([`lab.example:${port}`, `localhost:${port}`, "lab.example"].map(statusFor))).toEqual([
    200, 403, 403,
  ]);

  const seat = (changes, socket) =>
    outcomeOf(openRoute({ ...actAsPage(vi, bridge.url, { ...trust, ...socket }), ...changes }, "/seat"));
  expect([
    await seat(),
    await seat({ token: "guess" }),
    await seat({}, { origin: `http://127.0.0.1:${port}` }),
  ]).toEqual(["open", 403, 403]);
});

test("flags that would serve others without TLS, or cannot work, are refused with the reason", async () => {
  const file = scratchFolder(onTestFinished);
  const { cert, key } = await makeCertificate(file, "DNS:*.lab.example");
  for (const [flags, reason] of [
    [{ tlsCert: cert }, "--tls-cert and --tls-key go together"],
    [{ tlsCert: key, tlsKey: key }, "is not a certificate in PEM"],
    [{ tlsCert: cert, tlsKey: cert }, "is not the unencrypted PEM key"],
    [{ tlsCert: cert, tlsKey: file("missing") }, "no such file"],
    [{ tlsCert: cert, tlsKey: key }, "names no host or address"],
    [{ classroom: 2 }, "--classroom needs --bsc"],
    [
      { classroom: 30, bsc: {}, cells: 2, unitId: { site: 1, bts: 200 } },
      "60 cells from unit id 1/200 need BTS numbers above 255",
    ],
  ])
    expect(() => classroomOptions(flags)).toThrow(reason);
  expect(await webbts("serve", "--no-open", "--port", "0", "--listen", "127.0.0.1")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--listen needs --tls-cert and --tls-key"),
  });
});
