import { expect } from "vitest";
import { fromHex, padded, toHex } from "../../../gsm/bytes";
import { BCCH, CCCH, RACH } from "../../../gsm/channel";
import { decodeBroadcast, encodeBroadcast } from "../../../gsm/layer3/layer3";
import { encodeWarning } from "../../../gsm/layer3/warning";
import { range } from "../../../gsm/numbers";
import { encodePages, pageBlocks } from "../../../gsm/sms/broadcast";
import { pagedIdentities } from "../../../gsm/layer3/paging";
import { inbox, notes, runFor, runUntil } from "../../support/lab";
import { ACTIVATE, SDCCH } from "../../support/rsl-requests";
import { ScriptedBsc } from "../../support/scripted-bsc";

const CBCH = { kind: "sdcch4", tn: 0, sub: 0 };
const tmsi = (number) => ({ kind: "tmsi", tmsi: number });
const imsi = (number) => ({ kind: "imsi", digits: String(1e14 + number) });
const page = (group, identity) => ({ type: "pagingCommand", channel: CCCH, group, identity });
const command = (kind, lastBlock = 0) => ({ command: kind, defaultIsNull: false, lastBlock });
const [HELLO] = encodePages(1, 50, "hello");
const broadcast = { type: "smsBroadcastCommand", channel: CBCH, command: command("normal"), page: HELLO };
const reference = { ra: 1, time: { t1: 0, t2: 0, t3: 0 } };
const ASSIGNMENT = encodeBroadcast({
  type: "immediateAssignment",
  packetMode: 0,
  pageMode: "normal",
  description: { channel: SDCCH, tsc: 7, frequency: { arfcn: 871 } },
  reference,
  timingAdvance: 0,
  mobileAllocation: new Uint8Array(0),
});
const ofType = (bsc, wanted) => bsc.inbox.rsl.filter(({ type }) => type === wanted);

function onAir(bsc, logical, seconds) {
  const from = bsc.trace.count;
  runFor(bsc, seconds);
  return [...bsc.trace.since(from)].flatMap(({ block }) => (block?.logical === logical ? [block] : []));
}

/** A queue without a limit would grow until every assignment in it was stale. */
async function floodGrants() {
  const bsc = await ScriptedBsc.inService();
  const blocks = range(60).map((index) => padded([0x4d, 0x06, 0x3a, index], 23));
  for (const block of blocks) bsc.sendRsl({ type: "immediateAssignCommand", channel: CCCH, block });
  const sent = bsc.sentBlocks("ccch", 1.55);
  expect([sent.length > 15, bsc.sentBlocks("ccch", 1)]).toEqual([true, []]);
  expect([...sent, ...ofType(bsc, "deleteIndication").map(({ block }) => toHex(block))].sort()).toEqual(
    blocks.map((block) => toHex(block)),
  );
}

export const commonChannel = {
  bcchInformation: {
    does: "Broadcasts it in its turn, every instance of SI2quater too; an empty one stops the type",
    sample: { channel: BCCH, infoType: "si2quater", block: padded(fromHex("0506070020"), 23) },
    refusals: [
      [{ infoType: "si5" }, "invalidElementContents"],
      [{ block: new Uint8Array(24) }, "elementLengthError"],
    ],
    async succeeds(sample) {
      const bsc = await ScriptedBsc.inService();
      bsc.sendRsl(sample);
      bsc.sendRsl({ ...sample, block: undefined, legacyBlock: fromHex("0506070220") });
      bsc.sendRsl({ ...sample, infoType: "si1", block: undefined });
      runFor(bsc, 0.01);
      const starts = new Set(bsc.sentBlocks("bcch", 4).map((hex) => hex.slice(0, hex.startsWith("050607") ? 10 : 6)));
      expect(starts).toEqual(new Set(["0506070020", "0506070220", "59061a", "49061b", "41061c"]));
    },
  },
  ccchLoadIndication: {
    does: "Paging space each period, and RACH load above the threshold",
    sample: { channel: CCCH, pagingSpace: 1 },
    async succeeds() {
      const bsc = await ScriptedBsc.inService({ phones: 32 });
      expect(bsc.take("ccchLoadIndication").pagingSpace).toBe(0xffff);
      for (const index of range(250)) bsc.sendRsl(page(0, imsi(index)));
      expect(bsc.take("failureEventReport").text).toMatch("50 pagings were dropped");
      const { rachLoad } = runUntil(bsc, () =>
        ofType(bsc, "ccchLoadIndication").find(({ channel }) => channel.kind === "rach"),
      );
      expect([
        rachLoad.slots > 110 && rachLoad.slots < 120,
        rachLoad.busy >= rachLoad.accesses,
        rachLoad.accesses > 0,
      ]).toEqual([true, true, true]);
      expect(
        ofType(bsc, "ccchLoadIndication").find(({ pagingSpace }) => pagingSpace < 0xffff).pagingSpace,
      ).toBeLessThan(10);
    },
  },
  channelRequired: {
    does: "For each access burst that passes parity, quality and timing",
    sample: { channel: RACH, reference, accessDelay: 0 },
    async succeeds() {
      const bsc = await ScriptedBsc.inService({ phones: 1, phonePositions: [11_000] });
      expect(bsc.take("channelRequired").accessDelay).toBe(20);
      bsc.ask("oml", {
        type: "setBtsAttributes",
        object: { class: "bts", bts: 0, trx: 255, tn: 255 },
        maxTimingAdvance: 19,
      });
      runFor(bsc, 10);
      expect(ofType(bsc, "channelRequired")).toEqual([]);
    },
  },
  deleteIndication: {
    does: "Returns each assignment that found no room or waited too long",
    sample: { channel: CCCH, block: ASSIGNMENT },
    succeeds: floodGrants,
  },
  pagingCommand: {
    does: "Queues by group, and packs into request types 1 to 3",
    sample: { ...page(1, tmsi(1)), needed: "tchF", priority: 1 },
    refusals: [
      [{ group: 4 }, "invalidElementContents"],
      [{ identity: { kind: "none" } }, "invalidElementContents"],
    ],
    async succeeds() {
      const bsc = await ScriptedBsc.inService({}, { timeslots: ["ccch", ...Array(7).fill("sdcch8")] });
      const groups = {
        0: range(4).map(tmsi),
        7: [imsi(1), tmsi(5), tmsi(6)],
        8: [imsi(2), imsi(3)],
        15: [tmsi(7), tmsi(7)],
      };
      for (const [group, identities] of Object.entries(groups))
        for (const identity of identities) bsc.sendRsl(page(Number(group), identity));
      const sent = onAir(bsc, "ccch", 1).map(({ frame, bytes }) => [
        frame % 102,
        decodeBroadcast(bytes).type,
        pagedIdentities(decodeBroadcast(bytes)),
      ]);
      // One block is kept for grants, so groups 0 to 7 are in the first multiframe and 8 to 15 in the second.
      expect(sent.sort(([a], [b]) => a - b)).toEqual([
        [12, "pagingRequest3", groups[0]],
        [46, "pagingRequest2", [tmsi(5), tmsi(6), imsi(1)]],
        [51 + 12, "pagingRequest1", groups[8]],
        [51 + 46, "pagingRequest1", [tmsi(7), { kind: "none" }]],
      ]);
    },
  },
  immediateAssignCommand: {
    does: "Sends it in a grant block or an unused paging block, once its channel is live",
    sample: { channel: CCCH, block: ASSIGNMENT },
    refusals: [[{ block: new Uint8Array(24) }, "elementLengthError"]],
    async succeeds(sample) {
      const bsc = await ScriptedBsc.inService();
      bsc.sendRsl(sample);
      expect(bsc.sentBlocks("ccch", 0.5)).toEqual([]);
      bsc.sendRsl(ACTIVATE);
      expect(bsc.sentBlocks("ccch", 0.3)).toEqual([toHex(ASSIGNMENT)]);
    },
  },
  smsBroadcastRequest: {
    does: "Sends its one block",
    sample: { channel: CBCH, block: pageBlocks(HELLO, 4, false)[0] },
    async succeeds(sample) {
      const bsc = await ScriptedBsc.inService({ phones: 1 });
      runFor(bsc, 1.5);
      for (const block of pageBlocks(HELLO, 4, false)) bsc.sendRsl({ ...sample, block });
      expect(runUntil(bsc, () => inbox(bsc.lab.phones[0], "broadcast")[0], 4)).toBe("hello");
      const without = await ScriptedBsc.inService({}, { timeslots: ["ccch", ...Array(7).fill("sdcch8")] });
      expect([sample, broadcast].map((request) => without.ask("rsl", request).cause)).toEqual(
        Array(2).fill("radioResourceNotAvailable"),
      );
    },
  },
  smsBroadcastCommand: {
    does: "Normal, schedule, default and null pages, on the basic or extended CBCH",
    sample: broadcast,
    refusals: [[{ page: new Uint8Array(89) }, "elementLengthError"]],
    async succeeds() {
      const bsc = await ScriptedBsc.inService();
      const cycle = () =>
        onAir(bsc, "cbch", 1.88).map(
          ({ frame, bytes }) => `${Math.floor(frame / 51) % 8}:${toHex(bytes.subarray(0, 1))}`,
        );
      runUntil(bsc, () => bsc.clock.frame % 408 === 390);
      for (const change of [
        {},
        { command: command("null") },
        { command: command("schedule", 1) },
        { command: command("normal", 2), cbch: "extended" },
      ]) {
        bsc.sendRsl({ ...broadcast, ...change });
      }
      bsc.sendRsl({ ...broadcast, command: command("default", 3) });
      expect(range(5).map(() => cycle().join(" "))).toEqual([
        "0:20 1:21 2:22 3:33 4:20 5:31",
        "",
        "0:38",
        "0:20 1:21 2:32",
        "0:20 1:21 2:32",
      ]);
    },
  },
  cbchLoadIndication: {
    does: "When too few or too many pages wait",
    sample: { channel: CBCH, load: { overflow: false, slots: 1 } },
    async succeeds() {
      const bsc = await ScriptedBsc.inService();
      expect(bsc.take("cbchLoadIndication")).toMatchObject({
        channel: { kind: "sdcch8", tn: 1, sub: 2 },
        load: { overflow: false, slots: 2 },
      });
      range(16).forEach(() => bsc.sendRsl(broadcast));
      expect(bsc.take("errorReport").cause).toBe("resourceNotAvailable");
      expect(runUntil(bsc, () => ofType(bsc, "cbchLoadIndication").find(({ load }) => load.overflow)).load.slots).toBe(
        12,
      );
    },
  },
  notificationCommand: { sample: { channel: CCCH, command: Uint8Array.of(0) } },
  bcchPowerControl: {
    does: "Lowers all timeslots but the BCCH's by up to 6 dB, and the one before it by up to 2",
    sample: { channel: BCCH, bsPower: { enhanced: false, fast: false, reduction: 6 } },
    refusals: [[{ bsPower: { enhanced: false, fast: false, reduction: 8 } }, "invalidElementContents"]],
    async succeeds(sample) {
      const bsc = await ScriptedBsc.inService();
      bsc.sendRsl(sample);
      runFor(bsc, 0.1);
      const { samples } = bsc.lab.engine.air.masts[0].downlink;
      const level = (tn) =>
        Math.round(20 * Math.log10(Math.hypot(...samples.subarray(2 * (625 * tn + 300)).subarray(0, 2))));
      expect(range(8).map(level)).toEqual([-3, -9, -9, -9, -9, -9, -9, -5]);
    },
  },
  etwsCommand: {
    does: "Sends the warning in unused paging blocks, until an empty one comes",
    sample: {
      channel: CCCH,
      notification: encodeWarning({ serial: 1, topic: 0x1101, kind: "tsunami", alert: true, popUp: false }),
    },
    refusals: [[{ notification: new Uint8Array(57) }, "elementLengthError"]],
    async succeeds(sample) {
      const bsc = await ScriptedBsc.inService({ phones: 1 });
      bsc.sendRsl(sample);
      expect(runUntil(bsc, () => inbox(bsc.lab.phones[0], "warning")[0])).toBe("tsunami");
      bsc.sendRsl({ ...sample, notification: new Uint8Array(0) });
      runFor(bsc, 0.01);
      expect(bsc.sentBlocks("ccch", 1)).toEqual([]);
    },
  },
  rfResourceIndication: {
    does: "Gives each idle channel's interference band, every Intave periods",
    sample: { idleChannels: [{ channel: SDCCH, band: 1 }] },
    async succeeds() {
      // The phone is left sending on a channel that the BTS has released.
      const bsc = await ScriptedBsc.withPhone(ACTIVATE);
      bsc.ask("rsl", { ...ACTIVATE, channel: { ...SDCCH, sub: 1 } });
      bsc.ask("rsl", { type: "rfChannelRelease", channel: SDCCH });
      const { idleChannels } = bsc.take("rfResourceIndication");
      expect(idleChannels).toHaveLength(4 + 6 + 4 + 4);
      expect(idleChannels.filter(({ band }) => band !== 1)).toEqual([{ channel: SDCCH, band: 5 }]);
    },
  },
  sacchFilling: {
    does: "Sets or stops a type, on live channels too. A starting time is not waited for",
    sample: { infoType: "si10", message: fromHex("0001") },
    refusals: [
      [{ infoType: "si3" }, "invalidElementContents"],
      [{ message: new Uint8Array(20) }, "elementLengthError"],
    ],
    async succeeds(sample) {
      const bsc = await ScriptedBsc.inService();
      bsc.ask("rsl", ACTIVATE);
      bsc.sendRsl({ ...sample, startingTime: reference.time });
      bsc.sendRsl({ type: "sacchFilling", infoType: "si5" });
      expect(new Set(bsc.sentBlocks("sacch", 2).map((hex) => hex.slice(8, 12)))).toEqual(new Set(["0001", "2d06"]));
      expect(notes(bsc, "warning")).toEqual([expect.stringContaining("applied at once")]);
    },
  },
  overload: {
    does: "When the PHY falls behind or samples are lost, at most once an overload period",
    sample: { cause: "processorOverload" },
    async succeeds(sample) {
      const bsc = await ScriptedBsc.inService();
      bsc.lab.engine.air.masts[0].uplink.slide();
      runFor(bsc, 5);
      bsc.lab.engine.noteLag();
      runFor(bsc, 6);
      expect(ofType(bsc, "overload")).toEqual([sample]);
      bsc.lab.engine.noteLag();
      runFor(bsc, 0.1);
      expect(ofType(bsc, "overload")).toHaveLength(2);
    },
  },
  errorReport: {
    does: "For what has no NACK: the cause, and the message's type, channel and bytes",
    sample: { cause: "protocolError" },
    async succeeds() {
      const bsc = await ScriptedBsc.inService();
      for (const [hex, cause] of [
        ["30 41", "discriminatorError"],
        ["0c 55 0188", "messageTypeError"],
        ["08 2f 01f8 0d00", "invalidElementContents"],
      ]) {
        expect(bsc.ask("rsl", fromHex(hex))).toEqual({
          type: "errorReport",
          cause,
          messageType: fromHex(hex)[1],
          erroneous: fromHex(hex),
        });
      }
      expect(bsc.ask("rsl", fromHex("08 2f 0141"))).toMatchObject({ cause: "mandatoryElementError", channel: SDCCH });
    },
  },
  powerControlDefaults: {
    does: "Takes the loops' thresholds and steps",
    sample: { msParameters: fromHex("06 2c3230") },
    async succeeds(sample) {
      const bsc = await ScriptedBsc.withPhone(ACTIVATE, { phonePositions: [250] });
      bsc.sendRsl(sample);
      bsc.sendRsl({
        type: "msPowerControl",
        channel: SDCCH,
        msPower: { fast: false, level: 0 },
        parameters: new Uint8Array(0),
      });
      runFor(bsc, 10);
      expect(ofType(bsc, "measurementResult").at(-1).uplink.levelSub).toBeOneOf([49, 50]);
    },
  },
  locationInformation: {
    does: "Refused, with cause 0x60",
    sample: { apdu: Uint8Array.of(1) },
    refusals: [[{}, "discriminatorError"]],
  },
};
