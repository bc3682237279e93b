// ip.access's control of a traffic channel's RTP stream, named after MGCP's commands.

import { optional } from "../codec/struct";
import { Ie } from "./elements";
import { messagesOf } from "./header";

const ipAccess = messagesOf("ipAccess");
const SOURCE = "ip.access";

const channel = Ie.channel;
const connection = optional(Ie.connectionId);
const remote = { remoteIp: optional(Ie.remoteIp), remotePort: optional(Ie.remotePort) };
const format = {
  speechMode: optional(Ie.speechMode),
  csdFormat: optional(Ie.csdFormat),
  payloadType: optional(Ie.payloadType),
  payloadType2: optional(Ie.payloadType2),
  osmux: optional(Ie.osmuxCircuit),
  extensions: optional(Ie.rtpExtensions),
};
// osmo-bsc discards an acknowledgement that lacks any of the first three.
const local = {
  connection: Ie.connectionId,
  localIp: Ie.localIp,
  localPort: Ie.localPort,
  payloadType2: optional(Ie.payloadType2),
};

export const mediaMessages = {
  crcx: ipAccess(SOURCE, 0x70, "bsc", { channel, ...remote, ...format }, [
    [
      "7e 70 010a f410 f203",
      {
        channel: { kind: "tchF", tn: 2, sub: 0 },
        speechMode: { direction: "receiveOnly", codec: "fr" },
        payloadType: 3,
      },
    ],
  ]),
  crcxAck: ipAccess(SOURCE, 0x71, "bts", { channel, ...local }, [
    [
      "7e 71 010a f80000 f57f000001 f34000",
      { channel: { kind: "tchF", tn: 2, sub: 0 }, connection: 0, localIp: "127.0.0.1", localPort: 16384 },
    ],
  ]),
  crcxNack: ipAccess(SOURCE, 0x72, "bts", { channel, ...remote, cause: optional(Ie.cause) }),
  mdcx: ipAccess(SOURCE, 0x73, "bsc", { channel, connection, ...remote, ...format }),
  mdcxAck: ipAccess(SOURCE, 0x74, "bts", { channel, ...local }),
  mdcxNack: ipAccess(SOURCE, 0x75, "bts", { channel, cause: Ie.cause }),
  dlcxIndication: ipAccess(SOURCE, 0x76, "bts", {
    channel,
    connection: Ie.connectionId,
    statistics: Ie.statistics,
    cause: Ie.cause,
  }),
  dlcx: ipAccess(SOURCE, 0x77, "bsc", { channel, connection }),
  dlcxAck: ipAccess(SOURCE, 0x78, "bts", { channel, connection, statistics: optional(Ie.statistics) }),
  dlcxNack: ipAccess(SOURCE, 0x79, "bts", { channel, connection, cause: Ie.cause }),
};
