// Radio resource management messages (TS 44.018 §9.1).

import { fromHex } from "../bytes";
import { elementsOf } from "../codec/element";
import { declare } from "../codec/protocol";
import { optional, spare, struct } from "../codec/struct";
import { flag, hex, named, octets, prefixed, quantity, repeated, uint } from "../codec/values";
import { multiRate } from "../speech/multi-rate";
import { frequencyList } from "./frequency-list";
import { layer3Code } from "./header";
import { classmark2, keySequence, mobileIdentity } from "./identities";
import {
  cellDescription,
  channelDescription,
  channelMode,
  cipherSetting,
  frameTime,
  measurementResults,
  pageMode,
  radioCause,
  requestReference,
  timingAdvance,
} from "./radio-elements";

const { tv, tlv, halfOctet } = elementsOf("TS 44.018");
const rr = (type: number): number => layer3Code("radioResource", type);

const identityElement = tlv(0x17, "Mobile Identity", "TS 24.008 §10.5.1.4", mobileIdentity);

const cellChannels = optional(tv(0x62, "Cell Channel Description", "10.5.2.1b", frequencyList));
const modeElement = optional(tv(0x63, "Channel Mode", "10.5.2.6", channelMode));
const mobileAllocation = optional(tlv(0x72, "Mobile Allocation", "10.5.2.21", octets()));
const cipher = optional(halfOctet(0x9, "Cipher Mode Setting", "10.5.2.9", cipherSetting));
const multiRateElement = optional(tlv(0x03, "MultiRate Configuration", "10.5.2.21aa", multiRate));

export const radioResourceMessages = {
  immediateAssignment: declare(
    "TS 44.018 §9.1.18",
    rr(0x3f),
    "network",
    {
      packetMode: hex(4),
      pageMode,
      description: channelDescription,
      reference: requestReference,
      timingAdvance,
      mobileAllocation: prefixed(8, octets()),
      startingTime: optional(tv(0x7c, "Starting Time", "10.5.2.38", frameTime)),
    },
    [
      [
        "063f 03 20e367 030a72 00 00",
        {
          packetMode: 0,
          pageMode: "sameAsBefore",
          description: { channel: { kind: "sdcch4", tn: 0, sub: 0 }, tsc: 7, frequency: { arfcn: 871 } },
          reference: { ra: 3, time: { t1: 1, t3: 19, t2: 18 } },
          timingAdvance: 0,
          mobileAllocation: new Uint8Array(0),
        },
      ],
    ],
  ),
  immediateAssignmentReject: declare("TS 44.018 §9.1.20", rr(0x3a), "network", {
    features: hex(4),
    pageMode,
    rejections: repeated("Rejection", 4, struct({ reference: requestReference, wait: quantity(8, "s") })),
  }),
  pagingRequest1: declare(
    "TS 44.018 §9.1.22",
    rr(0x21),
    "network",
    { channelsNeeded: hex(4), pageMode, first: prefixed(8, mobileIdentity), second: optional(identityElement) },
    [["0621 00 01f0", { channelsNeeded: 0, pageMode: "normal", first: { kind: "none" } }]],
  ),
  pagingRequest2: declare("TS 44.018 §9.1.23", rr(0x22), "network", {
    channelsNeeded: hex(4),
    pageMode,
    tmsis: repeated("TMSI", 2, hex(32)),
    third: optional(identityElement),
  }),
  pagingRequest3: declare("TS 44.018 §9.1.24", rr(0x24), "network", {
    channelsNeeded: hex(4),
    pageMode,
    tmsis: repeated("TMSI", 4, hex(32)),
  }),
  notificationNch: declare("TS 44.018 §9.1.21b", rr(0x20), "network", {}),
  pagingResponse: declare("TS 44.018 §9.1.25", rr(0x27), "phone", {
    spare: spare(4),
    keySequence,
    classmark: prefixed(8, classmark2),
    identity: prefixed(8, mobileIdentity),
  }),
  cipheringModeCommand: declare(
    "TS 44.018 §9.1.9",
    rr(0x35),
    "network",
    { spare: spare(3), includeImeisv: flag, algorithm: cipherSetting },
    [["0635 11", { includeImeisv: true, algorithm: "A5/1" }]],
  ),
  cipheringModeComplete: declare("TS 44.018 §9.1.10", rr(0x32), "phone", { identity: optional(identityElement) }, [
    ["0632 1709 0300000000000010f0", { identity: { kind: "imeisv", digits: "0000000000000010" } }],
  ]),
  classmarkEnquiry: declare("TS 44.018 §9.1.12", rr(0x13), "network", {
    mask: optional(tlv(0x10, "Classmark Enquiry Mask", "10.5.2.7c", hex(8))),
  }),
  classmarkChange: declare("TS 44.018 §9.1.11", rr(0x16), "phone", {
    classmark: prefixed(8, classmark2),
    classmark3: optional(tlv(0x20, "Mobile Station Classmark 3", "TS 24.008 §10.5.1.7", octets())),
  }),
  assignmentCommand: declare(
    "TS 44.018 §9.1.2",
    rr(0x2e),
    "network",
    {
      description: channelDescription,
      spare: spare(3),
      powerLevel: uint(5),
      cellChannels,
      mode: modeElement,
      mobileAllocation,
      cipher,
      multiRate: multiRateElement,
    },
    [
      [
        "062e 0ae367 07 6301",
        {
          description: { channel: { kind: "tchF", tn: 2, sub: 0 }, tsc: 7, frequency: { arfcn: 871 } },
          powerLevel: 7,
          mode: "version1",
        },
      ],
    ],
  ),
  assignmentComplete: declare("TS 44.018 §9.1.3", rr(0x29), "phone", { cause: radioCause }),
  assignmentFailure: declare("TS 44.018 §9.1.4", rr(0x2f), "phone", { cause: radioCause }),
  channelModeModify: declare("TS 44.018 §9.1.5", rr(0x10), "network", {
    description: channelDescription,
    mode: channelMode,
    multiRate: multiRateElement,
  }),
  channelModeModifyAcknowledge: declare("TS 44.018 §9.1.6", rr(0x17), "phone", {
    description: channelDescription,
    mode: channelMode,
  }),
  handoverCommand: declare("TS 44.018 §9.1.15", rr(0x2b), "network", {
    cell: cellDescription,
    description: channelDescription,
    reference: uint(8),
    spare: spare(3),
    powerLevel: uint(5),
    synchronisation: optional(
      halfOctet(
        0xd,
        "Synchronization Indication",
        "10.5.2.39",
        struct({ options: spare(2), kind: named(2, { none: 0, synchronised: 1 }) }),
      ),
    ),
    cellChannels,
    mode: modeElement,
    mobileAllocation,
    cipher,
    multiRate: multiRateElement,
  }),
  physicalInformation: declare("TS 44.018 §9.1.28", rr(0x2d), "network", { timingAdvance }),
  handoverComplete: declare("TS 44.018 §9.1.16", rr(0x2c), "phone", { cause: radioCause }),
  handoverFailure: declare("TS 44.018 §9.1.17", rr(0x28), "phone", { cause: radioCause }),
  applicationInformation: declare("TS 44.018 §9.1.53", rr(0x38), "either", {
    flags: hex(4),
    application: named(4, { location: 0, etws: 1 }),
    data: prefixed(8, octets()),
  }),
  measurementReport: declare("TS 44.018 §9.1.21", rr(0x15), "phone", { results: measurementResults }),
  channelRelease: declare("TS 44.018 §9.1.7", rr(0x0d), "network", { cause: radioCause }, [
    ["060d 00", { cause: "normal" }],
  ]),
  rrStatus: declare("TS 44.018 §9.1.29", rr(0x12), "either", { cause: radioCause }),
  gprsSuspensionRequest: declare(
    "TS 44.018 §9.1.13b",
    rr(0x34),
    "phone",
    { tlli: hex(32), routingArea: octets(6), cause: uint(8) },
    [["0634 c1020304 00f110000100 00", { tlli: 0xc1020304, routingArea: fromHex("00f110000100"), cause: 0 }]],
  ),
};
