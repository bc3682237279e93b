// The messages that carry SMS (TS 24.011 §7.2) and supplementary services (TS 24.080 §2).

import { elementsOf } from "../codec/element";
import { declare } from "../codec/protocol";
import { optional } from "../codec/struct";
import { carrying, hex, named, octets, prefixed } from "../codec/values";
import { SmsRelay } from "../sms/relay";
import { layer3Code } from "./header";
import { facility } from "./ussd";

const { tlv } = elementsOf("TS 24.080");
const sms = (type: number): number => layer3Code("shortMessages", type);
const ss = (type: number): number => layer3Code("supplementaryServices", type);

const facilityElement = tlv(0x1c, "Facility", "3.6", facility);

export const serviceMessages = {
  cpData: declare("TS 24.011 §7.2.1", sms(0x01), "either", { relayed: prefixed(8, carrying(SmsRelay.dissect)) }),
  cpAck: declare("TS 24.011 §7.2.2", sms(0x04), "either", {}, [["8904", { transaction: 8 }]]),
  cpError: declare("TS 24.011 §7.2.3", sms(0x10), "either", {
    cause: named(8, { networkFailure: 17, congestion: 22, invalidTransaction: 81, wrongState: 98, protocolError: 111 }),
  }),

  ssRegister: declare(
    "TS 24.080 §2.4",
    ss(0x3b),
    "either",
    { facility: facilityElement, version: optional(tlv(0x7f, "SS Version Indicator", "3.7.2", hex(8))) },
    [
      [
        "0b3b 1c15 a113 020101 02013b 300b 04010f 0406aa510c061b01 7f0100",
        { transaction: 0, facility: { id: 1, kind: "request", text: "*#100#" }, version: 0 },
      ],
    ],
  ),
  ssFacility: declare("TS 24.080 §2.3", ss(0x3a), "either", { facility: prefixed(8, facility) }),
  ssReleaseComplete: declare("TS 24.080 §2.5", ss(0x2a), "either", {
    cause: optional(tlv(0x08, "Cause", "TS 24.008 §10.5.4.11", octets())),
    facility: optional(facilityElement),
  }),
};
