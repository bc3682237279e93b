// GPRS mobility management and session management (TS 24.008 §9.4, §9.5), as far as attach and one context need them.

import { fromHex } from "../bytes";
import { elementsOf } from "../codec/element";
import { declare, type Header, type MessageOf, Protocol } from "../codec/protocol";
import { optional, spare, struct } from "../codec/struct";
import { flag, hex, ipv4, named, octets, prefixed, uint } from "../codec/values";
import { layer3Header } from "../layer3/header";
import { IDENTITY_TYPES, keySequence, locationArea, mobileIdentity } from "../layer3/identities";

const { tv, tlv, halfOctet } = elementsOf("TS 24.008");
const MOBILITY = 0x8;
const SESSION = 0xa;
const gmm = (type: number): number => (MOBILITY << 8) | type;
const sm = (type: number): number => (SESSION << 8) | type;
const clause = (number: string): string => `TS 24.008 §${number}`;

/** There is one context, so its transaction is the phone's first, and the network's flag on it says nothing new. */
const header: Header<object> = {
  read: (reader) => {
    reader.field("Transaction or skip indicator", uint(4));
    return { code: (reader.field("Protocol", hex(4)) << 8) | reader.field("Message type", hex(8)) };
  },
  write: (writer, code, _head, body) => {
    writer.bits(16, code);
    writer.octets(body);
  },
  skipElement: layer3Header.skipElement,
};

const TEST_NETWORK = { mcc: "001", mnc: "01" };

const routingArea = struct({ locationArea, code: uint(8) });

const mobilityCause = named(8, {
  imsiUnknownInHlr: 2,
  illegalPhone: 3,
  gprsNotAllowed: 7,
  noServiceAllowed: 8,
  identityUnknown: 9,
  implicitlyDetached: 10,
  networkNotAllowed: 11,
  networkFailure: 17,
  congestion: 22,
  protocolError: 111,
});

const sessionCause = named(8, {
  insufficientResources: 26,
  unknownAccessPoint: 27,
  unknownAddressType: 28,
  rejectedByGgsn: 30,
  notSubscribed: 33,
  regularDeactivation: 36,
  networkFailure: 38,
});

/** §10.5.5.12a, for one band and up to the multislot class. */
const radioAccess = struct({
  band: named(4, { gsm900: 1, dcs1800: 3, pcs1900: 4, gsm850: 7 }),
  bits: spare(7, 28),
  powerClass: uint(3),
  hasCipherList: spare(1, 1),
  ciphers: hex(7),
  earlyClassmark: flag,
  lacksGroupCalls: spare(3),
  hasOnlyGprsClass: spare(3, 0b101),
  multislotClass: uint(5),
  lacksExtensions: spare(5),
  noMoreBands: spare(1),
});

/** §10.5.6.4: without an address, it asks for one. */
const pdpAddress = struct({
  spare: spare(4),
  organisation: spare(4, 1),
  version: named(8, { ipv4: 0x21 }),
  ip: optional(ipv4),
});

export const GprsSignalling = new Protocol("GMM and SM", header, {
  attachRequest: declare(
    clause("9.4.1"),
    gmm(0x01),
    "phone",
    {
      networkCapability: prefixed(8, hex(16)),
      keySequence,
      attachType: named(4, { gprs: 1, combined: 3 }),
      drx: hex(16),
      identity: prefixed(8, mobileIdentity),
      oldRoutingArea: routingArea,
      radioAccess: prefixed(8, radioAccess),
    },
    [
      [
        "0801 020500 71 0000 080910100000000010 00f110fffeff 053387402840",
        {
          networkCapability: 0x0500,
          keySequence: 7,
          attachType: "gprs",
          drx: 0,
          identity: { kind: "imsi", digits: "001010000000001" },
          oldRoutingArea: { locationArea: { network: TEST_NETWORK, lac: 0xfffe }, code: 0xff },
          radioAccess: { band: "dcs1800", powerClass: 1, ciphers: 0x50, earlyClassmark: false, multislotClass: 1 },
        },
      ],
    ],
  ),
  attachAccept: declare(
    clause("9.4.2"),
    gmm(0x02),
    "network",
    {
      forceToStandby: uint(4),
      result: named(4, { gprs: 1, combined: 3 }),
      updateTimer: hex(8),
      radioPriorities: hex(8),
      routingArea,
      signature: optional(tv(0x19, "P-TMSI Signature", "10.5.5.8", hex(24))),
      readyTimer: optional(tv(0x17, "READY Timer", "10.5.7.3", hex(8))),
      identity: optional(tlv(0x18, "Allocated P-TMSI", "10.5.1.4", mobileIdentity)),
      cause: optional(tv(0x25, "GMM Cause", "10.5.5.14", mobilityCause)),
    },
    [
      [
        "0802 01 2a 44 00f110000100 1716 1805f4f65b517c",
        {
          forceToStandby: 0,
          result: "gprs",
          updateTimer: 0x2a,
          radioPriorities: 0x44,
          routingArea: { locationArea: { network: TEST_NETWORK, lac: 1 }, code: 0 },
          readyTimer: 0x16,
          identity: { kind: "tmsi", tmsi: 0xf65b517c },
        },
      ],
    ],
  ),
  attachComplete: declare(clause("9.4.3"), gmm(0x03), "phone", {}, [["0803", {}]]),
  attachReject: declare(clause("9.4.4"), gmm(0x04), "network", { cause: mobilityCause }, [
    ["0804 07", { cause: "gprsNotAllowed" }],
  ]),
  detachRequest: declare(clause("9.4.5.1"), gmm(0x05), "network", {
    detachType: hex(8),
    cause: optional(tv(0x25, "GMM Cause", "10.5.5.14", mobilityCause)),
  }),
  detachAccept: declare(clause("9.4.6.1"), gmm(0x06), "phone", {}),
  authenticationRequest: declare(
    clause("9.4.9"),
    gmm(0x12),
    "network",
    {
      wantsImeisv: uint(4),
      cipher: uint(4),
      reference: uint(4),
      forceToStandby: uint(4),
      rand: optional(tv(0x21, "RAND", "10.5.3.1", octets(16))),
      keySequence: optional(halfOctet(0x8, "Key Sequence Number", "10.5.1.2", keySequence)),
    },
    [
      [
        "0812 10 60 21f47d13b3e5d13d97202ef7639202a44f 80",
        {
          wantsImeisv: 1,
          cipher: 0,
          reference: 6,
          forceToStandby: 0,
          rand: fromHex("f47d13b3e5d13d97202ef7639202a44f"),
          keySequence: 0,
        },
      ],
    ],
  ),
  authenticationResponse: declare(clause("9.4.10"), gmm(0x13), "phone", {
    spare: spare(4),
    reference: uint(4),
    sres: optional(tv(0x22, "SRES", "10.5.3.2", octets(4))),
    identity: optional(tlv(0x23, "IMEISV", "10.5.1.4", mobileIdentity)),
  }),
  authenticationReject: declare(clause("9.4.11"), gmm(0x14), "network", {}),
  identityRequest: declare(
    clause("9.4.12"),
    gmm(0x15),
    "network",
    { forceToStandby: uint(4), wanted: named(4, IDENTITY_TYPES) },
    [["0815 02", { forceToStandby: 0, wanted: "imei" }]],
  ),
  identityResponse: declare(clause("9.4.13"), gmm(0x16), "phone", { identity: prefixed(8, mobileIdentity) }),
  gmmStatus: declare(clause("9.4.18"), gmm(0x20), "either", { cause: mobilityCause }),

  activateContextRequest: declare(clause("9.5.1"), sm(0x41), "phone", {
    nsapi: uint(8),
    sapi: uint(8),
    quality: prefixed(8, octets()),
    address: prefixed(8, pdpAddress),
  }),
  activateContextAccept: declare(
    clause("9.5.2"),
    sm(0x42),
    "network",
    {
      sapi: uint(8),
      quality: prefixed(8, octets()),
      radioPriority: uint(8),
      address: optional(tlv(0x2b, "PDP Address", "10.5.6.4", pdpAddress)),
    },
    [
      [
        "0a42 03 0323621f 04 2b060121c0000202",
        { sapi: 3, quality: fromHex("23621f"), radioPriority: 4, address: { version: "ipv4", ip: "192.0.2.2" } },
      ],
    ],
  ),
  activateContextReject: declare(clause("9.5.3"), sm(0x43), "network", { cause: sessionCause }),
  deactivateContextRequest: declare(clause("9.5.14"), sm(0x46), "either", { cause: sessionCause }),
  deactivateContextAccept: declare(clause("9.5.15"), sm(0x47), "either", {}),
});

export type GprsMessage = MessageOf<typeof GprsSignalling>;
export type GprsOf<Type extends GprsMessage["type"]> = Extract<GprsMessage, { type: Type }>;
