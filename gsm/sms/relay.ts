// The relay layer, which carries a short message between a phone and its service centre (TS 24.011 §7.3).

import { elementsOf, skipAsTlv } from "../codec/element";
import { declare, type MessageOf, Protocol } from "../codec/protocol";
import { optional, spare, struct } from "../codec/struct";
import { carrying, flag, named, octets, prefixed, uint } from "../codec/values";
import { telephoneNumber } from "../layer3/numbers";
import { SmsTransfer } from "./transfer";

const { tlv } = elementsOf("TS 24.011");
const report = optional(tlv(0x41, "RP-User Data", "8.2.5.3", octets()));

/** Table 8.4 */
export const relayCause = named(7, {
  unassignedNumber: 1,
  transferRejected: 21,
  memoryFull: 22,
  unidentifiedSubscriber: 28,
  temporaryFailure: 41,
  congestion: 42,
  invalidMessage: 95,
  invalidMandatoryInformation: 96,
  messageTypeUnknown: 97,
});

const messages = {
  /** One of the two addresses is the service centre's, and the other is empty. */
  rpData: declare("TS 24.011 §7.3.1", 0, "either", {
    origin: prefixed(8, telephoneNumber),
    destination: prefixed(8, telephoneNumber),
    message: prefixed(8, carrying(SmsTransfer.dissect)),
  }),
  rpAck: declare("TS 24.011 §7.3.3", 1, "either", { report }, [["03 2a", { toPhone: true, reference: 42 }]]),
  rpError: declare("TS 24.011 §7.3.4", 2, "either", {
    reason: prefixed(8, struct({ spare: spare(1), cause: relayCause })),
    report,
  }),
  /** The phone has room for messages again. */
  rpSmma: declare("TS 24.011 §7.3.2", 3, "phone", {}),
};

export const SmsRelay = new Protocol<{ toPhone: boolean; reference: number }, typeof messages>(
  "SMS relay",
  {
    read: (reader) => {
      spare(5).read(reader);
      const code = reader.field("Message type", uint(2));
      return { code, toPhone: reader.field("To the phone", flag), reference: reader.field("Reference", uint(8)) };
    },
    write: (writer, code, { toPhone, reference }, body) =>
      writer.octets([2 * code + Number(toPhone), reference, ...body]),
    skipElement: skipAsTlv,
  },
  messages,
);

export type RelayMessage = MessageOf<typeof SmsRelay>;
