import { createSocket } from "node:dgram";
import { EventEmitter, once } from "node:events";
import { chromium } from "@playwright/test";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { createCoder } from "../../support/coder";
import { layer3Messages } from "../../support/lab";
import { FIRST_MESSAGE, labWithPeer, OutsidePeer } from "../../support/outside-peer";
import { Background, output, scratchFolder, serve, WEBBTS, webbts } from "../../support/processes";

const file = scratchFolder(afterAll);

test("a peer that codes with libosmocoding and is 8 frames late reads SI3, and gets its assignment and UA", async () => {
  const libraries = ["-losmocoding", "-losmogsm", "-losmocore", "-lgsm"];
  await output("gcc", ["-o", file("coder"), "test/peers/libosmocore/coder.c", ...libraries]);
  const { lab, peer } = await labWithPeer(async (question) =>
    (await output(file("coder"), [], `${question}\n`)).trim(),
  );
  peer.framesLate = 8;
  await peer.switchOn();
  expect(await peer.readSi3()).toMatchObject({ cellIdentity: 1, locationArea: { network: { mcc: "001" }, lac: 1 } });
  const { description, timingAdvance } = await peer.requestChannel(0x05);
  expect(timingAdvance).toBe(0);
  expect(await peer.establish(description.channel)).toBe(FIRST_MESSAGE);
  expect(layer3Messages(lab)[0]).toMatchObject({ identity: { digits: "001010000000009" } });
});

/** In real time a stall can cost any burst, so it tries until it has the UA. */
async function joinOverUdp() {
  const arrivals = new EventEmitter();
  const sockets = { control: createSocket("udp4"), data: createSocket("udp4") };
  const ports = { control: 6701, data: 6702 };
  const peer = new OutsidePeer({
    code: await createCoder(),
    send: (port, datagram) => sockets[port].send(datagram, ports[port], "127.0.0.1"),
    wait: () => once(arrivals, "datagram"),
  });
  for (const [port, socket] of Object.entries(sockets)) {
    onTestFinished(() => socket.close());
    socket.on("message", (datagram) => arrivals.emit("datagram", peer.receive(port, datagram)));
    await once(socket.bind(ports[port] + 100, "127.0.0.1"), "listening");
  }
  const knock = () => (peer.send("control", Buffer.from("CMD POWEROFF\0")), peer.responses.length);
  await expect.poll(knock).toBeGreaterThan(0);
  // Once this is answered, so is every knock.
  peer.send("control", Buffer.from("CMD SETTA 0\0"));
  await peer.until(() => peer.responses.includes("RSP SETTA 0 0\0"));

  peer.framesLate = -3;
  await peer.switchOn();
  expect((await peer.readSi3()).cellIdentity).toBe(1);
  for (;;) {
    const channel = (await peer.requestChannel(0x05))?.description.channel;
    const echoed = channel?.kind === "sdcch4" && (await peer.establish(channel));
    if (echoed) return echoed;
  }
}

test("run --trxd-phone serves a peer over UDP, and a second one finds the port busy", async () => {
  const run = new Background(process.execPath, [WEBBTS, "run", "--phones", "0", "--trxd-phone", "6700"]);
  onTestFinished(() => run.stop());
  await run.prints(/base port 6700/);
  expect(await joinOverUdp()).toBe(FIRST_MESSAGE);
  expect(await webbts("run", "--trxd-phone", "6700")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: cannot listen on UDP port 6701: another program is using it/),
  });
  await run.stop();
  expect(run.printed).toMatch(/Outside phone: [1-9]\d* bursts sent/);
});

test("serve --trxd-phone joins the peer to the air in the page", async () => {
  const bridge = await serve("--phones", "0", "--trxd-phone", "6700");
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
  onTestFinished(() => Promise.all([browser.close(), bridge.stop()]));
  await (await browser.newPage()).goto(bridge.url);
  expect(await joinOverUdp()).toBe(FIRST_MESSAGE);
});
