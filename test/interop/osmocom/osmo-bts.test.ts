// Debian's osmo-bts-trx on our BSC. The test plays its transceiver, over the TRX protocol on UDP.

import { createSocket } from "node:dgram";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { fromHex, toHex } from "../../../gsm/bytes";
import { OML_PORT, RSL_PORT } from "../../../gsm/ipa";
import { decodeBroadcast } from "../../../gsm/layer3/layer3";
import { range } from "../../../gsm/numbers";
import { FRAME_MS } from "../../../gsm/tdma/time";
import { defaultCell } from "../../../web/network/plan";
import { ACCESS, createCoder, NORMAL } from "../../support/coder";
import { createLab, notes, UNIT_ID } from "../../support/lab";
import { keepRunning, until } from "../../support/live-lab";
import { vty } from "../../support/osmocom";
import { Background, scratchFolder } from "../../support/processes";
import { listen } from "../../support/tcp";

const file = scratchFolder(afterAll);
const BTS_CONSOLE = 4241;
/** For clock, control and data. The BTS's are 100 higher. */
const TRANSCEIVER_PORTS = [5700, 5701, 5702];
const CELL = defaultCell({ site: 1234, bts: 0 });

const CONFIG = `log stderr
 logging color 0
 logging level set-all notice
line vty
 bind 127.0.0.1
ctrl
 bind 127.0.0.1
phy 0
 osmotrx ip local 127.0.0.1
 osmotrx ip remote 127.0.0.1
 osmotrx trxd-max-version 0
 instance 0
bts 0
 band 1800
 ipa unit-id 1234 0
 oml remote-ip 127.0.0.1
 pcu-socket ${file("pcu")}
 trx 0
  phy 0 instance 0
`;

async function offerBsc(bsc, link, port) {
  const server = await listen((socket) => {
    const handlers = bsc.accept(link, { send: (bytes) => socket.write(bytes), close: () => socket.end() });
    socket.on("data", (bytes) => handlers.received(bytes)).on("close", () => handlers.closed());
    handlers.opened();
  }, port);
  onTestFinished(() => server.close());
}

/** Agrees to everything, keeps the clock, and decodes the control blocks of timeslot 0. */
async function playTransceiver() {
  const ask = await createCoder();
  const sockets = TRANSCEIVER_PORTS.map((port) => createSocket("udp4").bind(port, "127.0.0.1"));
  await Promise.all(sockets.map((socket) => once(socket, "listening")));
  const [clock, control, data] = sockets;
  const send = (socket, packet) => socket.send(packet, socket.address().port + 100, "127.0.0.1");
  const start = performance.now();
  const now = () => Math.floor((performance.now() - start) / FRAME_MS);
  const ticks = setInterval(() => send(clock, `IND CLOCK ${now()}\0`), 100);
  onTestFinished(() => {
    clearInterval(ticks);
    for (const socket of sockets) socket.close();
  });

  control.on("message", (bytes) => {
    const [, command, ...values] = bytes.toString().replace("\0", "").split(" ");
    const answer = command === "NOMTXPOWER" ? ["23"] : values;
    send(control, `${["RSP", command, 0, ...answer].join(" ")}\0`);
  });

  const [bursts, blocks] = [new Map(), []];
  data.on("message", (bytes) => {
    const fn = bytes.readUInt32BE(1);
    if (bytes[0] !== 0) return;
    bursts.set(fn, toHex(Uint8Array.from(NORMAL, (position) => (bytes[6 + position] ? -127 : 127))));
    if (![5, 9, 15, 19].includes(fn % 51)) return;
    const four = range(4).map((index) => bursts.get(fn - 3 + index));
    const answer = four.every(Boolean) ? ask(`xcch-decode ${four.join("")}`) : "bad";
    if (answer !== "bad") blocks.push(decodeBroadcast(fromHex(answer.split(" ")[0])));
  });

  const sendAccessBurst = (reference) => {
    const bits = ask(`rach-encode ${reference} ${CELL.bsic}`);
    const packet = Buffer.alloc(8 + 148, 127);
    const fn = now() - (now() % 51) + 4;
    packet.set([0, 0, 0, 0, 0, 60, 3, 0]);
    packet.writeUInt32BE(fn, 1);
    for (const [index, position] of ACCESS.entries()) packet[8 + position] = 254 * Number(bits[index]);
    // The synchronisation sequence (TS 45.002 §5.2.7).
    packet.set(
      Uint8Array.from("01001011011111111001100110101010001111000", (bit) => 254 * Number(bit)),
      8 + 8,
    );
    send(data, packet);
  };
  return { blocks, sendAccessBurst };
}

test("osmo-bts-trx comes up on the built-in BSC, broadcasts its system information, and grants a channel", async () => {
  const lab = keepRunning(await createLab({ phones: 0, plan: { cells: [defaultCell(UNIT_ID), CELL] } }));
  const { bsc } = lab.network;
  await Promise.all([offerBsc(bsc, "oml", OML_PORT), offerBsc(bsc, "rsl", RSL_PORT)]);
  const { blocks, sendAccessBurst } = await playTransceiver();
  writeFileSync(file("bts.cfg"), CONFIG);
  // It exits when the machine stalls, and expects to be started again.
  const bts = new Background("sh", ["-c", 'while :; do osmo-bts-trx -c "$0"; sleep 1; done', file("bts.cfg")]);
  onTestFinished(() => bts.stop());

  const states = async () => (await vty(BTS_CONSOLE, "show bts 0", "show trx", "show timeslot")).match(/Oper '\w+'/g);
  await expect.poll(states).toEqual(Array(12).fill("Oper 'Enabled'"));
  const systemInformation = await until(lab, () => blocks.find(({ type }) => type === "systemInformation3"));
  expect(systemInformation).toMatchObject({ cellIdentity: CELL.identity });

  const assignment = await until(lab, () => {
    sendAccessBurst(0x05);
    return blocks.find(({ type }) => type === "immediateAssignment");
  });
  expect(assignment).toMatchObject({ reference: { ra: 0x05 }, timingAdvance: 3 });
  expect([...notes(lab, "error"), ...notes(lab, "warning")]).toEqual([]);
});
