// OML's attributes (TS 52.021 §9.4), and those that ip.access added.

import type { Decoded, Fault } from "../codec/codec";
import { elementsOf } from "../codec/element";
import { optional, struct } from "../codec/struct";
import {
  converted,
  hex,
  ipv4,
  list,
  named,
  octets,
  oneOf,
  prefixed,
  quantity,
  repeated,
  showNamed,
  text,
  uint,
} from "../codec/values";
import { locationArea } from "../layer3/identities";
import { frameTime } from "../layer3/radio-elements";
import { featureSet } from "./features";

const { tv, tl16v } = elementsOf("TS 52.021");
const IP_ACCESS = "ip.access";

const administrativeState = oneOf(8, { locked: 1, unlocked: 2, shuttingDown: 3 });
export type AdministrativeState = Decoded<typeof administrativeState>;

const operationalState = named(8, { disabled: 1, enabled: 2 });

const availability = named(8, {
  inTest: 0,
  failed: 1,
  powerOff: 2,
  offLine: 3,
  dependency: 5,
  degraded: 6,
  notInstalled: 7,
  // The standard says "all is well" with an empty list; ip.access and Osmocom use this.
  ok: 0xff,
});

const channelCombination = named(8, {
  tchF: 0x00,
  tchH: 0x01,
  tchHSingle: 0x02,
  sdcch8: 0x03,
  ccch: 0x04,
  ccchSdcch4: 0x05,
  extraCcch: 0x06,
  ccchSdcch4Cbch: 0x07,
  sdcch8Cbch: 0x08,
  pdch: 0x0d,
  ipAccessDynamic: 0x80,
  osmocomDynamic: 0x90,
  // What osmo-bsc sends for a timeslot that its configuration leaves out.
  none: 0xff,
});
export type ChannelCombination = Decoded<typeof channelCombination>;

const nackCause = named(8, {
  incorrectStructure: 0x01,
  invalidMessageType: 0x02,
  invalidObjectClass: 0x05,
  objectClassNotSupported: 0x06,
  btsNumberUnknown: 0x07,
  trxNumberUnknown: 0x08,
  objectInstanceUnknown: 0x09,
  invalidAttribute: 0x0c,
  attributeNotSupported: 0x0d,
  parameterOutOfRange: 0x0e,
  inconsistentAttributes: 0x0f,
  notSupported: 0x10,
  cannotPerform: 0x11,
  resourceNotImplemented: 0x19,
  resourceNotAvailable: 0x1a,
  frequencyNotAvailable: 0x1b,
});
export type NackCause = Decoded<typeof nackCause>;

export const NACK_CAUSE_OF_FAULT: Readonly<Record<Fault, NackCause>> = {
  tooShort: "incorrectStructure",
  unknownDiscriminator: "incorrectStructure",
  unknownType: "invalidMessageType",
  unknownElement: "invalidAttribute",
  missingElement: "inconsistentAttributes",
  invalidElement: "parameterOutOfRange",
};

const negativeDbm = converted(uint(8), {
  decode: (wire) => 0 - wire,
  encode: (dBm) => 0 - dBm,
  show: (dBm) => `${dBm} dBm`,
});

const t200 = struct({
  sdcch: quantity(8, "ms", 5),
  facchFullRate: quantity(8, "ms", 5),
  facchHalfRate: quantity(8, "ms", 5),
  sacchOfTch: quantity(8, "ms", 10),
  sacchOfSdcch: quantity(8, "ms", 10),
  sdcchSapi3: quantity(8, "ms", 5),
  sacchOfTchSapi3: quantity(8, "ms", 10),
});
export type T200Settings = Decoded<typeof t200>;

/** §9.4.62: its two parts are tagged, but it has no length, so they are read in place. */
const softwareDescription = converted(
  struct({
    tag: hex(8),
    fileIdTag: hex(8),
    name: prefixed(16, text),
    fileVersionTag: hex(8),
    version: prefixed(16, text),
  }),
  {
    decode: ({ name, version }) => ({ name, version }),
    encode: (software) => ({ tag: 0x42, fileIdTag: 0x12, fileVersionTag: 0x13, ...software }),
    show: ({ name, version }) => `${name} ${version}`,
  },
);

/** The attributes that a BSC may ask for. */
const attributeId = named(8, { manufacturerState: 0x1c, features: 0x1e, software: 0x41 });
export type AttributeId = Decoded<typeof attributeId>;

const features = tl16v(0x1e, "Manufacturer Id", "9.4.30", featureSet);
const software = tl16v(0x41, "SW Configuration", "9.4.61", list("SW description", softwareDescription));
const manufacturerState = tl16v(0x1c, "Manufacturer Dependent State", "9.4.28", octets());

export const Attribute = {
  additionalInfo: tl16v(0x02, "Additional Info", "9.4.2", octets()),
  additionalText: tl16v(0x03, "Additional Text", "9.4.3", text),
  administrativeState: tv(0x04, "Administrative State", "9.4.4", administrativeState),
  arfcnList: tl16v(0x05, "ARFCN List", "9.4.5", list("ARFCN", uint(16))),
  availability: tl16v(0x07, "Availability Status", "9.4.7", {
    ...list("Status", availability),
    show: (statuses: Decoded<typeof availability>[]) => statuses.map(showNamed).join(", "),
  }),
  bcchArfcn: tv(0x08, "BCCH ARFCN", "9.4.8", uint(16)),
  bsic: tv(0x09, "BSIC", "9.4.9", uint(8)),
  t3105: tv(0x0a, "BTS Air Timer", "9.4.10", quantity(8, "ms", 10)),
  loadIndicationPeriod: tv(0x0b, "CCCH Load Indication Period", "9.4.11", quantity(8, "s")),
  loadThreshold: tv(0x0c, "CCCH Load Threshold", "9.4.12", quantity(8, "%")),
  combination: tv(0x0d, "Channel Combination", "9.4.13", channelCombination),
  connectionFailure: tl16v(
    0x0e,
    "Connection Failure Criterion",
    "9.4.14",
    struct({
      criterion: named(8, { sacchErrors: 1, levelAndQuality: 2, never: 0xff }),
      limit: optional(uint(8)),
    }),
  ),
  eventType: tv(
    0x11,
    "Event Type",
    "9.4.16",
    named(8, { communication: 0, quality: 1, processing: 2, equipment: 3, environment: 4 }),
  ),
  // No message here has it, but without its length it could not be stepped over.
  gsmTime: tv(0x14, "GSM Time", "9.4.20", uint(16)),
  hsn: tv(0x15, "HSN", "9.4.21", uint(8)),
  interferencePeriods: tv(0x18, "Intave Parameter", "9.4.24", quantity(8, "SACCH periods")),
  interferenceBoundaries: tv(0x19, "Interference Level Boundaries", "9.4.25", repeated("Boundary", 6, negativeDbm)),
  requiredAttributes: tl16v(0x1a, "List of Required Attributes", "9.4.26", list("Attribute", attributeId)),
  maio: tv(0x1b, "MAIO", "9.4.27", uint(8)),
  manufacturerState,
  features,
  maxTimingAdvance: tv(0x1f, "Max Timing Advance", "9.4.31", quantity(8, "symbols")),
  nackCause: tv(0x22, "NACK Cause", "9.4.36", nackCause),
  ny1: tv(0x23, "Ny1", "9.4.37", uint(8)),
  operationalState: tv(0x24, "Operational State", "9.4.38", operationalState),
  overloadPeriod: tl16v(0x25, "Overload Period", "9.4.39", quantity(8, "s")),
  probableCause: tv(
    0x29,
    "Probable Cause",
    "9.4.43",
    struct({ source: named(8, { x721: 1, gsm: 2, manufacturer: 3 }), value: hex(16) }),
  ),
  rachBusyThreshold: tv(0x2a, "RACH Busy Threshold", "9.4.44", negativeDbm),
  rachAveragingSlots: tv(0x2b, "RACH Load Averaging Slots", "9.4.45", uint(16)),
  powerReduction: tv(0x2d, "RF Max Power Reduction", "9.4.47", quantity(8, "dB", 2)),
  startingTime: tv(0x32, "Starting Time", "9.4.52", frameTime),
  t200: tv(0x33, "T200", "9.4.53", t200),
  tsc: tv(0x40, "TSC", "9.4.60", uint(8)),
  software,
  severity: tv(
    0x43,
    "Perceived Severity",
    "9.4.63",
    named(8, { ceased: 0, critical: 1, major: 2, minor: 3, warning: 4, indeterminate: 5 }),
  ),
  responseInfo: tl16v(
    0x44,
    "Get Attribute Response Info",
    "9.4.64",
    struct({
      notReported: prefixed(8, list("Attribute", attributeId)),
      manufacturerState: optional(manufacturerState),
      features: optional(features),
      software: optional(software),
    }),
  ),

  destinationIp: tv(0x80, "Destination IP", IP_ACCESS, ipv4),
  destinationPort: tv(0x81, "Destination Port", IP_ACCESS, uint(16)),
  streamId: tv(0x85, "Stream Id", IP_ACCESS, uint(8)),
  cellGlobalIdentity: tl16v(0x99, "Cell Global Identity", IP_ACCESS, struct({ locationArea, cellIdentity: uint(16) })),
  routingAreaCode: tl16v(0x9a, "Routing Area Code", IP_ACCESS, uint(8)),
  gprsPaging: tl16v(
    0x9c,
    "GPRS Paging Configuration",
    IP_ACCESS,
    struct({ repeatTime: quantity(8, "ms", 50), repeats: uint(8) }),
  ),
  nsei: tl16v(0x9d, "NSEI", IP_ACCESS, uint(16)),
  bvci: tl16v(0x9e, "BVCI", IP_ACCESS, uint(16)),
  nsvci: tl16v(0x9f, "NSVCI", IP_ACCESS, uint(16)),
  nsTimers: tl16v(0xa0, "NS Configuration", IP_ACCESS, octets(7)),
  bssgpTimers: tl16v(0xa1, "BSSGP Configuration", IP_ACCESS, octets(11)),
  nsLink: tl16v(
    0xa2,
    "NS Link Configuration",
    IP_ACCESS,
    struct({ remotePort: uint(16), remoteIp: ipv4, localPort: uint(16) }),
  ),
  rlcTimers: tl16v(0xa3, "RLC Configuration", IP_ACCESS, octets(9)),
  codingSchemes: tl16v(0xa8, "Coding Schemes", IP_ACCESS, hex(16)),
  rlcTimers2: tl16v(
    0xa9,
    "RLC Configuration 2",
    IP_ACCESS,
    struct({
      downlinkExtension: quantity(16, "ms", 10),
      uplinkExtension: quantity(16, "ms", 10),
      initialScheme: uint(8),
    }),
  ),
  rlcTimers3: tl16v(0xac, "RLC Configuration 3", IP_ACCESS, octets()),
};
