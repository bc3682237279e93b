import { expect } from "vitest";
import { fromHex } from "../../../gsm/bytes";
import { BCCH } from "../../../gsm/channel";
import { Layer3 } from "../../../gsm/layer3/layer3";
import { range } from "../../../gsm/numbers";
import { decoded, runFor } from "../../support/lab";
import { ACTIVATE, ACTIVATE_SPEECH, SAPI_0, SDCCH, SPEECH_MODE, TCH } from "../../support/rsl-requests";
import { ScriptedBsc } from "../../support/scripted-bsc";

const key = (octets) => Uint8Array.from(range(octets));
const bsPower = (reduction) => ({ enhanced: false, fast: false, reduction });
const msPower = (level) => ({ fast: false, level });
const AMR = { modes: [0, 7], steps: [{ threshold: 10, hysteresis: 2 }] };
const SIGNALLING_ON_TCH = { ...ACTIVATE, channel: TCH, mode: { ...ACTIVATE.mode, rate: "fullRate" } };
const HANDOVER = {
  ...ACTIVATE_SPEECH,
  activation: { reactivation: false, purpose: "asynchronousHandover" },
  handoverReference: 42,
};
const onIdleChannel = [{ channel: { ...SDCCH, sub: 7 } }, "messageSequenceError"];
const tellPhone = (bsc, command) => bsc.lab.engine.submit({ to: "phone", index: 0, command });
const sacchStarts = (bsc, seconds) => new Set(bsc.sentBlocks("sacch", seconds).map((hex) => hex.slice(0, 14)));

async function activeWithoutPhone(activation = ACTIVATE) {
  const bsc = await ScriptedBsc.inService();
  expect(bsc.ask("rsl", activation)).toMatchObject({ type: "channelActivationAck", channel: activation.channel });
  return bsc;
}

function lastMeasurement(bsc, seconds) {
  runFor(bsc, seconds);
  return bsc.inbox.rsl.findLast(({ type }) => type === "measurementResult");
}

function expectAnswers(bsc, channel) {
  bsc.sendRsl({
    type: "dataRequest",
    channel,
    link: SAPI_0,
    message: Layer3.encode({ type: "identityRequest", wanted: "imei" }),
  });
  expect(decoded(Layer3, bsc.take("dataIndication", 1).message).type).toBe("identityResponse");
}

async function activate() {
  const sacchInformation = { count: 1, messages: [{ type: "si5ter", content: fromHex("490606") }] };
  const bsc = await activeWithoutPhone({ ...ACTIVATE, timingAdvance: 9, msPower: msPower(5), sacchInformation });
  expect(sacchStarts(bsc, 1)).toEqual(new Set(["05090303490606"]));
  expect(bsc.ask("rsl", ACTIVATE)).toMatchObject({ type: "channelActivationNack", cause: "channelAlreadyActive" });
}

async function release() {
  const bsc = await activeWithoutPhone();
  const request = { type: "rfChannelRelease", channel: SDCCH };
  expect([bsc.ask("rsl", request), bsc.ask("rsl", request)]).toEqual(
    Array(2).fill({ type: "rfChannelReleaseAck", channel: SDCCH }),
  );
  expect(bsc.sentBlocks("sacch", 1)).toEqual([]);
}

/** The ACK alone does not show that the new key is in use, so the phone is asked under it. */
async function modifyMode() {
  const bsc = await ScriptedBsc.withPhone(SIGNALLING_ON_TCH);
  const cipher = { algorithm: "A5/4", key: key(16) };
  const request = {
    type: "modeModify",
    channel: TCH,
    mode: { ...SPEECH_MODE, coding: "version3" },
    multiRate: AMR,
    encryption: cipher,
    mainChannel: 1,
  };
  expect(bsc.ask("rsl", { ...request, multiRate: undefined }).type).toBe("modeModifyNack");
  expectAnswers(bsc, TCH);

  expect(bsc.ask("rsl", request)).toEqual({ type: "modeModifyAck", channel: TCH });
  tellPhone(bsc, { type: "changeCipher", cipher });
  tellPhone(bsc, { type: "changeMode", mode: { speech: { codec: "amr", multiRate: AMR }, dtx: false } });
  tellPhone(bsc, { type: "talk", on: true });
  expectAnswers(bsc, TCH);
  bsc.ask("rsl", { type: "crcx", channel: TCH, remotePort: 4000 });
  runFor(bsc, 1);
  expect(bsc.ask("rsl", { type: "dlcx", channel: TCH, connection: 0 }).statistics.packetsSent).toBeGreaterThan(45);
}

/** A phone sends access bursts to the channel but is deaf there, so it never takes up PHYSICAL INFORMATION. */
async function handOverToNobody() {
  const bsc = await ScriptedBsc.withPhone(ACTIVATE, { phonePositions: [2800] });
  bsc.ask("rsl", HANDOVER);
  const assignment = {
    cell: { arfcn: 871, bsic: 63 },
    channel: TCH,
    tuning: { hsn: 0, maio: 0, arfcns: [871] },
    tsc: 7,
    powerLevel: 0,
    radioLinkTimeout: 20,
    cipher: { algorithm: "A5/1", key: key(8) },
  };
  const move = (reference) =>
    tellPhone(bsc, {
      type: "move",
      assignment,
      first: fromHex("062c00"),
      handover: { reference, synchronised: false },
    });
  move(41);
  expect([bsc.sentBlocks("tch", 0.3), bsc.inbox.rsl.filter(({ type }) => type === "handoverDetection")]).toEqual([
    [],
    [],
  ]);
  move(42);
  expect(bsc.sentBlocks("tch", 3)).toEqual(Array(18).fill(expect.stringMatching(/^03030d062d05/)));
  expect(bsc.take("handoverDetection")).toMatchObject({ channel: TCH, accessDelay: 5 });
  expect(bsc.take("connectionFailureIndication")).toMatchObject({ channel: TCH, cause: "handoverAccessFailure" });
}

async function reportContext() {
  const bsc = await activeWithoutPhone({ ...ACTIVATE, timingAdvance: 9, msPower: msPower(5) });
  expect(bsc.ask("rsl", { type: "physicalContextRequest", channel: SDCCH })).toMatchObject({
    bsPower: { reduction: 0 },
    msPower: { level: 5 },
    timingAdvance: 9,
  });
}

const onSdcch = { channel: SDCCH };
const onTch = { channel: TCH };
const cause = "serviceNotAvailable";

export const dedicatedChannel = {
  channelActivation: {
    does: "Applies mode, cipher, powers, timing advance, handover reference, SACCH information and AMR modes. Switches an Osmocom dynamic timeslot",
    sample: { ...ACTIVATE_SPEECH, channel: { ...TCH, tn: 3 } },
    refusals: [
      [{ channel: { kind: "sdcch8", tn: 2, sub: 0 } }, "radioResourceNotAvailable"],
      [{ channel: { ...SDCCH, sub: 2 } }, "radioResourceNotAvailable"],
      [{ channel: { ...SDCCH, sub: 1 } }, "serviceNotAvailable"],
      [{ encryption: { algorithm: "A5/2", key: key(8) } }, "encryptionNotImplemented"],
      [{ encryption: { algorithm: "A5/4", key: key(8) } }, "invalidElementContents"],
      [{ mode: undefined }, "mandatoryElementError"],
      [{ mode: { ...SPEECH_MODE, use: "data" } }, "serviceNotImplemented"],
      [
        {
          channel: { kind: "tchH", tn: 6, sub: 1 },
          mode: { ...SPEECH_MODE, rate: "halfRate", coding: "version3" },
          multiRate: AMR,
        },
        "serviceNotImplemented",
      ],
      [{ timingAdvance: 64 }, "invalidElementContents"],
      [{ activation: HANDOVER.activation }, "mandatoryElementError"],
      [{ activation: { reactivation: true, purpose: "assignment" } }, "serviceNotImplemented"],
    ],
    succeeds: activate,
  },
  channelActivationAck: {
    does: "Once the channel is live",
    sample: { ...onSdcch, time: { t1: 0, t2: 0, t3: 0 } },
    succeeds: activate,
  },
  channelActivationNack: {
    does: "For a busy channel, or a mode or cipher that it lacks",
    sample: { ...onSdcch, cause },
    succeeds: activate,
  },
  connectionFailureIndication: {
    does: "On radio link timeout, failed handover access, or a locked timeslot",
    sample: { ...onSdcch, cause },
    async succeeds() {
      const bsc = await activeWithoutPhone();
      expect(bsc.take("connectionFailureIndication").cause).toBe("radioLinkFailure");
      const results = bsc.inbox.rsl.filter(({ type }) => type === "measurementResult");
      // Twenty periods, of which the first is not reported.
      expect(results.map(({ number }) => number)).toEqual(range(19));
      expect(
        results.every(
          ({ uplink, phone, report }) => uplink.levelFull <= 1 && uplink.qualityFull >= 6 && !phone && !report,
        ),
      ).toBe(true);
    },
  },
  deactivateSacch: {
    does: "Stops the SACCH",
    sample: onSdcch,
    async succeeds(sample) {
      const bsc = await activeWithoutPhone();
      bsc.sendRsl(sample);
      expect(bsc.sentBlocks("sacch", 1)).toEqual([]);
    },
  },
  encryptionCommand: {
    does: "A5/0, 1, 3 and 4. Deciphers at once, and ciphers after the phone's first ciphered frame",
    sample: { ...onSdcch, encryption: { algorithm: "A5/1", key: key(8) }, link: SAPI_0, message: fromHex("0532") },
    refusals: [onIdleChannel, [{ encryption: { algorithm: "A5/5", key: key(8) } }, "encryptionNotImplemented"]],
    async succeeds(sample) {
      for (const activation of [
        ACTIVATE,
        SIGNALLING_ON_TCH,
        { ...ACTIVATE, channel: { kind: "tchH", tn: 7, sub: 1 } },
      ]) {
        const { channel } = activation;
        const bsc = await ScriptedBsc.withPhone(activation);
        for (const cipher of [
          sample.encryption,
          { algorithm: "A5/3", key: key(8) },
          { algorithm: "A5/4", key: key(16) },
          undefined,
        ]) {
          bsc.sendRsl({ ...sample, channel, encryption: cipher ?? { algorithm: "A5/0", key: key(0) } });
          runFor(bsc, 0.7);
          tellPhone(bsc, { type: "changeCipher", cipher });
          runFor(bsc, 0.5);
          expectAnswers(bsc, channel);
          runFor(bsc, 0.3);
        }
      }
    },
  },
  handoverDetection: {
    does: "On the right reference; repeats PHYSICAL INFORMATION by T3105 and Ny1",
    sample: onTch,
    succeeds: handOverToNobody,
  },
  measurementResult: {
    does: "Each SACCH period: FULL and SUB, the phone's report, and MS Timing Offset",
    sample: {
      ...onSdcch,
      number: 0,
      uplink: { downlinkDtx: false, levelFull: 0, levelSub: 0, qualityFull: 0, qualitySub: 0 },
      bsPower: bsPower(0),
    },
    async succeeds() {
      const result = lastMeasurement(await ScriptedBsc.withPhone(ACTIVATE, { phonePositions: [5000] }), 2);
      expect(result).toMatchObject({
        uplink: { levelFull: 22, levelSub: 22, qualityFull: 0 },
        phone: { timingAdvance: 9 },
        timingOffset: 0,
      });
      // 43 dBm, less 119.1 dB over 5 km, is in RXLEV 34's step from -77 to -76 dBm.
      expect(decoded(Layer3, result.report).results).toMatchObject({ invalid: false, levelFull: 34 });
    },
  },
  modeModify: {
    does: "Changes mode, AMR modes and cipher on a live channel",
    sample: { ...onTch, mode: SPEECH_MODE },
    refusals: [
      onIdleChannel,
      [onSdcch, "serviceNotAvailable"],
      [{ mode: { ...SPEECH_MODE, coding: 0x31 } }, "serviceNotImplemented"],
    ],
    succeeds: modifyMode,
  },
  modeModifyAck: { does: "Once it is applied", sample: onTch, succeeds: modifyMode },
  modeModifyNack: { does: "The old mode stays", sample: { ...onTch, cause }, succeeds: modifyMode },
  physicalContextRequest: { does: "Answers it", sample: onSdcch, refusals: [onIdleChannel], succeeds: reportContext },
  physicalContextConfirm: {
    does: "Gives both powers and the timing advance",
    sample: { ...onSdcch, bsPower: bsPower(0), msPower: msPower(0), timingAdvance: 0 },
    succeeds: reportContext,
  },
  rfChannelRelease: {
    does: "Frees the channel, or takes an Osmocom dynamic timeslot from PDCH",
    sample: onSdcch,
    succeeds: release,
  },
  msPowerControl: {
    does: "A fixed level, or with parameters the limit of a loop",
    sample: { ...onSdcch, msPower: msPower(3) },
    refusals: [onIdleChannel],
    async succeeds(sample) {
      const bsc = await ScriptedBsc.withPhone(ACTIVATE);
      bsc.sendRsl(sample);
      expect(lastMeasurement(bsc, 4).phone.powerLevel).toBe(3);
      // Thresholds of RXLEV 20 and 26, and steps of 4 dB both ways.
      bsc.sendRsl({ ...sample, parameters: fromHex("06 141a30 0a 0a0c131405070f12 02 44") });
      const { levelSub } = lastMeasurement(bsc, 9).uplink;
      expect(levelSub >= 20 && levelSub <= 26).toBe(true);
    },
  },
  bsPowerControl: {
    does: "The same for the downlink, as far as the BCCH carrier's reduction allows",
    sample: { ...onSdcch, bsPower: bsPower(4) },
    refusals: [onIdleChannel],
    async succeeds(sample) {
      const bsc = await ScriptedBsc.withPhone(ACTIVATE, { phonePositions: [2000] });
      const downlink = (seconds) => {
        const result = lastMeasurement(bsc, seconds);
        return [result.bsPower.reduction, decoded(Layer3, result.report).results.levelFull];
      };
      bsc.sendRsl(sample);
      expect(downlink(2)).toEqual([0, 45]);
      bsc.sendRsl({ type: "bcchPowerControl", channel: BCCH, bsPower: bsPower(6) });
      expect(downlink(2)).toEqual([4, 41]);
      bsc.sendRsl({ ...sample, bsPower: bsPower(20), parameters: new Uint8Array(0) });
      expect(downlink(3)).toEqual([6, 39]);
    },
  },
  preprocessConfigure: { sample: { ...onSdcch, parameters: key(1) } },
  preprocessedMeasurementResult: { sample: { ...onSdcch, measurements: key(1) } },
  rfChannelReleaseAck: { does: "Always, for an idle channel too", sample: onSdcch, succeeds: release },
  sacchInfoModify: {
    does: "Replaces or stops one type on one channel",
    sample: { ...onSdcch, infoType: "si5", message: fromHex("49061dff") },
    refusals: [
      onIdleChannel,
      [{ infoType: "si3" }, "invalidElementContents"],
      [{ startingTime: { t1: 0, t2: 0, t3: 0 } }, "serviceNotImplemented"],
    ],
    async succeeds(sample) {
      const bsc = await activeWithoutPhone();
      bsc.sendRsl(sample);
      bsc.sendRsl({ ...sample, infoType: "si6", message: undefined });
      expect(new Set(bsc.sentBlocks("sacch", 1.5).map((hex) => hex.slice(8, 16)))).toEqual(new Set(["49061dff"]));
      bsc.ask("rsl", { type: "rfChannelRelease", channel: SDCCH });
      bsc.ask("rsl", ACTIVATE);
      expect(sacchStarts(bsc, 1.5).size).toBe(2);
    },
  },
  talkerDetection: { sample: onTch },
  listenerDetection: { sample: onTch },
  remoteCodecConfigurationReport: { sample: { ...onTch, codec: key(2) } },
  roundTripDelayReport: { sample: { ...onTch, delay: 1 } },
  preHandoverNotification: { sample: { ...onTch, control: 0 } },
  multirateCodecModificationRequest: { sample: { ...onTch, multiRate: AMR } },
  multirateCodecModificationAck: { sample: onTch },
  multirateCodecModificationNack: { sample: { ...onTch, cause } },
  multirateCodecModificationPerformed: { sample: { ...onTch, multiRate: AMR } },
  tfoReport: { sample: { ...onTch, status: 0 } },
  tfoModificationRequest: { sample: { ...onTch, control: 0 } },
};
