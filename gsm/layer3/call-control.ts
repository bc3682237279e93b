// Call control messages (TS 24.008 §9.3). Where the two directions differ, a declaration has the elements of both.

import { type Codec, type Decoded, words } from "../codec/codec";
import { elementsOf } from "../codec/element";
import { declare } from "../codec/protocol";
import { optional, spare, struct } from "../codec/struct";
import { converted, definedIn, hex, invalid, named, octets, prefixed, showNamed, uint } from "../codec/values";
import { layer3Code } from "./header";
import { telephoneNumber } from "./numbers";

const { tv, tlv } = elementsOf("TS 24.008");
const cc = (type: number): number => layer3Code("callControl", type);

const causeValue = named(7, {
  unassignedNumber: 1,
  normalClearing: 16,
  userBusy: 17,
  noUserResponding: 18,
  noAnswer: 19,
  callRejected: 21,
  destinationOutOfOrder: 27,
  facilityRejected: 29,
  responseToStatusEnquiry: 30,
  normalUnspecified: 31,
  noChannelAvailable: 34,
  temporaryFailure: 41,
  resourcesUnavailable: 47,
  serviceNotAvailable: 63,
  bearerNotImplemented: 65,
  invalidTransaction: 81,
  incompatibleDestination: 88,
  messageTypeUnknown: 97,
  wrongState: 98,
  timerExpired: 102,
});
export type CallCause = Decoded<typeof causeValue>;

/** §10.5.4.11 */
const cause = struct(
  {
    gsmCoding: spare(4, 0b1110),
    location: named(4, { user: 0, privateNetwork: 1, publicNetwork: 2 }),
    last: spare(1, 1),
    value: causeValue,
  },
  ({ value }) => showNamed(value),
);

const SPEECH_CODES = { fr: 0, hr: 1, efr: 2, amrFullRate: 4, amrHalfRate: 5 } as const;
export type SpeechCoding = keyof typeof SPEECH_CODES;

const LAST_OCTET = 0x80;
/** In the first octet: the radio channel requirement, and the transfer capability, which is zero for speech. */
const FULL_RATE_ONLY = 0x20;
const DUAL_RATE = 0x60;
const TRANSFER_CAPABILITY = 0x07;
/** In each later one: the coding, and a bit that is set if the octet holds something else. */
const CODING_MASK = 0x4f;

/** §10.5.4.5: the speech codings that a phone has, best first. The network names none, and nor does a data call. */
const bearer: Codec<{ isSpeech: boolean; codings: SpeechCoding[] }> = converted(octets(), {
  decode: (bytes) => {
    if (bytes.length === 0) invalid("it is empty");
    const names = Object.keys(SPEECH_CODES) as SpeechCoding[];
    const isSpeech = (bytes[0] & TRANSFER_CAPABILITY) === 0;
    return {
      isSpeech,
      codings: isSpeech
        ? [...bytes.subarray(1)].flatMap((octet) =>
            names.filter((name) => SPEECH_CODES[name] === (octet & CODING_MASK)),
          )
        : [],
    };
  },
  encode: ({ isSpeech, codings }) => {
    const hasHalfRate = codings.includes("hr") || codings.includes("amrHalfRate");
    const bytes = Uint8Array.of(
      (hasHalfRate ? DUAL_RATE : FULL_RATE_ONLY) | (isSpeech ? 0 : 1),
      ...codings.map((name) => SPEECH_CODES[name]),
    );
    bytes[bytes.length - 1] |= LAST_OCTET;
    return bytes;
  },
  show: ({ isSpeech, codings }) => (isSpeech ? ["speech", ...codings.map(words)].join(", ") : "data"),
});

const bearerElement = optional(tlv(0x04, "Bearer Capability", "10.5.4.5", bearer));
const causeElement = optional(tlv(0x08, "Cause", "10.5.4.11", cause));
const capabilities = optional(tlv(0x15, "Call Control Capabilities", "10.5.4.5a", octets()));
const progress = optional(tlv(0x1e, "Progress Indicator", "10.5.4.21", octets()));
const mandatoryCause = definedIn("TS 24.008 §10.5.4.11", prefixed(8, cause));

export const callControlMessages = {
  setup: declare(
    "TS 24.008 §9.3.23",
    cc(0x05),
    "either",
    {
      bearer: bearerElement,
      progress,
      signal: optional(tv(0x34, "Signal", "10.5.4.23", hex(8))),
      calling: optional(tlv(0x5c, "Calling Party BCD Number", "10.5.4.9", telephoneNumber)),
      called: optional(tlv(0x5e, "Called Party BCD Number", "10.5.4.7", telephoneNumber)),
      capabilities,
    },
    [
      [
        "0305 040460020081 5e03810120",
        { transaction: 0, bearer: { isSpeech: true, codings: ["efr", "fr", "hr"] }, called: "1002" },
      ],
    ],
  ),
  emergencySetup: declare("TS 24.008 §9.3.8", cc(0x0e), "phone", { bearer: bearerElement }),
  callProceeding: declare("TS 24.008 §9.3.3", cc(0x02), "network", { bearer: bearerElement, progress }),
  callConfirmed: declare("TS 24.008 §9.3.2", cc(0x08), "phone", {
    bearer: bearerElement,
    cause: causeElement,
    capabilities,
  }),
  progress: declare("TS 24.008 §9.3.17", cc(0x03), "network", { indicator: prefixed(8, octets()) }),
  alerting: declare("TS 24.008 §9.3.1", cc(0x01), "either", { progress }),
  connect: declare("TS 24.008 §9.3.5", cc(0x07), "either", { progress }),
  connectAcknowledge: declare("TS 24.008 §9.3.6", cc(0x0f), "either", {}),
  disconnect: declare("TS 24.008 §9.3.7", cc(0x25), "either", { cause: mandatoryCause, progress }),
  release: declare("TS 24.008 §9.3.18", cc(0x2d), "either", { cause: causeElement }, [
    ["832d 0802e1af", { transaction: 8, cause: { location: "privateNetwork", value: "resourcesUnavailable" } }],
  ]),
  releaseComplete: declare("TS 24.008 §9.3.19", cc(0x2a), "either", { cause: causeElement }),
  hold: declare("TS 24.008 §9.3.10", cc(0x18), "phone", {}),
  holdReject: declare("TS 24.008 §9.3.12", cc(0x1a), "network", { cause: mandatoryCause }),
  startDtmf: declare("TS 24.008 §9.3.24", cc(0x35), "phone", {
    key: tv(0x2c, "Keypad Facility", "10.5.4.17", uint(8)),
  }),
  startDtmfReject: declare("TS 24.008 §9.3.26", cc(0x37), "network", { cause: mandatoryCause }),
  statusEnquiry: declare("TS 24.008 §9.3.28", cc(0x34), "either", {}),
  status: declare("TS 24.008 §9.3.27", cc(0x3d), "either", {
    cause: mandatoryCause,
    gsmCoding: spare(2, 0b11),
    callState: uint(6),
  }),
};
