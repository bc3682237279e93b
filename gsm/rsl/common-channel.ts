// Common channel and TRX management, and location services (TS 48.058 §8.5 to §8.7).

import { optional } from "../codec/struct";
import { Ie } from "./elements";
import { messagesOf } from "./header";

const common = messagesOf("commonChannel");
const transceiver = messagesOf("transceiver");

const channel = Ie.channel;

export const commonChannelMessages = {
  bcchInformation: common(
    "8.5.1",
    0x11,
    "bsc",
    {
      channel,
      infoType: Ie.systemInfoType,
      block: optional(Ie.fullBcchInformation),
      // The first releases used this element in place of the one above.
      legacyBlock: optional(Ie.l3Broadcast),
      startingTime: optional(Ie.startingTime),
    },
    [["0c 11 0180 1e0a", { channel: { kind: "bcch", tn: 0, sub: 0 }, infoType: "si2bis" }]],
  ),
  ccchLoadIndication: common("8.5.2", 0x12, "bts", {
    channel,
    rachLoad: optional(Ie.rachLoad),
    pagingSpace: optional(Ie.pagingLoad),
  }),
  channelRequired: common(
    "8.5.3",
    0x13,
    "bts",
    {
      channel,
      reference: Ie.requestReference,
      accessDelay: Ie.accessDelay,
      physicalContext: optional(Ie.physicalContext),
    },
    [
      [
        "0c 13 0188 13030a72 1100",
        {
          channel: { kind: "rach", tn: 0, sub: 0 },
          reference: { ra: 3, time: { t1: 1, t3: 19, t2: 18 } },
          accessDelay: 0,
        },
      ],
    ],
  ),
  deleteIndication: common("8.5.4", 0x14, "bts", { channel, block: Ie.fullImmediateAssignInfo }),
  pagingCommand: common(
    "8.5.5",
    0x15,
    "bsc",
    {
      channel,
      group: Ie.pagingGroup,
      identity: Ie.msIdentity,
      needed: optional(Ie.channelNeeded),
      priority: optional(Ie.emlppPriority),
    },
    [
      [
        "0c 15 0190 0e02 0c05f472dea9f0 2800",
        {
          channel: { kind: "ccch", tn: 0, sub: 0 },
          group: 2,
          identity: { kind: "tmsi", tmsi: 0x72dea9f0 },
          needed: "any",
        },
      ],
    ],
  ),
  immediateAssignCommand: common("8.5.6", 0x16, "bsc", { channel, block: Ie.fullImmediateAssignInfo }),
  smsBroadcastRequest: common("8.5.7", 0x17, "bsc", {
    channel,
    block: Ie.smscbInformation,
    cbch: optional(Ie.smscbChannel),
  }),
  smsBroadcastCommand: common("8.5.8", 0x1d, "bsc", {
    channel,
    command: Ie.broadcastCommand,
    page: Ie.smscbMessage,
    cbch: optional(Ie.smscbChannel),
  }),
  cbchLoadIndication: common("8.5.9", 0x1e, "bts", { channel, load: Ie.cbchLoad, cbch: optional(Ie.smscbChannel) }),
  notificationCommand: common("8.5.10", 0x1f, "bsc", {
    channel,
    command: Ie.commandIndicator,
    call: optional(Ie.groupCallReference),
    description: optional(Ie.groupChannel),
    drx: optional(Ie.nchDrx),
  }),
  /** BS POWER CONTROL under this discriminator lowers the BCCH carrier. */
  bcchPowerControl: common("Osmocom", 0x30, "bsc", { channel, bsPower: Ie.bsPower }),
  /** An empty notification ends the warning. */
  etwsCommand: common("Osmocom", 0x7f, "bsc", { channel, notification: Ie.smscbMessage }),

  rfResourceIndication: transceiver("8.6.1", 0x19, "bts", { idleChannels: Ie.resourceInformation }),
  sacchFilling: transceiver("8.6.2", 0x1a, "bsc", {
    infoType: Ie.systemInfoType,
    message: optional(Ie.l3Broadcast),
    startingTime: optional(Ie.startingTime),
  }),
  overload: transceiver("8.6.3", 0x1b, "bts", { cause: Ie.cause }),
  errorReport: transceiver("8.6.4", 0x1c, "bts", {
    cause: Ie.cause,
    messageType: optional(Ie.messageIdentifier),
    channel: optional(channel),
    link: optional(Ie.link),
    erroneous: optional(Ie.erroneousMessage),
  }),
  powerControlDefaults: transceiver("ip.access", 0x60, "bsc", {
    msPower: optional(Ie.msPower),
    bsPower: optional(Ie.bsPower),
    msParameters: optional(Ie.msPowerParameters),
    bsParameters: optional(Ie.bsPowerParameters),
  }),

  locationInformation: messagesOf("location")("8.7.1", 0x41, "bsc", { apdu: Ie.llpApdu }),
};
