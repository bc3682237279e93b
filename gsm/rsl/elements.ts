// RSL's information elements (TS 48.058 §9.3), and those that ip.access and Osmocom added.

import { channelNumber } from "../channel";
import type { Decoded } from "../codec/codec";
import { elementsOf } from "../codec/element";
import { optional, spare, struct } from "../codec/struct";
import {
  carrying,
  flag,
  hex,
  ipv4,
  list,
  named,
  octets,
  oneOf,
  prefixed,
  quantity,
  showNamed,
  uint,
} from "../codec/values";
import { mobileIdentity } from "../layer3/identities";
import { dissectBroadcast, Layer3 } from "../layer3/layer3";
import { channelDescription, frameTime, requestReference, rxLevelCode } from "../layer3/radio-elements";
import { multiRate } from "../speech/multi-rate";
import { linkErrorCause, rslCause } from "./causes";

const { tv, tlv, tl16v } = elementsOf("TS 48.058");
const IP_ACCESS = "ip.access";
const OSMOCOM = "Osmocom";

const systemInfoType = named(8, {
  si8: 0x00,
  si1: 0x01,
  si2: 0x02,
  si3: 0x03,
  si4: 0x04,
  si5: 0x05,
  si6: 0x06,
  si7: 0x07,
  si16: 0x08,
  si17: 0x09,
  si2bis: 0x0a,
  si2ter: 0x0b,
  si5bis: 0x0d,
  si5ter: 0x0e,
  si10: 0x0f,
  si13: 0x28,
  si2quater: 0x29,
  si9: 0x2a,
  si18: 0x2b,
  si19: 0x2c,
  si20: 0x2d,
  extendedMeasurementOrder: 0x47,
  measurementInformation: 0x48,
});
export type SystemInfoType = Decoded<typeof systemInfoType>;

const linkIdentifier = struct(
  { channel: oneOf(2, { main: 0, sacch: 1 }), notApplicable: flag, priority: uint(2), sapi: uint(3) },
  ({ channel, sapi }) => `SAPI ${sapi}${channel === "sacch" ? " on the SACCH" : ""}`,
);
export type LinkIdentifier = Decoded<typeof linkIdentifier>;

const activationType = struct(
  {
    reactivation: flag,
    purpose: named(7, {
      immediateAssignment: 0,
      assignment: 1,
      asynchronousHandover: 2,
      synchronousHandover: 3,
      additionalAssignment: 4,
      multislot: 5,
      pdch: 0x0f,
    }),
  },
  ({ purpose }) => showNamed(purpose),
);

const channelMode = struct(
  {
    spare: spare(6),
    downlinkDtx: flag,
    uplinkDtx: flag,
    use: named(8, { speech: 1, data: 2, signalling: 3 }),
    rate: named(8, { sdcch: 0x01, fullRate: 0x08, halfRate: 0x09 }),
    coding: named(8, { none: 0x00, version1: 0x01, version2: 0x11, version3: 0x21 }),
  },
  ({ use, rate }) => `${showNamed(use)}, ${showNamed(rate)}`,
);
export type ChannelMode = Decoded<typeof channelMode>;

const encryption = struct(
  {
    algorithm: named(8, { "A5/0": 1, "A5/1": 2, "A5/2": 3, "A5/3": 4, "A5/4": 5, "A5/5": 6, "A5/6": 7, "A5/7": 8 }),
    key: octets(),
  },
  ({ algorithm }) => showNamed(algorithm),
);
export type Encryption = Decoded<typeof encryption>;

const uplinkMeasurements = struct({
  spare: spare(1),
  downlinkDtx: flag,
  levelFull: rxLevelCode,
  spare2: spare(2),
  levelSub: rxLevelCode,
  spare3: spare(2),
  qualityFull: uint(3),
  qualitySub: uint(3),
  supplementary: optional(octets()),
});

const interferenceBand = struct({ channel: channelNumber, band: uint(3), spare: spare(5) });

export const Ie = {
  channel: tv(0x01, "Channel Number", "9.3.1", channelNumber),
  link: tv(0x02, "Link Identifier", "9.3.2", linkIdentifier),
  activationType: tv(0x03, "Activation Type", "9.3.3", activationType),
  bsPower: tv(
    0x04,
    "BS Power",
    "9.3.4",
    struct({ spare: spare(2), enhanced: flag, fast: flag, reduction: quantity(4, "dB", 2) }),
  ),
  channelIdentification: tlv(
    0x05,
    "Channel Identification",
    "9.3.5",
    struct({
      description: tv(0x64, "Channel Description", "TS 44.018 §10.5.2.5", channelDescription),
      mobileAllocation: optional(tlv(0x72, "Mobile Allocation", "TS 44.018 §10.5.2.21", octets())),
    }),
  ),
  channelMode: tlv(0x06, "Channel Mode", "9.3.6", channelMode),
  encryption: tlv(0x07, "Encryption Information", "9.3.7", encryption),
  frameNumber: tv(0x08, "Frame Number", "9.3.8", frameTime),
  handoverReference: tv(0x09, "Handover Reference", "9.3.9", uint(8)),
  l1Information: tv(
    0x0a,
    "L1 Information",
    "9.3.10",
    struct({ powerLevel: uint(5), flags: hex(3), timingAdvance: quantity(8, "symbols") }),
  ),
  l3Information: tl16v(0x0b, "L3 Information", "9.3.11", carrying(Layer3.dissect)),
  /** The same element where it holds system information, which starts with a pseudo length. */
  l3Broadcast: tl16v(0x0b, "L3 Information", "9.3.11", carrying(dissectBroadcast)),
  msIdentity: tlv(0x0c, "MS Identity", "9.3.12", mobileIdentity),
  msPower: tv(0x0d, "MS Power", "9.3.13", struct({ spare: spare(2), fast: flag, level: uint(5) })),
  pagingGroup: tv(0x0e, "Paging Group", "9.3.14", uint(8)),
  pagingLoad: tv(0x0f, "Paging Load", "9.3.15", uint(16)),
  physicalContext: tlv(0x10, "Physical Context", "9.3.16", octets()),
  accessDelay: tv(0x11, "Access Delay", "9.3.17", quantity(8, "symbols")),
  rachLoad: tlv(0x12, "RACH Load", "9.3.18", struct({ slots: uint(16), busy: uint(16), accesses: uint(16) })),
  requestReference: tv(0x13, "Request Reference", "9.3.19", requestReference),
  releaseMode: tv(0x14, "Release Mode", "9.3.20", oneOf(8, { normal: 0, localEnd: 1 })),
  resourceInformation: tlv(0x15, "Resource Information", "9.3.21", list("Idle channel", interferenceBand)),
  linkErrorCause: tlv(0x16, "RLM Cause", "9.3.22", linkErrorCause),
  startingTime: tv(0x17, "Starting Time", "9.3.23", frameTime),
  timingAdvance: tv(0x18, "Timing Advance", "9.3.24", quantity(8, "symbols")),
  uplinkMeasurements: tlv(0x19, "Uplink Measurements", "9.3.25", uplinkMeasurements),
  cause: tlv(0x1a, "Cause", "9.3.26", rslCause),
  resultNumber: tv(0x1b, "Measurement Result Number", "9.3.27", uint(8)),
  messageIdentifier: tv(0x1c, "Message Identifier", "9.3.28", hex(8)),
  systemInfoType: tv(0x1e, "System Info Type", "9.3.30", systemInfoType),
  msPowerParameters: tlv(0x1f, "MS Power Parameters", "9.3.31", octets()),
  bsPowerParameters: tlv(0x20, "BS Power Parameters", "9.3.32", octets()),
  preprocessingParameters: tlv(0x21, "Pre-processing Parameters", "9.3.33", octets()),
  preprocessedMeasurements: tlv(0x22, "Pre-processed Measurements", "9.3.34", octets()),
  smscbInformation: tv(0x24, "SMSCB Information", "9.3.36", octets(23)),
  msTimingOffset: tv(0x25, "MS Timing Offset", "9.3.37", quantity(8, "symbols", 1, -63)),
  erroneousMessage: tlv(0x26, "Erroneous Message", "9.3.38", octets()),
  fullBcchInformation: tlv(0x27, "Full BCCH Information", "9.3.39", carrying(dissectBroadcast)),
  channelNeeded: tv(0x28, "Channel Needed", "9.3.40", named(8, { any: 0, sdcch: 1, tchF: 2, tchHOrF: 3 })),
  broadcastCommand: tv(
    0x29,
    "CB Command Type",
    "9.3.41",
    struct({
      command: oneOf(4, { normal: 0x0, schedule: 0x8, default: 0xe, null: 0xf }),
      defaultIsNull: flag,
      spare: spare(1),
      lastBlock: uint(2, (code) => String(code || 4)),
    }),
  ),
  smscbMessage: tlv(0x2a, "SMSCB Message", "9.3.42", octets()),
  fullImmediateAssignInfo: tlv(0x2b, "Full Immediate Assign Info", "9.3.35", carrying(dissectBroadcast)),
  sacchInformation: tlv(
    0x2c,
    "SACCH Information",
    "9.3.29",
    struct({
      count: uint(8),
      messages: list("Message", struct({ type: systemInfoType, content: prefixed(8, carrying(dissectBroadcast)) })),
    }),
  ),
  cbchLoad: tv(0x2d, "CBCH Load Information", "9.3.43", struct({ overflow: flag, spare: spare(3), slots: uint(4) })),
  smscbChannel: tv(0x2e, "SMSCB Channel Indicator", "9.3.44", oneOf(8, { basic: 0, extended: 1 })),
  nchDrx: tlv(0x31, "NCH DRX Information", "9.3.47", octets()),
  groupCallReference: tlv(0x2f, "Group Call Reference", "9.3.45", octets()),
  groupChannel: tlv(0x30, "Channel Description", "9.3.46", octets()),
  commandIndicator: tlv(0x32, "Command Indicator", "9.3.48", octets()),
  emlppPriority: tv(0x33, "eMLPP Priority", "9.3.49", uint(8)),
  mainChannelReference: tv(0x35, "Main Channel Reference", "9.3.51", uint(8)),
  multiRateConfiguration: tlv(0x36, "MultiRate Configuration", "9.3.52", multiRate),
  multiRateControl: tv(0x37, "MultiRate Control", "9.3.53", hex(8)),
  supportedCodecs: tlv(0x38, "Supported Codec Types", "9.3.54", octets()),
  codecConfiguration: tlv(0x39, "Codec Configuration", "9.3.55", octets()),
  roundTripDelay: tv(0x3a, "Round Trip Delay", "9.3.56", hex(8)),
  tfoStatus: tv(0x3b, "TFO Status", "9.3.57", hex(8)),
  llpApdu: tl16v(0x3c, "LLP APDU", "9.3.58", octets()),
  tfoContainer: tlv(0x3d, "TFO Transparent Container", "9.3.59", octets()),

  repeatedAcch: tlv(0x60, "Repeated ACCH Capability", OSMOCOM, octets()),
  trainingSequence: tlv(0x61, "Training Sequence", OSMOCOM, octets()),
  acchOverpower: tlv(0x62, "Temporary ACCH Overpower", OSMOCOM, octets()),
  osmuxCircuit: tlv(0x63, "Osmux Circuit Id", OSMOCOM, octets()),
  rtpExtensions: tlv(0x64, "RTP Extensions", OSMOCOM, octets()),

  remoteIp: tv(0xf0, "Remote IP", IP_ACCESS, ipv4),
  remotePort: tv(0xf1, "Remote Port", IP_ACCESS, uint(16)),
  payloadType: tv(0xf2, "RTP Payload Type", IP_ACCESS, uint(8)),
  localPort: tv(0xf3, "Local Port", IP_ACCESS, uint(16)),
  speechMode: tv(
    0xf4,
    "Speech Mode",
    IP_ACCESS,
    struct({
      direction: named(4, { both: 0, receiveOnly: 1, sendOnly: 2 }),
      codec: named(4, { fr: 0, efr: 1, amrFullRate: 2, hr: 3, amrHalfRate: 5, byPayloadType: 0xf }),
    }),
  ),
  localIp: tv(0xf5, "Local IP", IP_ACCESS, ipv4),
  // The OsmoBTS manual calls this TV; on the wire it has a length.
  statistics: tlv(
    0xf6,
    "Connection Statistics",
    IP_ACCESS,
    struct({
      packetsSent: uint(32),
      octetsSent: uint(32),
      packetsReceived: uint(32),
      octetsReceived: uint(32),
      packetsLost: uint(32),
      jitter: uint(32),
      meanDelay: uint(32),
    }),
  ),
  connectionId: tv(0xf8, "Connection Id", IP_ACCESS, uint(16)),
  csdFormat: tv(0xf9, "RTP CSD Format", IP_ACCESS, hex(8)),
  payloadType2: tv(0xfc, "RTP Payload Type 2", IP_ACCESS, uint(8)),
};
