import { Pcu } from "../../gsm/gprs/pcu";
import { Oml } from "../../gsm/oml/oml";
import { fromHex } from "../../gsm/bytes";
import { decoded, runFor, runUntil } from "./lab";
import { ScriptedBsc } from "./scripted-bsc";

/** What osmo-bsc 1.9 sets on the NSE, the GPRS cell and the first NSVC. */
const GPRS_ATTRIBUTES = [
  "108000220d636f6d2e697061636365737300f5f000ffff9d00020065a00007030303031e030aa1000b03030303030a030a030a03",
  "1080002c0d636f6d2e697061636365737300f5f10000ff9a0001009c000205039e00020002a30009140505a0050a04080fa800020f00a9000500fa00fa02",
  "108000150d636f6d2e697061636365737300f5f20000ff9f00020065a2000859d87f00000159d9",
].map((hex) => decoded(Oml, fromHex(hex)));

export const PACKET_TIMESLOTS = [
  "ccchSdcch4",
  "sdcch8",
  "tchF",
  "tchF",
  "tchH",
  "ipAccessDynamic",
  "osmocomDynamic",
  "pdch",
];

/** A PCU that takes every PDCH that it is offered, and otherwise says what a test tells it to. */
export class ScriptedPcu {
  inbox = [];
  handlers;
  isConnected = false;
  /** The block for a request, if any. */
  fill = () => new Uint8Array(0);
  private outbox = [];

  /** With a cell in service whose GPRS objects are enabled. The PCU is yet to connect. */
  static async withCell(options = {}) {
    const pcu = new ScriptedPcu();
    const bsc = await ScriptedBsc.inService({ ...options, pcu }, { timeslots: PACKET_TIMESLOTS });
    const step = bsc.step.bind(bsc);
    bsc.step = () => {
      step();
      for (const message of pcu.outbox.splice(0)) pcu.say(message);
    };
    for (const attributes of GPRS_ATTRIBUTES) {
      const { object } = attributes;
      for (const request of [
        attributes,
        { type: "changeAdministrativeState", object, state: "unlocked" },
        { type: "opstart", object },
      ]) {
        const answer = bsc.ask("oml", request);
        if (answer.type !== `${request.type}Ack`) throw new Error(`${request.type} got ${answer.type}`);
      }
    }
    runFor(bsc, 0.05);
    const take = (type, isWanted = () => true) => {
      const message = runUntil(
        bsc,
        () => pcu.inbox.find((candidate) => candidate.type === type && isWanted(candidate)),
        5,
      );
      pcu.inbox.splice(0, pcu.inbox.indexOf(message) + 1);
      return message;
    };
    return { bsc, pcu, take };
  }

  listen(handlers) {
    this.handlers = handlers;
  }

  send(primitive) {
    if (!this.isConnected) return;
    const message = decoded(Pcu, primitive);
    this.inbox.push(message);
    if (message.type === "readyToSend") this.outbox.push(dataRequest({ ...message, block: this.fill(message) }));
    if (message.type !== "information") return;
    for (let tn = 0; tn < 8; tn++)
      this.outbox.push({
        type: "activationRequest",
        trx: 0,
        tn,
        activate: Boolean((message.trxs[0].packetSlots >> tn) & 1),
      });
  }

  connect(release = "1.1.0") {
    this.isConnected = true;
    this.say({ type: "textIndication", kind: "release", text: release });
  }

  disconnect() {
    this.isConnected = false;
    this.outbox.length = this.inbox.length = 0;
    this.handlers.closed();
  }

  say(message) {
    this.handlers.received(message instanceof Uint8Array ? message : Pcu.encode(message));
  }
}

export function dataRequest(fields) {
  const unused = {
    fn: 0,
    arfcn: 0,
    trx: 0,
    tn: 0,
    blockNumber: 0,
    level: 0,
    errorsPer10000: 0,
    quarterSymbolsLate: 0,
    quality: 0,
  };
  return { ...unused, ...fields, type: "dataRequest" };
}
