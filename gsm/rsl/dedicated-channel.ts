// Dedicated channel management (TS 48.058 §8.4).

import { fromHex } from "../bytes";
import { optional } from "../codec/struct";
import { Ie } from "./elements";
import { messagesOf } from "./header";

const dedicated = messagesOf("dedicatedChannel");

const channel = Ie.channel;
const sdcch = { kind: "sdcch4", tn: 0, sub: 0 } as const;

const speechOptions = {
  mainChannel: optional(Ie.mainChannelReference),
  multiRate: optional(Ie.multiRateConfiguration),
  multiRateControl: optional(Ie.multiRateControl),
  supportedCodecs: optional(Ie.supportedCodecs),
  repeatedAcch: optional(Ie.repeatedAcch),
  acchOverpower: optional(Ie.acchOverpower),
  trainingSequence: optional(Ie.trainingSequence),
};

export const dedicatedChannelMessages = {
  channelActivation: dedicated(
    "8.4.1",
    0x21,
    "bsc",
    {
      channel,
      activation: Ie.activationType,
      // Mandatory in the standard, but Osmocom's activation of a PDCH has none.
      mode: optional(Ie.channelMode),
      identification: optional(Ie.channelIdentification),
      encryption: optional(Ie.encryption),
      handoverReference: optional(Ie.handoverReference),
      bsPower: optional(Ie.bsPower),
      msPower: optional(Ie.msPower),
      timingAdvance: optional(Ie.timingAdvance),
      bsPowerParameters: optional(Ie.bsPowerParameters),
      msPowerParameters: optional(Ie.msPowerParameters),
      physicalContext: optional(Ie.physicalContext),
      sacchInformation: optional(Ie.sacchInformation),
      ...speechOptions,
    },
    [
      [
        "08 21 01c6 030f",
        { channel: { kind: "pdch", tn: 6, sub: 0 }, activation: { reactivation: false, purpose: "pdch" } },
      ],
    ],
  ),
  channelActivationAck: dedicated("8.4.2", 0x22, "bts", { channel, time: Ie.frameNumber }, [
    ["08 22 0120 0809cd", { channel: sdcch, time: { t1: 1, t3: 14, t2: 13 } }],
  ]),
  channelActivationNack: dedicated("8.4.3", 0x23, "bts", { channel, cause: Ie.cause }),
  connectionFailureIndication: dedicated("8.4.4", 0x24, "bts", { channel, cause: Ie.cause }),
  deactivateSacch: dedicated("8.4.5", 0x25, "bsc", { channel }),
  encryptionCommand: dedicated(
    "8.4.6",
    0x26,
    "bsc",
    { channel, encryption: Ie.encryption, link: Ie.link, message: Ie.l3Information },
    [
      [
        "08 26 0120 070902234f20c6bc982400 0200 0b0003063511",
        {
          channel: sdcch,
          encryption: { algorithm: "A5/1", key: fromHex("234f20c6bc982400") },
          link: { channel: "main", notApplicable: false, priority: 0, sapi: 0 },
          message: fromHex("063511"),
        },
      ],
    ],
  ),
  handoverDetection: dedicated("8.4.7", 0x27, "bts", { channel, accessDelay: optional(Ie.accessDelay) }),
  measurementResult: dedicated("8.4.8", 0x28, "bts", {
    channel,
    number: Ie.resultNumber,
    uplink: Ie.uplinkMeasurements,
    bsPower: Ie.bsPower,
    phone: optional(Ie.l1Information),
    report: optional(Ie.l3Information),
    timingOffset: optional(Ie.msTimingOffset),
  }),
  modeModify: dedicated("8.4.9", 0x29, "bsc", {
    channel,
    mode: Ie.channelMode,
    encryption: optional(Ie.encryption),
    ...speechOptions,
  }),
  modeModifyAck: dedicated("8.4.10", 0x2a, "bts", { channel }),
  modeModifyNack: dedicated("8.4.11", 0x2b, "bts", { channel, cause: Ie.cause }),
  physicalContextRequest: dedicated("8.4.12", 0x2c, "bsc", { channel }),
  physicalContextConfirm: dedicated("8.4.13", 0x2d, "bts", {
    channel,
    bsPower: Ie.bsPower,
    msPower: Ie.msPower,
    timingAdvance: Ie.timingAdvance,
    physicalContext: optional(Ie.physicalContext),
  }),
  rfChannelRelease: dedicated("8.4.14", 0x2e, "bsc", { channel }),
  msPowerControl: dedicated("8.4.15", 0x2f, "bsc", {
    channel,
    msPower: Ie.msPower,
    parameters: optional(Ie.msPowerParameters),
  }),
  bsPowerControl: dedicated("8.4.16", 0x30, "bsc", {
    channel,
    bsPower: Ie.bsPower,
    parameters: optional(Ie.bsPowerParameters),
  }),
  preprocessConfigure: dedicated("8.4.17", 0x31, "bsc", { channel, parameters: Ie.preprocessingParameters }),
  preprocessedMeasurementResult: dedicated("8.4.18", 0x32, "bts", {
    channel,
    measurements: Ie.preprocessedMeasurements,
  }),
  rfChannelReleaseAck: dedicated("8.4.19", 0x33, "bts", { channel }),
  sacchInfoModify: dedicated("8.4.20", 0x34, "bsc", {
    channel,
    infoType: Ie.systemInfoType,
    message: optional(Ie.l3Broadcast),
    startingTime: optional(Ie.startingTime),
  }),
  talkerDetection: dedicated("8.4.21", 0x35, "bts", { channel, accessDelay: optional(Ie.accessDelay) }),
  listenerDetection: dedicated("8.4.22", 0x36, "bts", { channel, accessDelay: optional(Ie.accessDelay) }),
  remoteCodecConfigurationReport: dedicated("8.4.23", 0x37, "bts", {
    channel,
    codec: Ie.codecConfiguration,
    supported: optional(Ie.supportedCodecs),
    tfo: optional(Ie.tfoContainer),
  }),
  roundTripDelayReport: dedicated("8.4.24", 0x38, "bts", { channel, delay: Ie.roundTripDelay }),
  preHandoverNotification: dedicated("8.4.25", 0x39, "bsc", {
    channel,
    control: Ie.multiRateControl,
    codec: optional(Ie.codecConfiguration),
    tfo: optional(Ie.tfoContainer),
  }),
  multirateCodecModificationRequest: dedicated("8.4.26", 0x3a, "bsc", {
    channel,
    multiRate: optional(Ie.multiRateConfiguration),
  }),
  multirateCodecModificationAck: dedicated("8.4.27", 0x3b, "bts", {
    channel,
    multiRate: optional(Ie.multiRateConfiguration),
  }),
  multirateCodecModificationNack: dedicated("8.4.28", 0x3c, "bts", { channel, cause: Ie.cause }),
  multirateCodecModificationPerformed: dedicated("8.4.29", 0x3d, "bts", {
    channel,
    multiRate: Ie.multiRateConfiguration,
  }),
  tfoReport: dedicated("8.4.30", 0x3e, "bts", { channel, status: Ie.tfoStatus }),
  tfoModificationRequest: dedicated("8.4.31", 0x3f, "bsc", {
    channel,
    control: Ie.multiRateControl,
    supported: optional(Ie.supportedCodecs),
  }),

  pdchActivation: dedicated("ip.access", 0x48, "bsc", { channel }),
  pdchActivationAck: dedicated("ip.access", 0x49, "bts", { channel, time: optional(Ie.frameNumber) }),
  pdchActivationNack: dedicated("ip.access", 0x4a, "bts", { channel, cause: Ie.cause }),
  pdchDeactivation: dedicated("ip.access", 0x4b, "bsc", { channel }),
  pdchDeactivationAck: dedicated("ip.access", 0x4c, "bts", { channel }),
  pdchDeactivationNack: dedicated("ip.access", 0x4d, "bts", { channel, cause: Ie.cause }),
};
