import { expect } from "vitest";
import { fromHex } from "../../../gsm/bytes";
import { Layer3 } from "../../../gsm/layer3/layer3";
import { decoded, runFor } from "../../support/lab";
import { ACTIVATE, SAPI_0, SDCCH } from "../../support/rsl-requests";
import { ScriptedBsc } from "../../support/scripted-bsc";

const address = { channel: SDCCH, link: SAPI_0 };
const sms = { channel: SDCCH, link: { ...SAPI_0, sapi: 3 } };
const ASK_IMSI = Layer3.encode({ type: "identityRequest", wanted: "imsi" });
const withPhone = () => ScriptedBsc.withPhone(ACTIVATE);
const refusals = [
  [{ channel: { ...SDCCH, sub: 7 } }, "messageSequenceError"],
  [{ link: { ...SAPI_0, sapi: 5 } }, "invalidElementContents"],
];

async function exchangeData() {
  const bsc = await withPhone();
  bsc.sendRsl({ type: "dataRequest", ...address, message: ASK_IMSI });
  expect(decoded(Layer3, bsc.take("dataIndication").message).identity.digits).toBe("001010000000001");
}

async function establishAndRelease() {
  const bsc = await withPhone();
  for (const mode of ["normal", "localEnd"]) {
    expect(bsc.ask("rsl", { type: "establishRequest", ...sms })).toEqual({ type: "establishConfirm", ...sms });
    bsc.sendRsl({ type: "releaseRequest", ...sms, mode });
    expect(bsc.sentBlocks("sdcch", 0.7).some((hex) => hex.startsWith("0f53"))).toBe(mode === "normal");
    expect(bsc.take("releaseConfirm")).toMatchObject(sms);
  }
}

export const radioLink = {
  dataRequest: {
    does: "Sends it on the acknowledged link",
    sample: { ...address, message: ASK_IMSI },
    refusals: [...refusals, [{}, "resourceNotAvailable"]],
    succeeds: exchangeData,
  },
  dataIndication: {
    does: "Passes up each whole message",
    sample: { ...address, message: ASK_IMSI },
    succeeds: exchangeData,
  },
  errorIndication: {
    does: "Reports LAPDm's errors",
    sample: { ...address, cause: "t200Expired" },
    async succeeds() {
      const bsc = await ScriptedBsc.inService();
      bsc.ask("rsl", ACTIVATE);
      bsc.sendRsl({ type: "establishRequest", ...sms });
      expect(bsc.take("errorIndication")).toMatchObject({ ...sms, cause: "t200Expired" });
    },
  },
  establishRequest: { does: "Sends SABM", sample: sms, refusals, succeeds: establishAndRelease },
  establishConfirm: { does: "On the phone's UA", sample: sms, succeeds: establishAndRelease },
  establishIndication: {
    does: "On the phone's SABM, with its message",
    sample: address,
    async succeeds() {
      expect(decoded(Layer3, (await withPhone()).established.message).type).toBe("locationUpdatingRequest");
    },
  },
  releaseRequest: {
    does: "Normal and local end",
    sample: { ...sms, mode: "normal" },
    refusals,
    succeeds: establishAndRelease,
  },
  releaseConfirm: { does: "Answers either mode", sample: sms, succeeds: establishAndRelease },
  releaseIndication: {
    does: "On the phone's DISC",
    sample: address,
    async succeeds() {
      const bsc = await withPhone();
      expect(bsc.ask("rsl", { type: "dataRequest", ...address, message: fromHex("060d00") })).toEqual({
        type: "releaseIndication",
        ...address,
      });
    },
  },
  unitDataRequest: {
    does: "Sends a UI frame",
    sample: { ...address, message: fromHex("0613") },
    refusals: [...refusals, [{ message: new Uint8Array(21) }, "resourceNotAvailable"]],
    async succeeds(sample) {
      const bsc = await withPhone();
      bsc.sendRsl(sample);
      expect(bsc.sentBlocks("sdcch", 0.3)).toEqual([expect.stringMatching(/^03030906132b/)]);
    },
  },
  unitDataIndication: {
    does: "Passes up UI frames other than measurement reports",
    sample: { ...address, message: fromHex("0613") },
    async succeeds(sample) {
      const bsc = await withPhone();
      const request = { type: "unitDataRequest", message: sample.message };
      bsc.lab.engine.submit({
        to: "phone",
        index: 0,
        command: { type: "link", link: { sapi: 0, onSacch: false }, request },
      });
      runFor(bsc, 1.5);
      expect(bsc.inbox.rsl.filter(({ type }) => type === "unitDataIndication")).toEqual([sample]);
    },
  },
};
