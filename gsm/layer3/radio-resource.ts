// Radio resource management messages (TS 44.018 §9.1).

import { elementsOf } from "../codec/element";
import { declare } from "../codec/protocol";
import { optional, spare, struct } from "../codec/struct";
import { flag, hex, octets, prefixed, quantity, repeated } from "../codec/values";
import { layer3Code } from "./header";
import { classmark2, keySequence, mobileIdentity } from "./identities";
import {
  channelDescription,
  cipherSetting,
  frameTime,
  measurementResults,
  pageMode,
  radioCause,
  requestReference,
  timingAdvance,
} from "./radio-elements";

const { tv, tlv } = elementsOf("TS 44.018");
const rr = (type: number): number => layer3Code("radioResource", type);

const identityElement = tlv(0x17, "Mobile Identity", "TS 24.008 §10.5.1.4", mobileIdentity);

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
  measurementReport: declare("TS 44.018 §9.1.21", rr(0x15), "phone", { results: measurementResults }),
  channelRelease: declare("TS 44.018 §9.1.7", rr(0x0d), "network", { cause: radioCause }, [
    ["060d 00", { cause: "normal" }],
  ]),
  rrStatus: declare("TS 44.018 §9.1.29", rr(0x12), "either", { cause: radioCause }),
};
