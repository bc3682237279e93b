import { HeadlessLab } from "../../bridge/headless";
import { DecodeError } from "../../gsm/codec/codec";
import { Layer3 } from "../../gsm/layer3/layer3";
import { Rsl } from "../../gsm/rsl/rsl";
import { framesIn } from "../../gsm/tdma/time";
import { layerOf } from "../../web/trace/inspect";
import { loadPhy } from "./phy";

export const UNIT_ID = { site: 6969, bts: 0 };

export async function createLab({ pcu, outside, ...options } = {}) {
  return new HeadlessLab(
    await loadPhy(),
    { unitId: UNIT_ID, phones: 2, seed: 1, ...options },
    undefined,
    undefined,
    pcu,
    outside,
  );
}

export function runFor(lab, seconds) {
  for (let frames = framesIn(1000 * seconds); frames > 0; frames--) lab.step();
}

/** Steps until `outcome` gives something, and returns that. The limit is air time. */
export function runUntil(lab, outcome, seconds = 20) {
  for (let frames = framesIn(1000 * seconds); frames > 0; frames--) {
    const result = outcome();
    if (result) return result;
    lab.step();
  }
  throw new Error(`Not within ${seconds} s of air time: ${outcome}\n${notes(lab).join("\n")}`);
}

export function allRegistered(lab) {
  return lab.phones.every(({ status }) => status.service === "Registered");
}

export function allIdle(lab) {
  return lab.phones.every(({ status }) => status.radioState === "idle") && activeChannels(lab).length === 0;
}

export function activeChannels(lab, cell = 0) {
  return lab.cells[cell].session?.activeChannels ?? [];
}

export function notes(lab, severity?) {
  return [...lab.trace.since()]
    .filter((event) => event.kind === "note" && (!severity || event.severity === severity))
    .map(({ text }) => text);
}

export function decoded(protocol, bytes) {
  const message = protocol.decode(bytes);
  if (message instanceof DecodeError) throw message;
  return message;
}

/** The RSL messages in the trace, both ways. */
export function rslMessages(lab, type?) {
  return [...lab.trace.since()]
    .filter((event) => layerOf(event) === "RSL")
    .map(({ payload }) => decoded(Rsl, payload))
    .filter((message) => !type || message.type === type);
}

/** The layer 3 messages that crossed A-bis on dedicated channels. */
export function layer3Messages(lab) {
  return rslMessages(lab).flatMap(({ link, message }) => (link && message ? [decoded(Layer3, message)] : []));
}

/** A lab whose phones are all registered and idle. */
export async function readyLab(options = {}, seconds = 20) {
  const lab = await createLab(options);
  runUntil(lab, () => allRegistered(lab) && allIdle(lab), seconds);
  return lab;
}

export function inbox(phone, kind) {
  return phone.status.inbox.filter((item) => item.kind === kind).map(({ text }) => text);
}

export function connectCall(lab, caller = 0, callee = 1) {
  const [from, to] = [lab.phones[caller], lab.phones[callee]];
  from.dial(to.status.msisdn);
  runUntil(lab, () => to.status.call?.state === "Incoming" && from.status.call?.state === "Ringing");
  to.answer();
  runUntil(lab, () => [from, to].every(({ status }) => status.call?.state === "In a call"));
}
