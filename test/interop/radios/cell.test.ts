// A whole cell on each driver and model, in this process, with faults.

import { describe, expect, onTestFinished, test } from "vitest";
import { findCarrier } from "../../../gsm/bands";
import { FRAME_MS } from "../../../gsm/tdma/time";
import { Lab } from "../../../web/lab";
import { ECHO_NUMBER } from "../../../web/network/plan";
import { Engine } from "../../../worklets/engine";
import { DEFAULT_ADJUSTMENTS } from "../../../worklets/interface/usb-radio";
import { browserHost } from "../../../worklets/radio/sdr/browser-host";
import { UsbRadio } from "../../../worklets/radio/sdr/usb-radio";
import { RADIOS } from "../../models/radios";
import { createSurroundings } from "../../models/surroundings";
import { UsbPort, webUsbDevice } from "../../models/usb";
import { inbox, rslMessages, UNIT_ID } from "../../support/lab";
import { until } from "../../support/live-lab";
import { loadPhy } from "../../support/phy";
import { hearsFrameForFrame } from "../../support/speech";

const [CARRIER, SECOND] = [findCarrier(871), findCarrier(873)];

describe.each(RADIOS)("$name", ({ name, create, images, truth, sampleEndpoints }) => {
  async function setUp({ stranger, others = [], ...differences } = {}) {
    const surroundings = await createSurroundings({ stranger, others });
    const carriers = 1 + others.length;
    const newModel = () => {
      const model = create();
      surroundings.attach(model.frontEnd, { ...truth, ...differences });
      return model;
    };
    const port = new UsbPort(newModel());
    const identity = webUsbDevice(port);
    const modelMs = () => (1000 * port.model.frontEnd.now) / port.model.frontEnd.sampleRate;
    /** After a stall the samples that have queued up arrive in no time. */
    const clock = { stalledUntil: 0, stall: (milliseconds) => (clock.stalledUntil = modelMs() + milliseconds) };
    const phy = await loadPhy();
    const radio = new UsbRadio(
      phy,
      {
        ...browserHost,
        devices: async () => (port.isPlugged ? [webUsbDevice(port)] : []),
        // The model's own time, so that only the stalls that a test makes are seen.
        now: () => Math.max(modelMs(), clock.stalledUntil),
      },
      carriers,
    );
    const lab = new Lab(
      { unitId: UNIT_ID, phones: 0, seed: 1, carriers, cellPlans: [{ hopping: true }], radio: { kind: "usb" } },
      (order) => engine.submit(order),
    );
    const engine = new Engine(phy, lab.setup, undefined, radio);
    let wanted = true;
    const running = radio.run(() => (lab.receive(engine.takeReport()), wanted));
    onTestFinished(async () => {
      wanted = false;
      await running;
      expect([port.violations, port.model.frontEnd.transmitterOn]).toEqual([[], false]);
    });
    radio.connect(identity, async (image) => images[image]);
    await until(lab, () => radio.status().device && lab.cells[0].machine.state === "inService");

    const frames = async (count) => {
      const end = radio.frame + count;
      await until(lab, () => radio.frame >= end);
    };
    return { ...surroundings, port, newModel, clock, radio, lab, frames };
  }

  test("nothing is radiated before the confirmation, on another frequency, or after Stop", async () => {
    const { radio, lab, port, frames } = await setUp();
    const { frontEnd } = port.model;
    await radio.startCell();
    await expect(radio.measureLoop()).rejects.toThrow("Confirm a frequency first");
    await radio.permit(findCarrier(872));
    await radio.startCell();
    await frames(50);
    await radio.permit(CARRIER);
    await frames(50);
    expect([frontEnd.radiated, frontEnd.transmitterOn]).toEqual([0, false]);

    const attenuations = [];
    const { antenna } = frontEnd;
    frontEnd.antenna = (...args) => (
      frontEnd.transmitterOn && attenuations.push(frontEnd.attenuationDb),
      antenna(...args)
    );
    await radio.startCell();
    await until(lab, () => attenuations.at(-1) === DEFAULT_ADJUSTMENTS.attenuationDb && frontEnd.radiated > 0);
    expect(attenuations[0]).toBeGreaterThan(80);
    expect(attenuations).toEqual(attenuations.toSorted((a, b) => b - a));

    for (const silence of [() => lab.retune(findCarrier(10)), () => lab.stop(), () => radio.stop()]) {
      await until(lab, () => frontEnd.transmitterOn);
      await silence();
      await until(lab, () => !radio.status().transmitting);
      const { radiated } = frontEnd;
      await frames(50);
      expect([frontEnd.radiated, frontEnd.transmitterOn]).toEqual([radiated, false]);
      if (radio.status().started) lab.retune(CARRIER);
    }
    expect(radio.status()).toMatchObject({ started: false, permittedHz: undefined });
  });

  test("the cell serves a phone through late transmits, gaps, stalls and unplugging", async () => {
    const { radio, lab, port, newModel, clock, phone, frames } = await setUp();
    await radio.permit(CARRIER);
    await radio.startCell();
    await until(lab, () => phone.status.service === "Registered" && phone.status.radioState === "idle");
    const measured = rslMessages(lab, "measurementResult").findLast((result) => result.phone);
    // 300 m is half a symbol, and 30 dBm less 87 dB.
    expect(rslMessages(lab, "channelRequired")[0].accessDelay).toBeLessThanOrEqual(1);
    expect(Math.abs(measured.uplink.levelFull + 2 * measured.phone.powerLevel - 53)).toBeLessThanOrEqual(2);
    expect(radio.status().counts).toEqual({ late: 0, lost: 0, clipped: 0 });

    const carries = async (text) => {
      await frames(20);
      phone.sendSms("1001", text);
      await until(lab, () => inbox(phone, "sms").includes(text));
    };
    const { frontEnd } = port.model;
    /** What the device's counter and the frame number would differ by if a frame slipped. */
    const slip = () => (1000 * frontEnd.now) / frontEnd.sampleRate / FRAME_MS - radio.frame;
    const before = slip();

    clock.stall(60);
    await until(lab, () => radio.status().counts.late > 0);
    frontEnd.pass(123_457);
    await until(lab, () => radio.status().counts.lost >= 16);
    for (const endpoint of sampleEndpoints) {
      port.stall(endpoint);
      await frames(30);
    }
    // The phone has kept its own frame count, and would not be heard if ours had slipped.
    await carries("after faults");
    expect(Math.abs(slip() - before)).toBeLessThan(4);

    port.unplug();
    await until(lab, () => radio.status().problems[0]?.kind === "unplugged");
    await frames(50);
    port.plug(newModel());
    await until(lab, () => radio.status().transmitting && phone.status.service !== "Registered");
    await until(lab, () => phone.status.service === "Registered");
    await carries("after unplugging");
    expect(radio.status().problems).toEqual([]);
  });

  test("two carriers go out only when both are confirmed, at a rate and offset that are exact", async () => {
    const { radio, lab, port, frames } = await setUp({ others: [SECOND] });
    const { frontEnd } = port.model;
    await until(lab, () => lab.cells[0].session.equipment.runningTimeslot(7, 1));
    await radio.permit(CARRIER, findCarrier(875));
    await radio.startCell();
    await frames(30);
    expect([frontEnd.sampleRate, frontEnd.radiated, frontEnd.transmitterOn]).toEqual([3.25e6, 0, false]);

    await radio.permit(CARRIER, SECOND);
    expect((await radio.measureLoop()).loopCorrection).toBe(0);
    await radio.startCell();
    await until(lab, () => radio.status().transmitting);
    expect(radio.status().transmitting).toMatchObject({ hz: CARRIER.downlinkHz, otherHz: [SECOND.downlinkHz] });
  });

  // The models are slow at this rate, and from here on the two drivers do the same.
  if (name === "bladeRF")
    test("a call hops over two carriers", async () => {
      const { radio, lab, phone } = await setUp({ others: [SECOND] });
      await radio.permit(CARRIER, SECOND);
      await radio.startCell();
      await until(lab, () => phone.status.service === "Registered" && phone.status.radioState === "idle");
      phone.dial(ECHO_NUMBER);
      await hearsFrameForFrame(expect, () => [phone.status.speech], 20);
      expect(phone.status.tuning.arfcns).toEqual([871, 873]);
      expect(radio.status().counts).toEqual({ late: 0, lost: 0, clipped: 0 });
    });

  test("it finds a quiet channel, its clock's error and its TX/RX offset, and warns of clipping", async () => {
    const neighbour = findCarrier(200);
    const { radio, lab, port } = await setUp({
      stranger: neighbour.downlinkHz * (1 - 2.5e-6),
      loopDelay: truth.loopDelay + 37,
    });
    const survey = await radio.survey("gsm850");
    expect(survey.busiest.map(({ arfcn }) => arfcn)).toEqual([200]);
    expect(Math.abs(survey.quietest.arfcn - 200)).toBeGreaterThan(2);
    expect((await radio.measureClock([findCarrier(130), neighbour])).clockPpm).toBeCloseTo(-2.5, 1);
    expect(port.model.frontEnd.radiated).toBe(0);

    await radio.permit(CARRIER);
    const loop = await radio.measureLoop();
    expect([loop.loopCorrection, loop.qualityDb > 20]).toEqual([37, true]);
    await radio.adjust({ ...DEFAULT_ADJUSTMENTS, loopCorrection: 37 });
    expect((await radio.measureLoop()).loopCorrection).toBe(37);
    expect(port.model.frontEnd.transmitterOn).toBe(false);

    port.model.frontEnd.antenna = (samples) => samples.fill(1);
    await until(lab, () => radio.status().problems.some(({ kind }) => kind === "clipping"));
  });
});
