import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fromHex, toHex } from "../../../gsm/bytes";
import { DecodeError } from "../../../gsm/codec/codec";
import { DownlinkControl, UplinkControl } from "../../../gsm/gprs/control";
import { Pcu } from "../../../gsm/gprs/pcu";
import { GprsSignalling } from "../../../gsm/gprs/signalling";
import { CONTROL_STREAM, encodeIpaFrame, IpaControl, IpaDeframer, OML_STREAM, parseUnitId } from "../../../gsm/ipa";
import { decodeBroadcast, encodeBroadcast, Layer3, restOctets } from "../../../gsm/layer3/layer3";
import { Oml } from "../../../gsm/oml/oml";
import { Rsl } from "../../../gsm/rsl/rsl";
import { SmsRelay } from "../../../gsm/sms/relay";
import { SmsTransfer } from "../../../gsm/sms/transfer";
import { decoded } from "../../support/lab";
import { readIpaFrames } from "../../support/pcap";

const PROTOCOLS = [
  IpaControl,
  Oml,
  Rsl,
  Layer3,
  SmsRelay,
  SmsTransfer,
  Pcu,
  DownlinkControl,
  UplinkControl,
  GprsSignalling,
];
const examplesOf = (protocol) =>
  Object.entries(protocol.messages).flatMap(([type, { examples }]) =>
    examples.map(([hex, fields]) => [type, hex, fields]),
  );
const flatten = (field) => [field, ...field.children.flatMap(flatten)];

describe.each(PROTOCOLS)("$name", (protocol) => {
  test.each(examplesOf(protocol))("%s: its example holds both ways", (type, hex, fields) => {
    expect(protocol.decode(fromHex(hex))).toEqual({ type, ...fields });
    expect(protocol.encode({ type, ...fields })).toEqual(fromHex(hex));
  });

  test("no two messages share a code", () => {
    const codes = Object.values(protocol.messages).map(({ code }) => code);
    expect(new Set(codes).size).toBe(codes.length);
  });

  test("a damaged message decodes or gives a DecodeError, and always has a tree within its bytes", () => {
    const damaged = fc
      .tuple(
        fc.constantFrom(...examplesOf(protocol).map(([, hex]) => hex)),
        fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }),
        fc.nat(60),
      )
      .map(([hex, changes, length]) => {
        const bytes = fromHex(hex);
        for (const [at, value] of changes) bytes[at % bytes.length] = value;
        return bytes.subarray(0, length);
      });
    fc.assert(
      fc.property(damaged, (bytes) => {
        const tree = protocol.dissect(bytes);
        expect(tree.text !== undefined).toBe(protocol.decode(bytes) instanceof DecodeError);
        expect(flatten(tree).every(({ startBit, endBit }) => startBit <= endBit && endBit <= 8 * bytes.length)).toBe(
          true,
        );
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});

describe("the capture of osmo-bts on osmo-bsc", () => {
  const frames = readIpaFrames("test/peers/osmocom-core/abis-reference.pcap");
  const protocolOf = ({ stream }) => (stream === CONTROL_STREAM ? IpaControl : stream === OML_STREAM ? Oml : Rsl);

  test("every message decodes and re-encodes to the same bytes", () => {
    const types = new Set();
    for (const frame of frames) {
      const protocol = protocolOf(frame);
      const message = decoded(protocol, frame.payload);
      types.add(message.type);
      expect(toHex(protocol.encode(message)), message.type).toBe(toHex(frame.payload));
    }
    expect([frames.length, types.size]).toEqual([657, 54]);
  });

  test("so does the system information in it, and every layer 3 message", () => {
    const messages = frames.filter((frame) => protocolOf(frame) === Rsl).map(({ payload }) => decoded(Rsl, payload));
    const blocks = messages.flatMap(({ type, block, message }) => (type === "sacchFilling" ? message : block) ?? []);
    const dedicated = messages.flatMap(({ link, message, report }) => (link ? message : report) ?? []);
    expect(blocks.length).toBeGreaterThan(8);
    expect(dedicated.length).toBeGreaterThan(40);
    for (const block of blocks) {
      // SI13's pseudo length is zero, and so differs from its length.
      expect(toHex(encodeBroadcast(decodeBroadcast(block), block.length, restOctets(block))).slice(2)).toBe(
        toHex(block).slice(2),
      );
    }
    for (const bytes of dedicated) {
      const message = decoded(Layer3, bytes);
      // These two keep a number as text and a bearer as a list of codings, which other bytes can spell too.
      if (["setup", "callConfirmed"].includes(message.type))
        expect(decoded(Layer3, Layer3.encode(message))).toEqual(message);
      else expect(toHex(Layer3.encode(message))).toBe(toHex(bytes));
    }
  });
});

test.each([
  ["0c 13 01", "tooShort"],
  ["30 41", "unknownDiscriminator"],
  ["0c 55 0188", "unknownType"],
  ["0c 13 0188 1100", "missingElement"],
  ["0c 13 01f8 13030a72 1100", "invalidElement"],
])("RSL %s is refused as %s", (hex, fault) => {
  expect(Rsl.decode(fromHex(hex))).toMatchObject({ fault });
});

test("RSL's elements may come in any order, and unexpected ones are skipped", () => {
  expect(Rsl.decode(fromHex("0c 13 1105 1807 7702aabb 13030a72 0188"))).toMatchObject({
    accessDelay: 5,
    reference: { ra: 3 },
  });
});

test("the field tree gives the bytes and clause of a field in a nested message", () => {
  const bytes = fromHex("0301012002000b000e050200f11000011705f41425ff30");
  expect(flatten(Rsl.dissect(bytes)).find(({ label }) => label === "Mobile Identity")).toMatchObject({
    text: "TMSI 0x1425ff30",
    spec: "TS 24.008 §10.5.1.4",
    startBit: 8 * 16,
    endBit: 8 * 23,
  });
});

test("a value that does not fit is not encoded", () => {
  expect(() => Layer3.encode({ type: "authenticationResponse", sres: new Uint8Array(5) })).toThrow(
    "4 octets are needed",
  );
  expect(() =>
    Rsl.encode({
      type: "msPowerControl",
      channel: { kind: "tchF", tn: 1, sub: 0 },
      msPower: { fast: false, level: 32 },
    }),
  ).toThrow("5 bits");
});

test("IPA frames survive any cutting of the stream", () => {
  const frames = fc.array(fc.record({ stream: fc.nat(255), payload: fc.uint8Array({ maxLength: 300 }) }));
  fc.assert(
    fc.property(frames, fc.integer({ min: 1, max: 50 }), (sent, size) => {
      const stream = Uint8Array.from(sent.flatMap((frame) => [...encodeIpaFrame(frame)]));
      const deframer = new IpaDeframer();
      const received = [];
      for (let at = 0; at < stream.length; at += size) received.push(...deframer.push(stream.subarray(at, at + size)));
      expect(received).toEqual(sent);
    }),
    { seed: 1 },
  );
});

test("unit ids", () => {
  expect(["6969/0", "1/2/0", "65535/0", "1/256", "1", "a/b"].map(parseUnitId)).toEqual([
    { site: 6969, bts: 0 },
    { site: 1, bts: 2 },
    ...Array(4),
  ]);
});

test("a USSD text may have 182 characters", () => {
  const message = { type: "ssFacility", transaction: 0, facility: { id: 1, kind: "answer", text: "x".repeat(182) } };
  expect(Layer3.decode(Layer3.encode(message))).toEqual(message);
});
