import { expect } from "vitest";
import { ACTIVATE_SPEECH, TCH } from "../../support/rsl-requests";
import { ScriptedBsc } from "../../support/scripted-bsc";
import { PACKET_TIMESLOTS } from "../../support/scripted-pcu";

const onTch = { channel: TCH };
const cause = "serviceNotAvailable";

async function switchBothWays() {
  const bsc = await ScriptedBsc.inService({}, { timeslots: PACKET_TIMESLOTS });
  const channel = { ...TCH, tn: 5 };
  const ask = (type) => bsc.ask("rsl", { ...ACTIVATE_SPEECH, type, channel });
  const combination = () => bsc.lab.cells[0].session.equipment.runningTimeslot(5).combination;

  expect(ask("pdchActivation")).toEqual({ type: "pdchActivationAck", channel, time: expect.any(Object) });
  expect(combination()).toBe("pdch");
  expect(ask("channelActivation")).toMatchObject({ type: "channelActivationNack", cause: "radioResourceNotAvailable" });
  expect(ask("pdchDeactivation")).toEqual({ type: "pdchDeactivationAck", channel });
  expect(combination()).toBe("tchF");
  expect(ask("channelActivation").type).toBe("channelActivationAck");
  expect(ask("pdchActivation")).toEqual({ type: "pdchActivationNack", channel, cause: "channelAlreadyActive" });
  expect(bsc.ask("rsl", { type: "pdchDeactivation", channel: { ...TCH, tn: 6 } })).toMatchObject({
    type: "pdchDeactivationNack",
    cause,
  });
}

const request = { sample: onTch, refusals: [[{}, cause]], succeeds: switchBothWays };
const ack = { does: "Once the timeslot is switched, with or without a PCU", sample: onTch, succeeds: switchBothWays };
const nack = { sample: { ...onTch, cause }, succeeds: switchBothWays };

export const dynamicTimeslot = {
  pdchActivation: { ...request, does: "Makes a TCH/F_PDCH timeslot a PDCH" },
  pdchActivationAck: ack,
  pdchActivationNack: { ...nack, does: "For another kind of timeslot, or one that is in use" },
  pdchDeactivation: { ...request, does: "Makes it a TCH/F again" },
  pdchDeactivationAck: ack,
  pdchDeactivationNack: { ...nack, does: "For another kind of timeslot" },
};
