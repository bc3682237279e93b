// RLC/MAC control blocks (TS 44.060 §11), as far as a simple phone reads and writes them. What follows is not decoded.

import { type Decoded, DecodeError } from "../codec/codec";
import { choice, ifSet, padToOctets } from "../codec/csn";
import { skipAsTlv } from "../codec/element";
import { declare, type Header, type MessageOf, Protocol } from "../codec/protocol";
import { spare, struct } from "../codec/struct";
import { converted, flag, hex, quantity, repeated, uint } from "../codec/values";
import type { Writer } from "../codec/writer";
import { BLOCK_OCTETS } from "../layer3/layer3";
import { range } from "../numbers";
import { CONTROL_PAYLOAD } from "./coding-schemes";

/** Of RLC's sequence numbers. */
export const SEQUENCE_SPACE = 128;
export const WINDOW = 64;

const clause = (number: string): string => `TS 44.060 §11.2.${number}`;

const filled = (start: string): string => start.padEnd(2 * BLOCK_OCTETS, "2b");

export const tfi = uint(5);
export const tlli = hex(32);
export const usf = uint(3);
/** From 0 for CS-1. */
export const codingScheme = uint(2, (scheme) => `CS-${scheme + 1}`);

/** §10.4.4, §10.4.5: in how many blocks the phone must answer, if it must. */
export const poll = converted<number, number | undefined>(uint(3), {
  decode: (bits) => (bits & 1 ? 3 + (bits >> 1) : undefined),
  encode: (blocks) => (blocks === undefined ? 0 : ((blocks - 3) << 1) | 1),
  show: (blocks) => (blocks === undefined ? "none" : `answer ${blocks} blocks later`),
});

const addressee = choice({
  uplinkTfi: ["00", struct({ tfi })],
  downlinkTfi: ["01", struct({ tfi })],
  tlli: ["10", struct({ tlli })],
});
export type Addressee = Decoded<typeof addressee>;

/** §12.3. `received[i]` is about the block `i + 1` before `next`. */
const acknowledgement = struct({
  final: flag,
  next: uint(7),
  received: converted<number[], boolean[]>(repeated("Bitmap", 2, hex(32)), {
    decode: (words) => range(WINDOW).map((i) => ((words[1 - (i >> 5)] >>> (i & 31)) & 1) === 1),
    encode: (bits) => [32, 0].map((from) => range(32).reduce((word, i) => word + Number(bits[from + i]) * 2 ** i, 0)),
  }),
});
export type Acknowledgement = Decoded<typeof acknowledgement>;

/** §12.12 */
const timingAdvance = struct({
  value: ifSet(quantity(6, "symbols")),
  continuous: ifSet(struct({ index: uint(4), tn: uint(3) })),
});

/** §12.8, without hopping. */
const frequency = struct({ tsc: uint(3), carrier: choice({ single: ["00", struct({ arfcn: uint(10) })] }) });

const assignmentHead = { pageMode: uint(2), persistence: ifSet(hex(16)), addressee };
const noEscape = choice({ gprs: ["0", struct({})] });

const dynamicAllocation = struct({
  extended: flag,
  powerReduction: ifSet(hex(5)),
  fourBlocksPerUsf: flag,
  tfi: ifSet(tfi),
  blocksGranted: ifSet(uint(8)),
  startingTime: ifSet(
    choice({ absolute: ["0", struct({ time: hex(16) })], relative: ["1", struct({ blocks: uint(13) })] }),
  ),
  timeslots: choice({
    plain: ["0", struct({ slots: repeated("Timeslot", 8, ifSet(struct({ usf }))) })],
    powered: ["1", struct({ alpha: uint(4), slots: repeated("Timeslot", 8, ifSet(struct({ usf, gamma: uint(5) }))) })],
  }),
});

function readType(payload: number, type: () => number): number {
  if (payload !== CONTROL_PAYLOAD)
    throw new DecodeError("unknownDiscriminator", `payload type ${payload} is not decoded`);
  return type();
}

/** Zeros say that no later release's fields follow, and padding fills the block. */
function writeMessage(writer: Writer, code: number, body: Uint8Array): void {
  writer.bits(6, code);
  writer.octets(body);
  writer.bits(2, 0);
  padToOctets(writer, BLOCK_OCTETS);
}

const downlinkHeader: Header<{ poll?: number; usf: number }> = {
  read: (reader) => {
    const payload = reader.field("Payload type", uint(2));
    const head = { poll: reader.field("Poll", poll), usf: reader.field("USF", usf) };
    return { ...head, code: readType(payload, () => reader.field("Message type", hex(6))) };
  },
  write: (writer, code, head, body) => {
    writer.bits(2, CONTROL_PAYLOAD);
    poll.write(writer, head.poll);
    usf.write(writer, head.usf);
    writeMessage(writer, code, body);
  },
  skipElement: skipAsTlv,
};

const uplinkHeader: Header<object> = {
  read: (reader) => {
    const payload = reader.field("Payload type", uint(2));
    reader.field("Spare and retry", hex(6));
    return { code: readType(payload, () => reader.field("Message type", hex(6))) };
  },
  write: (writer, code, _head, body) => {
    writer.bits(8, CONTROL_PAYLOAD << 6);
    writeMessage(writer, code, body);
  },
  skipElement: skipAsTlv,
};

export const DownlinkControl = new Protocol("RLC/MAC downlink", downlinkHeader, {
  packetDownlinkAssignment: declare(clause("7"), 0b000010, "network", {
    ...assignmentHead,
    form: noEscape,
    macMode: uint(2),
    unacknowledged: flag,
    /** It is a new TBF in place of one that has ended. */
    startsAnew: flag,
    /** The highest bit is timeslot 0. */
    timeslots: hex(8),
    timingAdvance,
    powerReduction: ifSet(hex(6)),
    frequency: ifSet(frequency),
    tfi: ifSet(tfi),
  }),
  packetUplinkAck: declare(clause("28"), 0b001001, "network", {
    pageMode: uint(2),
    spare: spare(2),
    tfi,
    form: noEscape,
    codingScheme,
    acknowledgement,
    /** Whose blocks these were, in case two phones took the same assignment. */
    tlli: ifSet(tlli),
    timingAdvance: ifSet(timingAdvance),
  }),
  packetUplinkAssignment: declare(clause("29"), 0b001010, "network", {
    ...assignmentHead,
    form: noEscape,
    codingScheme,
    tlliInSameScheme: flag,
    timingAdvance,
    frequency: ifSet(frequency),
    allocation: choice({ dynamic: ["01", dynamicAllocation] }),
  }),
  packetAccessReject: declare(clause("1"), 0b100001, "network", { pageMode: uint(2) }),
  packetPagingRequest: declare(clause("10"), 0b100010, "network", { pageMode: uint(2) }),
  packetDownlinkDummy: declare(clause("8"), 0b100101, "network", { pageMode: uint(2), persistence: ifSet(hex(16)) }, [
    [filled("479400"), { usf: 7, pageMode: 0 }],
  ]),
});
export type DownlinkMessage = MessageOf<typeof DownlinkControl>;

export const UplinkControl = new Protocol("RLC/MAC uplink", uplinkHeader, {
  packetControlAck: declare(clause("2"), 0b000001, "phone", { tlli, bothSegments: spare(2, 3) }, [
    [filled("4005f8bbce7f00"), { tlli: 0x7e2ef39f }],
  ]),
  packetDownlinkAck: declare(clause("6"), 0b000010, "phone", {
    tfi,
    acknowledgement,
    /** For an uplink TBF (§12.7). */
    request: ifSet(
      struct({ throughputClass: uint(4), priority: uint(2), unacknowledged: flag, isNoLlcAck: flag, octets: uint(16) }),
    ),
    level: uint(6),
    quality: uint(3),
    levelVariance: uint(6),
    noInterferenceLevels: spare(8),
  }),
  packetUplinkDummy: declare(clause("8b"), 0b000011, "phone", { tlli }),
});
