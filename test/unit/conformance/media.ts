import { expect } from "vitest";
import { notes, runFor } from "../../support/lab";
import { ACTIVATE_SPEECH, SDCCH, TCH } from "../../support/rsl-requests";
import { ScriptedBsc } from "../../support/scripted-bsc";

const GATEWAY_PORT = 4000;
const onTch = { channel: TCH };
const cause = "resourceNotAvailable";
const CRCX = { type: "crcx", ...onTch, speechMode: { direction: "receiveOnly", codec: "fr" }, payloadType: 3 };
const MDCX = {
  ...CRCX,
  type: "mdcx",
  remoteIp: "0.0.0.0",
  remotePort: GATEWAY_PORT,
  speechMode: { direction: "both", codec: "fr" },
};
const local = { ...onTch, connection: 16384, localIp: "127.0.0.1", localPort: 16384 };
const statistics = {
  packetsSent: 0,
  octetsSent: 0,
  packetsReceived: 0,
  octetsReceived: 0,
  packetsLost: 0,
  jitter: 0,
  meanDelay: 0,
};

/** A phone talks on the channel, and the gateway returns whatever it gets. */
async function talking() {
  const bsc = await ScriptedBsc.withPhone(ACTIVATE_SPEECH);
  const { engine } = bsc.lab;
  for (const command of [
    { type: "changeMode", mode: { speech: { codec: "fr" }, dtx: false } },
    { type: "talk", on: true },
  ])
    engine.submit({ to: "phone", index: 0, command });
  engine.submit({
    to: "gateway",
    command: {
      type: "route",
      port: GATEWAY_PORT,
      partner: GATEWAY_PORT,
      peer: { ip: local.localIp, port: local.localPort },
    },
  });
  expect(bsc.ask("rsl", CRCX)).toEqual({ type: "crcxAck", ...local });
  return bsc;
}

async function create() {
  const bsc = await talking();
  expect(bsc.ask("rsl", CRCX)).toMatchObject({ type: "crcxNack", cause: "messageSequenceError" });
  runFor(bsc, 1);
  expect(bsc.ask("rsl", { type: "dlcx", ...onTch, connection: 0 })).toEqual({
    type: "dlcxAck",
    ...onTch,
    connection: 16384,
    statistics,
  });
  expect(bsc.ask("rsl", { type: "dlcx", ...onTch })).toEqual({ type: "dlcxAck", ...onTch });
  expect(bsc.ask("rsl", { ...CRCX, payloadType: undefined, payloadType2: 99 })).toEqual({
    type: "crcxAck",
    ...local,
    payloadType2: 99,
  });
}

async function modify() {
  const bsc = await talking();
  expect(bsc.ask("rsl", MDCX)).toEqual({ type: "mdcxAck", ...local });
  expect(bsc.ask("rsl", { ...MDCX, remoteIp: "192.0.2.1" })).toMatchObject({ type: "mdcxNack", cause });
  expect(notes(bsc, "error")).toEqual([expect.stringContaining("--gateway 192.0.2.1")]);
  runFor(bsc, 2);
  bsc.ask("rsl", { ...MDCX, speechMode: { direction: "sendOnly", codec: "fr" } });
  runFor(bsc, 1);

  const indication = bsc.ask("rsl", { type: "rfChannelRelease", ...onTch });
  const { packetsSent, packetsReceived } = indication.statistics;
  expect([packetsSent, packetsReceived]).toEqual([expect.closeTo(151, -0.7), expect.closeTo(101, -0.7)]);
  expect(indication).toMatchObject({
    type: "dlcxIndication",
    cause: "normal",
    statistics: { octetsSent: 33 * packetsSent, octetsReceived: 33 * packetsReceived, packetsLost: 0 },
  });
  expect(bsc.take("rfChannelReleaseAck")).toMatchObject(onTch);
}

export const media = {
  crcx: {
    does: "Binds an RTP port for a TCH",
    sample: CRCX,
    refusals: [
      [{ channel: SDCCH }, "serviceNotAvailable"],
      [{ channel: { ...TCH, tn: 5 } }, "messageSequenceError"],
      [{ csdFormat: 0 }, "serviceNotImplemented"],
      [{ payloadType: 128 }, "invalidElementContents"],
      [{ remoteIp: "192.0.2.1", remotePort: 1 }, cause],
    ],
    succeeds: create,
  },
  crcxAck: { does: "With the address from which the BSC is reached", sample: local, succeeds: create },
  crcxNack: { does: "For a channel that is no TCH, or has a port already", sample: onTch, succeeds: create },
  mdcx: {
    does: "Sets peer, direction and payload type",
    sample: MDCX,
    refusals: [[{}, "messageSequenceError"]],
    succeeds: modify,
  },
  mdcxAck: { does: "As for CRCX", sample: local, succeeds: modify },
  mdcxNack: {
    does: "Without a connection, or for a peer that is not allowed",
    sample: { ...onTch, cause },
    succeeds: modify,
  },
  dlcxIndication: {
    does: "Before RF CHANNEL RELEASE ACK, or when the port is lost",
    sample: { ...onTch, connection: 0, statistics, cause },
    succeeds: modify,
  },
  dlcx: { does: "Closes the port", sample: { ...onTch, connection: 1 }, succeeds: create },
  dlcxAck: { does: "With statistics, if the request named the connection", sample: onTch, succeeds: create },
  dlcxNack: { does: "For a malformed request", sample: { ...onTch, cause } },
};
