import { expect, test } from "vitest";
import { fromHex } from "../../../gsm/bytes";
import { range } from "../../../gsm/numbers";
import { labSubscriber, OWN_NUMBER_CODE } from "../../../web/network/plan";
import {
  allIdle,
  allRegistered,
  connectCall,
  inbox,
  layer3Messages,
  notes,
  readyLab,
  runFor,
  runUntil,
} from "../../support/lab";
import { TEXTS } from "../../support/texts";

const reasons = (lab) =>
  layer3Messages(lab).flatMap(({ type, reason }) => (type === "locationUpdatingRequest" ? [reason] : []));

test.each(Object.entries(TEXTS))("an SMS in %s goes from phone to phone", async (_, text) => {
  const lab = await readyLab();
  lab.phones[0].sendSms("1002", text);
  runUntil(lab, () => inbox(lab.phones[1], "sms").length && allIdle(lab), 30);
  expect(lab.phones[1].status.inbox).toMatchObject([{ kind: "sms", from: "1001", text }]);
  expect([inbox(lab.phones[0], "notice"), notes(lab, "warning")]).toEqual([["Message sent."], []]);
});

test("a message for a phone that is off waits, and comes when it attaches", async () => {
  const lab = await readyLab();
  const [, entry] = lab.network.core.register.entries;
  lab.phones[1].switchOff();
  runUntil(lab, () => lab.phones[1].status.service === "Off");
  expect(entry.attached).toBe(false);
  for (const text of ["one", "two"]) lab.phones[0].sendSms("1002", text);
  runUntil(lab, () => lab.network.core.messages.waitingFor(entry) === 2);

  lab.phones[1].switchOn();
  runUntil(lab, () => lab.network.core.messages.waitingFor(entry) === 0);
  expect([inbox(lab.phones[1], "sms"), reasons(lab).at(-1)]).toEqual([["one", "two"], "imsiAttach"]);
});

test("a message for a phone that is out of reach is tried again", async () => {
  const lab = await readyLab();
  lab.engine.handsets[1].position = 400_000;
  lab.phones[0].sendSms("1002", "later");
  runFor(lab, 20);
  lab.engine.handsets[1].position = 1000;
  expect(runUntil(lab, () => inbox(lab.phones[1], "sms")[0], 60)).toBe("later");
});

test("what cannot be sent comes back with its text and the reason", async () => {
  const lab = await readyLab({ phones: 1 });
  const [phone] = lab.phones;
  expect(() => phone.sendSms("10x", "a")).toThrow("A number is");
  expect(() => phone.sendSms("1001", "a".repeat(2000))).toThrow("at most 10 parts");
  phone.sendSms("4711", "lost");
  runUntil(lab, () => inbox(phone, "notice").length);
  phone.pullBattery();
  phone.sendSms("1001", "off");
  expect(inbox(phone, "notice")).toEqual(["Not sent (unassigned number): lost", "Not sent (there is no service): off"]);
});

test("messages pass both ways during a call, on the SACCH, and cost no speech but the request's", async () => {
  const lab = await readyLab();
  connectCall(lab);
  lab.phones[0].sendSms("1002", "one way");
  lab.phones[1].sendSms("1001", "the other");
  runUntil(lab, () => lab.phones.every((phone) => inbox(phone, "sms").length && inbox(phone, "notice").length), 40);
  expect(lab.phones.map((phone) => inbox(phone, "sms"))).toEqual([["the other"], ["one way"]]);
  for (const { status } of lab.phones)
    expect([status.call.state, status.speech.missed < 10]).toEqual(["In a call", true]);
});

test("eight phones that all write to each other lose nothing and get nothing twice", async () => {
  const lab = await readyLab({ phones: 8 }, 40);
  for (const [from, phone] of lab.phones.entries())
    for (const step of [1, 2, 3]) phone.sendSms(String(1001 + ((from + step) % 8)), `step ${step}`);
  runUntil(lab, () => lab.phones.every((phone) => inbox(phone, "sms").length >= 3) && allIdle(lab), 120);
  expect(lab.phones.map((phone) => inbox(phone, "sms").sort())).toEqual(
    range(8).map(() => ["step 1", "step 2", "step 3"]),
  );
});

test("USSD gives a phone its own number", async () => {
  const lab = await readyLab({ phones: 1 });
  lab.phones[0].dial(OWN_NUMBER_CODE);
  expect(runUntil(lab, () => allIdle(lab) && inbox(lab.phones[0], "ussd")[0])).toBe("Your number is 1001");
});

test.each([TEXTS["7 bits, in parts"], TEXTS["UCS-2"]])(
  "a cell broadcast reaches every phone once, however often it is sent",
  async (text) => {
    const lab = await readyLab();
    lab.network.broadcasts.broadcast(text);
    runFor(lab, 35);
    expect(lab.phones.map((phone) => inbox(phone, "broadcast"))).toEqual([[text], [text]]);
  },
);

test("a warning reaches every phone within two seconds, and the next one too", async () => {
  const lab = await readyLab();
  for (const kind of ["earthquake", "tsunami"]) {
    lab.network.broadcasts.warn(kind);
    runFor(lab, 2);
  }
  expect(lab.phones.map((phone) => inbox(phone, "warning"))).toEqual(Array(2).fill(["earthquake", "tsunami"]));
});

test("a phone updates its location when the cell's period is over", async () => {
  const lab = await readyLab({ phones: 1, plan: { updateMinutes: 6 } });
  runFor(lab, 355);
  expect(reasons(lab)).toEqual(["normal"]);
  runFor(lab, 10);
  expect([reasons(lab), allRegistered(lab)]).toEqual([["normal", "periodic"], true]);
});

test("each SIM algorithm registers", async () => {
  const opc = fromHex("cd63cb71954a9f4e48a5994e37a02baf");
  const sims = ["comp128v1", "comp128v2", "comp128v3", "milenage"].map((algorithm, index) => ({
    ...labSubscriber(index + 1),
    algorithm,
    opc,
  }));
  const lab = await readyLab({ phones: 4, sims });
  expect(lab.network.core.register.entries.map(({ attached }) => attached)).toEqual(Array(4).fill(true));
});

test.each(["Lab GSM", "<b>Küche</b>", "实验室"])("a phone is told the network's name: %s", async (name) => {
  const lab = await readyLab({ phones: 1, plan: { name } });
  expect(lab.phones[0].status.networkName).toBe(name);
});
