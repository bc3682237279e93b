// IPA: ip.access's framing of A-bis over TCP, and its own control messages.

import { concat } from "./bytes";
import { type Codec, DecodeError } from "./codec/codec";
import { declare, type MessageOf, Protocol } from "./codec/protocol";
import { struct } from "./codec/struct";
import { converted, hex, list, named, prefixed, text } from "./codec/values";

export const OML_PORT = 3002;
export const RSL_PORT = 3003;
export const OML_STREAM = 0xff;
export const CONTROL_STREAM = 0xfe;

const HEADER_OCTETS = 3;

export interface IpaFrame {
  readonly stream: number;
  readonly payload: Uint8Array;
}

export function encodeIpaFrame({ stream, payload }: IpaFrame): Uint8Array {
  if (payload.length > 0xffff) throw new RangeError(`an IPA frame cannot hold ${payload.length} octets`);
  return concat([payload.length >> 8, payload.length & 0xff, stream], payload);
}

/** Cuts a byte stream into frames. It holds back at most one, of at most 64 KiB. */
export class IpaDeframer {
  private held: Uint8Array = new Uint8Array(0);

  push(bytes: Uint8Array): IpaFrame[] {
    let rest = concat(this.held, bytes);
    const frames: IpaFrame[] = [];
    while (rest.length >= HEADER_OCTETS) {
      const end = HEADER_OCTETS + ((rest[0] << 8) | rest[1]);
      if (rest.length < end) break;
      frames.push({ stream: rest[2], payload: rest.slice(HEADER_OCTETS, end) });
      rest = rest.subarray(end);
    }
    this.held = rest;
    return frames;
  }
}

/** Which BTS this is to the BSC: `ipa unit-id SITE BTS` in osmo-bsc's configuration. */
export interface UnitId {
  readonly site: number;
  readonly bts: number;
}

export function parseUnitId(value: string): UnitId | undefined {
  const match = /^(\d{1,5})\/(\d{1,3})(?:\/\d{1,3})?$/.exec(value);
  if (!match) return undefined;
  const [site, bts] = [Number(match[1]), Number(match[2])];
  return site <= 65534 && bts <= 255 ? { site, bts } : undefined;
}

/** An RSL link names its TRX after the unit id. */
export function trxInUnitId(value: string): number {
  return Number(/^\d+\/\d+\/(\d{1,3})$/.exec(value)?.[1] ?? 0);
}

export function formatUnitId({ site, bts }: UnitId): string {
  return `${site}/${bts}`;
}

const identityTag = named(8, {
  serialNumber: 0x00,
  unitName: 0x01,
  location: 0x02,
  unitType: 0x03,
  equipmentVersion: 0x04,
  softwareVersion: 0x05,
  ipAddress: 0x06,
  macAddress: 0x07,
  unitId: 0x08,
});

/** osmo-bsc overwrites the last octet of a value, so it must be a NUL. */
const terminatedText: Codec<string> = converted(text, {
  decode: (value) => value.replace(/\0$/, ""),
  encode: (value) => `${value}\0`,
  show: (value) => JSON.stringify(value),
});

/** osmo-bsc sends one stray zero after its list, which reads as an empty request. */
const requestedTags = list(
  "Request",
  converted(prefixed(8, list("Tag", identityTag)), {
    decode: (tags) => tags.at(0),
    encode: (tag) => (tag === undefined ? [] : [tag]),
  }),
);

const SOURCE = "ip.access";

export const IpaControl = new Protocol(
  "IPA",
  {
    read: (reader) => ({ code: reader.field("Message type", hex(8)) }),
    write: (writer, code, _head, body) => {
      writer.octets([code, ...body]);
    },
    skipElement: () => {
      throw new DecodeError("unknownElement", "IPA has no tagged elements");
    },
  },
  {
    ping: declare(SOURCE, 0x00, "either", {}, [["00", {}]]),
    pong: declare(SOURCE, 0x01, "either", {}),
    identityRequest: declare(SOURCE, 0x04, "bsc", { requested: requestedTags }, [
      ["04 0108 0101", { requested: ["unitId", "unitName"] }],
    ]),
    identityResponse: declare(
      SOURCE,
      0x05,
      "bts",
      {
        identities: list(
          "Identity",
          prefixed(
            16,
            struct({ tag: identityTag, value: terminatedText }, ({ value }) => value),
          ),
        ),
      },
      [["05 000a 08 363936392f302f3000", { identities: [{ tag: "unitId", value: "6969/0/0" }] }]],
    ),
    identityAck: declare(SOURCE, 0x06, "either", {}),
  },
);

export type IpaControlMessage = MessageOf<typeof IpaControl>;
