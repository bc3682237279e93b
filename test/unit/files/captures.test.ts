import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { concat, fromHex, toHex } from "../../../gsm/bytes";
import { CaptureError } from "../../../gsm/capture/capture-reader";
import { tcpPacket } from "../../../gsm/capture/packets";
import { capturedPacket, captureHeader } from "../../../gsm/capture/pcapng";
import { encodeIpaFrame } from "../../../gsm/ipa";
import { CaptureEncoder } from "../../../web/trace/capture-encoder";
import { CaptureImport } from "../../../web/trace/capture-import";
import { inspect } from "../../../web/trace/inspect";
import { Procedures } from "../../../web/trace/procedures";
import { notes, readyLab } from "../../support/lab";
import { readIpaFrames } from "../../support/pcap";

const REFERENCE = "test/peers/osmocom-core/abis-reference.pcap";
const FRAMES = readIpaFrames(REFERENCE).slice(0, 40);
const hexOf = (frames) => [...frames].flatMap(({ payload }) => (payload ? [toHex(payload)] : []));

function open(bytes, pieceSize = 1000) {
  const capture = new CaptureImport();
  for (let at = 0; at < bytes.length; at += pieceSize) capture.push(bytes.subarray(at, at + pieceSize));
  return capture.finish();
}

/** The frames as one TCP stream, cut anywhere, whose sequence numbers wrap. */
function segments(size) {
  const stream = concat(...FRAMES.map(encodeIpaFrame));
  const [from, to] = [40000, 3002].map((port) => ({ ip: "10.0.0.1", port }));
  return Array.from({ length: Math.ceil(stream.length / size) }, (_, index) =>
    tcpPacket(from, to, (2 ** 32 - 100 + index * size) % 2 ** 32, 0, stream.subarray(index * size, (index + 1) * size)),
  );
}

function classic(linkType, header, packets, magic = 0xa1b2c3d4) {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32();
  const records = packets
    .map((ip) => concat(header, ip))
    .map((packet) => concat(words(1, 0, packet.length, packet.length), packet));
  return concat(words(magic, 0x20004, 0, 0, 65535, linkType), ...records);
}

test("osmo-bts's capture gives its messages and procedures, however it is read", () => {
  const trace = open(readFileSync(REFERENCE), 333);
  expect(hexOf(trace.since())).toEqual(hexOf(readIpaFrames(REFERENCE)));
  expect(new Procedures(trace).update().map(({ name }) => name)).toEqual(
    expect.arrayContaining(["Bring-up", "Registration"]),
  );
});

test("what the lab saves opens as the same lines", async () => {
  const { trace } = await readyLab();
  const encoder = new CaptureEncoder(0);
  const messages = [...trace.since()].filter(({ kind }) => kind === "abis" || kind === "air");
  const saved = concat(captureHeader(), ...messages.map((event) => encoder.encode(event)));
  expect([...open(saved).since()].map(inspect)).toEqual(messages.map(inspect));
});

test.each([
  ["Ethernet", 1, `${"00".repeat(12)} 0800`],
  ["Ethernet with a VLAN tag", 1, `${"00".repeat(12)} 8100 0005 0800`],
  ["Linux cooked", 113, `${"00".repeat(14)} 0800`],
  ["Linux cooked 2", 276, `0800 ${"00".repeat(18)}`],
  ["BSD loopback", 0, "02000000"],
])("%s, with messages split across segments that repeat and overtake", (_, linkType, header) => {
  const [first, second, third, ...rest] = segments(7);
  const capture = classic(linkType, fromHex(header), [first, third, first, second, third, ...rest], 0xa1b23c4d);
  expect(hexOf(open(capture).since())).toEqual(hexOf(FRAMES));
});

test("a missing segment and a cut end are noted, and another link type is named", () => {
  const capture = concat(
    captureHeader(),
    ...segments(50)
      .filter((_, index) => index !== 3)
      .map((packet) => capturedPacket(0, packet)),
  );
  expect(notes({ trace: open(capture.subarray(0, -5)) })).toEqual([
    "50 bytes of A-bis are missing here.",
    "The file ends in the middle of a packet.",
  ]);
  expect(() => open(classic(127, [], segments(50)))).toThrow("Its link type is 127");
});

test("a damaged capture opens and can be shown, or gives a CaptureError", () => {
  const wholes = [
    classic(101, [], segments(90)),
    concat(captureHeader(), ...segments(90).map((packet) => capturedPacket(0, packet))),
  ];
  const changes = fc.array(fc.tuple(fc.oneof(fc.nat(120), fc.nat()), fc.nat(255)), { maxLength: 6 });
  fc.assert(
    fc.property(fc.constantFrom(...wholes), changes, (whole, damage) => {
      const bytes = whole.slice();
      for (const [at, value] of damage) bytes[at % bytes.length] = value;
      try {
        const trace = open(bytes);
        expect([...trace.since()].every((event) => inspect(event).title)).toBe(true);
        new Procedures(trace).update();
      } catch (error) {
        if (!(error instanceof CaptureError)) throw error;
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});
