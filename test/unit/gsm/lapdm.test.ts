import fc from "fast-check";
import { expect, test } from "vitest";
import { fromHex, padded, toHex } from "../../../gsm/bytes";
import { Lapdm } from "../../../gsm/lapdm/lapdm";
import { range } from "../../../gsm/numbers";
import { Random } from "../../../gsm/random";

const T200 = 51;

/** One end, with blocks as hex without their padding. */
function end(side) {
  const heard = [];
  const links = [0, 3].map((sapi) => ({ sapi, t200: T200 }));
  const lapdm = new Lapdm({ side, blockOctets: 23, n200: 23, links }, (sapi, indication) =>
    heard.push({ sapi, ...indication }),
  );
  let now = 0;
  return {
    lapdm,
    heard,
    hear: (hex) => lapdm.receive(padded(fromHex(hex), 23)),
    says: (after = T200) => {
      const block = lapdm.nextBlock((now += after));
      return block && toHex(block.subarray(0, 3 + (block[2] >> 2)));
    },
    send: (message, sapi = 0) => lapdm.request(sapi, { type: "dataRequest", message }),
  };
}

function establishedNetwork() {
  const network = end("network");
  network.hear("01 3f 09 aabb");
  network.says();
  network.heard.length = 0;
  return network;
}

test("the network repeats the first message in its UA, again for the winner, and not for a loser", () => {
  const network = end("network");
  network.hear("01 3f 09 aabb");
  expect(network.says()).toBe("017309aabb");
  network.hear("01 3f 09 ccdd");
  expect(network.says()).toBeUndefined();
  network.hear("01 3f 09 aabb");
  expect(network.says()).toBe("017309aabb");
  expect(network.heard).toEqual([{ sapi: 0, type: "establishIndication", message: fromHex("aabb") }]);
});

test("a phone that reads another's message in the UA leaves", () => {
  const phone = end("phone");
  phone.lapdm.request(0, { type: "establishRequest", message: fromHex("ccdd") });
  expect(phone.says()).toBe("013f09ccdd");
  phone.hear("01 73 09 aabb");
  expect(phone.heard).toEqual([{ sapi: 0, type: "releaseIndication" }]);
  expect(phone.says()).toBeUndefined();
});

test("T200 runs from when the frame goes out, and N200 repeats end in an error", () => {
  const network = establishedNetwork();
  network.send(fromHex("11"));
  expect(network.says(1000)).toBe("03000511");
  expect(network.says(T200 - 1)).toBeUndefined();
  expect([network.says(1), ...range(22).map(() => network.says())]).toEqual(Array(23).fill("03100511"));
  expect(network.heard).toEqual([]);
  expect(network.says()).toBeUndefined();
  expect(network.heard).toEqual([{ sapi: 0, type: "errorIndication", cause: "t200Expired" }]);
});

test("an unanswered SABM is sent six times", () => {
  const network = end("network");
  network.lapdm.request(3, { type: "establishRequest" });
  expect(range(7).map(() => network.says())).toEqual([...Array(6).fill("0f3f01"), undefined]);
  expect(network.heard.map(({ type }) => type)).toEqual(["releaseIndication", "errorIndication"]);
});

test("a long message goes in full segments, each after the last was acknowledged", () => {
  const network = establishedNetwork();
  network.send(new Uint8Array(21));
  expect(network.says()).toBe(`030053${"00".repeat(20)}`);
  expect(network.says(1)).toBeUndefined();
  network.hear("03 21 01");
  expect(network.says(1)).toBe("03020500");
});

test("a repeated I frame is answered but not delivered twice", () => {
  const network = establishedNetwork();
  network.hear("01 00 05 11");
  expect(network.says()).toBe("012101");
  network.hear("01 10 05 11");
  expect(network.says()).toBe("013901");
  expect(network.heard).toHaveLength(1);
});

test("a busy peer is polled, and gets the frame once it is ready", () => {
  const network = establishedNetwork();
  network.hear("03 05 01");
  network.send(fromHex("11"));
  expect(network.says()).toBe("031101");
  network.hear("03 11 01");
  expect(network.says()).toBe("03000511");
});

test("SAPI 0 goes before SAPI 3", () => {
  const network = establishedNetwork();
  network.hear("0d 3f 01");
  network.send(fromHex("11"));
  expect([network.says(), network.says(1)]).toEqual(["03000511", "0d7301"]);
});

test("a link that is down answers DISC and polls with DM, and a local release is silent", () => {
  const network = establishedNetwork();
  network.lapdm.request(0, { type: "releaseRequest", mode: "localEnd" });
  expect([network.says(), network.heard]).toEqual([undefined, [{ sapi: 0, type: "releaseConfirm" }]]);
  for (const frame of ["01 53 01", "01 10 05 11"]) {
    network.hear(frame);
    expect(network.says()).toBe("011f01");
  }
});

test.each([
  ["03 41 01", "sequenceError"],
  ["03 73 01", "unsolicitedUa"],
  ["03 0f 01", "unsolicitedDmWhenEstablished"],
  ["03 11 01", "unsolicitedSupervisoryResponse"],
  ["01 00 01", "badInformationLength"],
  ["01 00 55", "badInformationLength"],
  ["01 00 07 11", "badMoreBit"],
  ["03 01 05 11", "badSupervisoryFrame"],
  ["01 53 05 11", "badUnnumberedFrame"],
  ["01 ff 01", "frameNotImplemented"],
  ["03 3f 01", "frameNotImplemented"],
  ["0d 3f 05 11", "sabmWithInformation"],
])("%s is reported as %s", (frame, cause) => {
  const network = establishedNetwork();
  network.hear(frame);
  expect(network.heard[0]).toMatchObject({ type: "errorIndication", cause });
});

test("what does not fit is refused: too long, too much, or no link", () => {
  const network = establishedNetwork();
  for (const length of [252, 251, 251, 251]) network.send(new Uint8Array(length));
  network.send(new Uint8Array(1), 3);
  expect(network.heard.map(({ type, message }) => `${type} ${message.length}`)).toEqual([
    "messageRefused 252",
    "messageRefused 251",
    "messageRefused 1",
  ]);
});

test("with a quarter of the blocks lost, every message arrives once and in order, both ways", () => {
  const messages = fc.array(fc.uint8Array({ minLength: 1, maxLength: 120 }), { maxLength: 5 });
  fc.assert(
    fc.property(messages, messages, fc.nat(), (up, down, seed) => {
      const random = new Random(seed);
      const [phone, network] = [end("phone"), establishedNetwork()];
      phone.lapdm.request(0, { type: "establishRequest", message: fromHex("aabb") });
      phone.says();
      phone.hear("01 73 09 aabb");
      for (const message of up) phone.send(message);
      for (const message of down) network.send(message);
      for (let block = 0; block < 400; block++) {
        for (const [from, to] of [
          [phone, network],
          [network, phone],
        ]) {
          const hex = from.says();
          if (hex && random.below(4) > 0) to.hear(hex);
        }
      }
      const delivered = ({ heard }) =>
        heard.filter(({ type }) => type === "dataIndication").map(({ message }) => message);
      expect([delivered(network), delivered(phone)]).toEqual([up, down]);
    }),
    { seed: 1, numRuns: 200 },
  );
});
