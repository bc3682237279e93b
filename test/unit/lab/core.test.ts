// The test plays a handset to the built-in core, and does what the standard allows but the simulated phones never do.

import { expect, test } from "vitest";
import { Random } from "../../../gsm/random";
import { SmsRelay } from "../../../gsm/sms/relay";
import { decodeSms, readText, SmsTransfer, splitText } from "../../../gsm/sms/transfer";
import { framesIn } from "../../../gsm/tdma/time";
import { FrameClock } from "../../../web/clock";
import { Core } from "../../../web/network/core/core";
import { defaultPlan, ECHO_NUMBER, labSubscriber, SERVICE_CENTRE } from "../../../web/network/plan";
import { authenticate } from "../../../web/services/authentication";
import { Trace } from "../../../web/trace/trace";

const SIMS = [labSubscriber(1), labSubscriber(2)];
const imsiOf = ({ imsi }) => ({ kind: "imsi", digits: imsi });

function createCore() {
  const clock = new FrameClock(0);
  const reporter = new Trace(clock).reporter("Core");
  const plan = defaultPlan([], SIMS);
  return new Core({ plan, clock, reporter, random: new Random(1), epochMs: 0, page: () => undefined });
}

const wait = ({ context: { clock } }, seconds) => clock.advanceTo(clock.frame + framesIn(1000 * seconds));

/** A ciphered connection of a phase 2 handset, which counts its messages modulo 2. */
class Handset {
  inbox = [];
  sent = 0;

  constructor(core, sim, first) {
    this.visit = core.serve({
      send: (message) => this.inbox.push(message),
      startCiphering: () => undefined,
      startSpeech: () => undefined,
      release: () => this.inbox.push({ type: "channelRelease" }),
    });
    this.say(first);
    this.say({ type: "authenticationResponse", sres: authenticate(sim, this.inbox.shift().rand).sres });
    this.visit.receive({ type: "cipheringModeComplete" });
  }

  /** Mobility management and call control. */
  say(message) {
    this.visit.receive({ ...message, sequence: this.sent++ % 2 });
  }

  relay(transaction, message) {
    this.visit.receive({
      type: "cpData",
      transaction,
      relayed: SmsRelay.encode({ toPhone: false, reference: 0, ...message }),
    });
  }

  submit(transaction, text) {
    const [content] = splitText(text, 0);
    const message = SmsTransfer.encode({ type: "smsSubmit", reference: 0, recipient: "1002", protocol: 0, ...content });
    this.relay(transaction, { type: "rpData", origin: "", destination: SERVICE_CENTRE, message });
  }

  /** Answers the short message that waits with `report`, and returns its text. */
  take({ transaction, relayed }, report) {
    this.relay(transaction ^ 8, report);
    return readText(decodeSms("smsDeliver", SmsRelay.decode(relayed).message)).text;
  }
}

function update(core, sim) {
  const handset = new Handset(core, sim, { type: "locationUpdatingRequest", identity: imsiOf(sim) });
  expect(handset.inbox.shift().type).toBe("locationUpdatingAccept");
  handset.say({ type: "tmsiReallocationComplete" });
  return handset;
}

function askFor(core, service) {
  update(core, SIMS[0]);
  return new Handset(core, SIMS[0], { type: "cmServiceRequest", service, identity: imsiOf(SIMS[0]) });
}

/** For the second subscriber, who is not attached yet. */
function coreWithMessages(...texts) {
  const core = createCore();
  const sender = askFor(core, "sms");
  for (const [transaction, text] of texts.entries()) sender.submit(transaction, text);
  return core;
}

test("a message that the core cannot read does not make the next one look like a repeat", () => {
  const handset = askFor(createCore(), "call");
  handset.say({ type: "setup", transaction: 0, called: ECHO_NUMBER });
  handset.say({ type: "connectAcknowledge", transaction: 0 });
  handset.inbox.length = 0;
  // The BSC drops what it cannot read, such as STOP DTMF.
  handset.sent++;
  handset.say({ type: "statusEnquiry", transaction: 0 });
  // This one is a repeat.
  handset.sent--;
  handset.say({ type: "statusEnquiry", transaction: 0 });
  expect(handset.inbox).toMatchObject([{ type: "status", callState: 10 }]);
});

test("a handset may leave out the last CP-ACK of a message when it sends another", () => {
  const core = createCore();
  const handset = askFor(core, "sms");
  for (const [index, text] of ["one", "two", "three"].entries()) {
    if (index > 0) handset.say({ type: "cmServiceRequest", service: "sms", identity: imsiOf(SIMS[0]) });
    handset.submit(index % 2, text);
  }
  expect(core.messages.waitingFor(core.register.entries[1])).toBe(3);
  handset.visit.receive({ type: "cpAck", transaction: 0 });
  wait(core, 1);
  expect(handset.inbox.at(-1).type).toBe("channelRelease");
});

test("a delivery is acknowledged before the next one starts", () => {
  const core = coreWithMessages("one", "two");
  const handset = update(core, SIMS[1]);
  handset.take(handset.inbox.pop(), { type: "rpAck" });
  wait(core, 0.1);
  expect(handset.inbox.map(({ type }) => type)).toEqual(["cpAck", "cpData"]);
});

test.each([
  ["invalidMessage", ["one", "one", "one", "two"]],
  ["memoryFull", ["one", "one", "one", "one"]],
])("a handset that refuses every message with %s is offered %j", (cause, texts) => {
  const core = coreWithMessages("one", "two");
  const offered = texts.map(() => {
    const handset = update(core, SIMS[1]);
    return handset.take(handset.inbox.pop(), { type: "rpError", reason: { cause } });
  });
  expect(offered).toEqual(texts);
});
