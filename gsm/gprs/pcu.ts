// The primitives between a BTS and osmo-pcu. Each is one packet on a Unix socket, laid out as a packed C structure
// of a little-endian host.

import { fromHex } from "../bytes";
import type { Codec } from "../codec/codec";
import { skipAsTlv } from "../codec/element";
import { declare, type Header, type MessageOf, Protocol } from "../codec/protocol";
import { spare, struct } from "../codec/struct";
import { converted, hex, invalid, ipv4, named, octets, repeated, text, uint } from "../codec/values";

export const PCU_INTERFACE_VERSION = 10;
export const PCU_TRXS = 8;
export const PCU_NSVCS = 2;
/** That of the largest primitive, with room for those of other versions. */
export const LONGEST_PRIMITIVE = 2048;

/** A PCU tells only its release. These are the first with each version of the interface, newest first. */
const FIRST_RELEASES = [
  [1, 4, 12],
  [1, 3, 11],
  [0, 9, 10],
  [0, 5, 9],
];

/** Nothing if the text is no release of osmo-pcu that is known here. */
export function interfaceVersionOf(release: string): number | undefined {
  const [major, minor] = /^(\d+)\.(\d+)\./.exec(release)?.slice(1).map(Number) ?? [0, 0];
  return FIRST_RELEASES.find((first) => major > first[0] || (major === first[0] && minor >= first[1]))?.[2];
}

function littleEndian(bits: number, signed = false): Codec<number> {
  const count = bits / 8;
  return converted(octets(count), {
    decode: (bytes) => {
      const value = bytes.reduceRight((sum, octet) => 256 * sum + octet, 0);
      return signed && value >= 2 ** (bits - 1) ? value - 2 ** bits : value;
    },
    encode: (value) => Uint8Array.from({ length: count }, (_, index) => value >> (8 * index)),
    show: String,
  });
}

const [u8, u16, u32, i8, i16] = [
  uint(8),
  littleEndian(16),
  littleEndian(32),
  littleEndian(8, true),
  littleEndian(16, true),
];
const boolean = converted(u8, { decode: Boolean, encode: Number, show: String });
const sapi = named(8, { rach: 1, agch: 2, pch: 3, bcch: 4, pdtch: 5, prach: 6, ptcch: 7 });

function zeroFilled(bytes: ArrayLike<number>, length: number): Uint8Array {
  const filled = new Uint8Array(length);
  filled.set(bytes);
  return filled;
}

const BLOCK_ROOM = 162;
const block = converted(octets(1 + BLOCK_ROOM), {
  decode: (bytes) =>
    bytes[0] > BLOCK_ROOM ? invalid(`${bytes[0]} octets do not fit`) : bytes.subarray(1, 1 + bytes[0]),
  encode: (bytes): Uint8Array => zeroFilled([bytes.length, ...bytes], 1 + BLOCK_ROOM),
});

const TEXT_ROOM = 128;
const terminatedText: Codec<string> = {
  read: (reader) => reader.within(TEXT_ROOM, text).split("\0")[0],
  write: (writer, value) => text.write(writer, value.padEnd(TEXT_ROOM, "\0")),
};

const place = { fn: u32, arfcn: u16, trx: u8, tn: u8, blockNumber: u8 };
const data = {
  sapi,
  block,
  ...place,
  /** dBm */
  level: i8,
  errorsPer10000: u16,
  quarterSymbolsLate: i16,
  /** C/I in tenths of a dB. */
  quality: i16,
};

const timeslot = struct({ tsc: u8, hopping: boolean, hsn: u8, maio: u8, allocationBits: u8, allocation: octets(8) });
const trx = struct({
  arfcn: u16,
  /** A bit for each timeslot that is a PDCH now, the lowest for timeslot 0. */
  packetSlots: hex(8),
  spare: spare(40),
  timeslots: repeated("Timeslot", 8, timeslot),
});
const perNsvc = <Value>(codec: Codec<Value>): Codec<Value[]> => repeated("NSVC", PCU_NSVCS, codec);

const header: Header<object> = {
  read: (reader) => {
    const code = reader.field("Primitive", hex(8));
    reader.field("BTS number and spare", octets(3));
    return { code };
  },
  write: (writer, code, _head, body) => {
    writer.octets([code, 0, 0, 0]);
    writer.octets(body);
  },
  skipElement: skipAsTlv,
};

const SPEC = `Osmocom PCU interface ${PCU_INTERFACE_VERSION}`;

export const Pcu = new Protocol("PCU", header, {
  dataRequest: declare(SPEC, 0x00, "network", data),
  dataConfirm: declare(SPEC, 0x01, "bts", data),
  dataIndication: declare(SPEC, 0x02, "bts", data),
  suspendRequest: declare(SPEC, 0x03, "bts", { tlli: u32, routingArea: octets(6), cause: u8 }, [
    ["03000000 040302c1 00f110000100 00", { tlli: 0xc1020304, routingArea: fromHex("00f110000100"), cause: 0 }],
  ]),
  readyToSend: declare(SPEC, 0x10, "bts", { sapi, spare: spare(24), ...place }, [
    ["10000000 05000000 38010000 6703 00 07 00", { sapi: "pdtch", fn: 312, arfcn: 871, trx: 0, tn: 7, blockNumber: 0 }],
  ]),
  accessIndication: declare(
    SPEC,
    0x22,
    "bts",
    {
      sapi,
      reference: u16,
      quarterSymbolsLate: i16,
      fn: u32,
      arfcn: u16,
      hasElevenBits: boolean,
      // An access burst with the first training sequence. The others are for EGPRS.
      burstType: spare(8, 1),
      trx: u8,
      tn: u8,
    },
    [
      [
        "22000000 01 7800 feff 38010000 6703 00 01 00 00",
        {
          sapi: "rach",
          reference: 0x78,
          quarterSymbolsLate: -2,
          fn: 312,
          arfcn: 871,
          hasElevenBits: false,
          trx: 0,
          tn: 0,
        },
      ],
    ],
  ),
  information: declare(SPEC, 0x32, "bts", {
    version: u32,
    active: boolean,
    spare: spare(8),
    /** A bit for each of CS-1 to CS-4, from the lowest. Those of EGPRS follow. */
    codingSchemes: u16,
    trxs: repeated("TRX", PCU_TRXS, trx),
    bsic: u8,
    mcc: u16,
    mnc: u16,
    mncHasThreeDigits: boolean,
    lac: u16,
    routingAreaCode: u16,
    nsei: u16,
    nsTimers: octets(7),
    bssgpTimers: octets(11),
    cellIdentity: u16,
    pagingRepeatMs: u16,
    pagingRepeats: u8,
    bvci: u16,
    rlcTimers: octets(9),
    downlinkExtensionMs: u16,
    uplinkExtensionMs: u16,
    initialScheme: u8,
    initialEgprsScheme: spare(8, 1),
    nsvcis: perNsvc(u16),
    localPorts: perNsvc(u16),
    remotePorts: perNsvc(u16),
    addressTypes: perNsvc(named(8, { none: 0, ipv4: 4 })),
    remoteAddresses: perNsvc(struct({ ip: ipv4, spare: spare(96) })),
  }),
  activationRequest: declare(SPEC, 0x40, "network", { activate: boolean, trx: u8, tn: u8, spare: spare(8) }, [
    ["40000000 01000700", { activate: true, trx: 0, tn: 7 }],
  ]),
  textIndication: declare(SPEC, 0x70, "network", { kind: named(8, { release: 0, alert: 1 }), text: terminatedText }),
  /** For the BSC, which does not use this BTS as its way to the PCU. */
  container: declare(SPEC, 0x80, "network", {}),
});

export type PcuMessage = MessageOf<typeof Pcu>;
export type PcuOf<Type extends PcuMessage["type"]> = Extract<PcuMessage, { type: Type }>;
