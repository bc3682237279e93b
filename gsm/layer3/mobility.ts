// Mobility management messages (TS 24.008 §9.2).

import { fromHex } from "../bytes";
import { elementsOf } from "../codec/element";
import { declare } from "../codec/protocol";
import { optional, spare } from "../codec/struct";
import { definedIn, flag, named, octets, prefixed } from "../codec/values";
import { layer3Code } from "./header";
import { classmark1, classmark2, IDENTITY_TYPES, keySequence, locationArea, mobileIdentity } from "./identities";

const { tv, tlv } = elementsOf("TS 24.008");
const mm = (type: number): number => layer3Code("mobilityManagement", type);

const identity = prefixed(8, mobileIdentity);

const rejectCause = definedIn(
  "TS 24.008 §10.5.3.6",
  named(8, {
    imsiUnknownInHlr: 2,
    illegalPhone: 3,
    imsiUnknownInVlr: 4,
    illegalEquipment: 6,
    networkNotAllowed: 11,
    locationAreaNotAllowed: 12,
    roamingNotAllowedInThisArea: 13,
    noSuitableCells: 15,
    networkFailure: 17,
    congestion: 22,
    serviceNotSupported: 32,
    invalidMandatoryInformation: 96,
    messageTypeUnknown: 97,
    wrongState: 98,
    protocolError: 111,
  }),
);

export const mobilityMessages = {
  locationUpdatingRequest: declare(
    "TS 24.008 §9.2.15",
    mm(0x08),
    "phone",
    {
      keySequence,
      followOn: flag,
      spare: spare(1),
      reason: named(2, { normal: 0, periodic: 1, imsiAttach: 2 }),
      previousArea: locationArea,
      classmark: classmark1,
      identity,
      classmark2: optional(tlv(0x33, "Mobile Station Classmark 2", "10.5.1.6", classmark2)),
    },
    [
      [
        "0508 70 00f110fffe 30 080910100000000010",
        {
          keySequence: 7,
          followOn: false,
          reason: "normal",
          previousArea: { network: { mcc: "001", mnc: "01" }, lac: 0xfffe },
          classmark: { revision: "phase2", earlyClassmark: true, lacksA51: false, powerClass: 0 },
          identity: { kind: "imsi", digits: "001010000000001" },
        },
      ],
    ],
  ),
  locationUpdatingAccept: declare(
    "TS 24.008 §9.2.13",
    mm(0x02),
    "network",
    { locationArea, identity: optional(tlv(0x17, "Mobile Identity", "10.5.1.4", mobileIdentity)) },
    [
      [
        "0502 00f1100001 1705f41425ff30",
        { locationArea: { network: { mcc: "001", mnc: "01" }, lac: 1 }, identity: { kind: "tmsi", tmsi: 0x1425ff30 } },
      ],
    ],
  ),
  locationUpdatingReject: declare("TS 24.008 §9.2.14", mm(0x04), "network", { cause: rejectCause }),
  authenticationRequest: declare("TS 24.008 §9.2.2", mm(0x12), "network", {
    spare: spare(4),
    keySequence,
    rand: octets(16),
    autn: optional(tlv(0x20, "Authentication Parameter AUTN", "10.5.3.1.1", octets())),
  }),
  authenticationResponse: declare("TS 24.008 §9.2.3", mm(0x14), "phone", { sres: octets(4) }, [
    ["0554 8aeb0637", { sequence: 1, sres: fromHex("8aeb0637") }],
  ]),
  authenticationReject: declare("TS 24.008 §9.2.1", mm(0x11), "network", {}),
  identityRequest: declare("TS 24.008 §9.2.10", mm(0x18), "network", {
    spare: spare(5),
    wanted: named(3, IDENTITY_TYPES),
  }),
  identityResponse: declare("TS 24.008 §9.2.11", mm(0x19), "phone", { identity }),
  tmsiReallocationCommand: declare("TS 24.008 §9.2.17", mm(0x1a), "network", { locationArea, identity }),
  tmsiReallocationComplete: declare("TS 24.008 §9.2.18", mm(0x1b), "phone", {}),
  imsiDetachIndication: declare("TS 24.008 §9.2.12", mm(0x01), "phone", { classmark: classmark1, identity }),
  cmServiceRequest: declare("TS 24.008 §9.2.9", mm(0x24), "phone", {
    keySequence,
    service: named(4, { call: 1, emergencyCall: 2, sms: 4, supplementaryService: 8 }),
    classmark: prefixed(8, classmark2),
    identity,
  }),
  cmReestablishmentRequest: declare("TS 24.008 §9.2.4", mm(0x28), "phone", {
    spare: spare(4),
    keySequence,
    classmark: prefixed(8, classmark2),
    identity,
  }),
  cmServiceAbort: declare("TS 24.008 §9.2.7", mm(0x23), "phone", {}),
  cmServiceAccept: declare("TS 24.008 §9.2.5", mm(0x21), "network", {}),
  cmServiceReject: declare("TS 24.008 §9.2.6", mm(0x22), "network", { cause: rejectCause }),
  mmInformation: declare("TS 24.008 §9.2.15a", mm(0x32), "network", {
    fullName: optional(tlv(0x43, "Full Name for Network", "10.5.3.5a", octets())),
    shortName: optional(tlv(0x45, "Short Name for Network", "10.5.3.5a", octets())),
    timeZone: optional(tv(0x46, "Local Time Zone", "10.5.3.8", octets(1))),
    time: optional(tv(0x47, "Universal Time and Local Time Zone", "10.5.3.9", octets(7))),
  }),
  mmStatus: declare("TS 24.008 §9.2.16", mm(0x31), "either", { cause: rejectCause }),
};
