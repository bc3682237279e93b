import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { fromHex, toHex } from "../../../gsm/bytes";
import { range } from "../../../gsm/numbers";
import { Random } from "../../../gsm/random";
import { Rsl } from "../../../gsm/rsl/rsl";
import { createDataLinks } from "../../../worklets/channel/data-links";
import { decoded } from "../../support/lab";
import { output, scratchFolder } from "../../support/processes";

const file = scratchFolder(afterAll);
beforeAll(() => output("gcc", ["-o", file("lapdm"), "test/peers/libosmocore/lapdm.c", "-losmogsm", "-losmocore"]));

/** Our LAPDm and libosmogsm's on one SDCCH. Both ends have `request` and what they `heard`. */
function pair(ourSide, lossPercent) {
  const child = spawn(file("lapdm"), [ourSide === "phone" ? "network" : "phone"], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  onTestFinished(() => child.kill());
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  const random = new Random(lossPercent);
  const ours = { heard: [], request: (sapi, request) => main.request(sapi, request) };
  const { main } = createDataLinks(ourSide, "sdcch4", ({ link, indication }) =>
    ours.heard.push({ ...indication, sapi: link.sapi }),
  );
  const theirs = {
    heard: [],
    request: (sapi, request) => {
      const link = { channel: "main", notApplicable: false, priority: 0, sapi };
      // On a phone's side, libosmogsm takes ESTABLISH REQUEST with the L3 Information that ESTABLISH INDICATION has.
      const type = request.type === "establishRequest" ? "establishIndication" : request.type;
      const bytes = Rsl.encode({ ...request, type, channel: { kind: "sdcch4", tn: 0, sub: 0 }, link });
      bytes[1] = Rsl.messages[request.type].code;
      return tell(`rsl ${toHex(bytes)}`);
    },
  };
  const lost = () => random.below(100) < lossPercent;

  async function tell(line) {
    child.stdin.write(`${line}\n`);
    for (const [kind, hex] of (await answers.next()).value.split(" ").map((word) => word.split(":"))) {
      if (kind === "frame" && !lost()) main.receive(fromHex(hex));
      if (kind !== "rsl") continue;
      const message = decoded(Rsl, fromHex(hex));
      theirs.heard.push({ ...message, sapi: message.link.sapi });
    }
  }

  let frame = 0;
  async function runUntil(done) {
    for (let blocks = 0; !done(); blocks++) {
      if (blocks > 3000) throw new Error(`Stuck before ${done}`);
      const block = main.nextBlock((frame += 51));
      if (block && !lost()) await tell(`frame ${toHex(block)}`);
      await tell("poll 235");
    }
  }
  return {
    runUntil,
    random,
    ...(ourSide === "phone" ? { phone: ours, network: theirs } : { phone: theirs, network: ours }),
  };
}

const heard = (end, type, sapi) =>
  end.heard.filter((indication) => indication.type === type && indication.sapi === sapi);

test.each([
  ["network", 0],
  ["phone", 0],
  ["network", 15],
  ["phone", 15],
])("as the %s, with %i in 100 blocks lost, our LAPDm works with libosmogsm's", async (side, loss) => {
  const { phone, network, runUntil, random } = pair(side, loss);
  const first = random.bytes(18);
  await phone.request(0, { type: "establishRequest", message: first });
  await runUntil(() => heard(phone, "establishConfirm", 0).length);
  expect(heard(network, "establishIndication", 0)[0].message).toEqual(first);
  await network.request(3, { type: "establishRequest" });
  await runUntil(() => heard(network, "establishConfirm", 3).length);

  for (const [round, length] of [1, 19, 20, 21, 40, 41, 200, ...range(12).map(() => 1 + random.below(60))].entries()) {
    const sent = [phone, network].flatMap((from) =>
      [0, 3].map((sapi) => ({ from, sapi, message: random.bytes(length) })),
    );
    for (const { from, sapi, message } of sent) await from.request(sapi, { type: "dataRequest", message });
    const arrived = ({ from, sapi }) =>
      heard(from === phone ? network : phone, "dataIndication", sapi).at(round)?.message;
    await runUntil(() => sent.every(arrived));
    expect(sent.map(arrived)).toEqual(sent.map(({ message }) => message));
  }

  await phone.request(0, { type: "releaseRequest", mode: "normal" });
  await runUntil(() => heard(phone, "releaseConfirm", 0).length && heard(network, "releaseIndication", 0).length);
  if (loss === 0)
    expect([...phone.heard, ...network.heard].filter(({ type }) => type === "errorIndication")).toEqual([]);
});
