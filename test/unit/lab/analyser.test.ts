import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { toHex } from "../../../gsm/bytes";
import { cipherFor, contentOf, framesOf, isControlBlock, rslFor } from "../../../web/trace/block-context";
import { inspect } from "../../../web/trace/inspect";
import { AirAnalyser } from "../../../worklets/analysis/analyser";
import { SPECTRUM_BINS } from "../../../worklets/interface/analyser";
import { allIdle, readyLab, runFor, runUntil } from "../../support/lab";
import { hardBits } from "../../support/phy";

async function watchedLab() {
  const lab = await readyLab({ phones: 1 });
  const analyser = new AirAnalyser(() => undefined);
  lab.setScope({ memory: await analyser.start(readFileSync("build/phy.wasm")), cell: 0, phone: 0 });
  runFor(lab, 0.5);
  return { lab, analyser };
}

test("the FCCH is a line 67.7 kHz up, and the spectrum adds up to the carrier's power", async () => {
  const { lab, analyser } = await watchedLab();
  const { sweep, mean, sampleRate } = analyser.spectra("sent", lab.clock.frame - 2);
  const tone = [...sweep.subarray(0, SPECTRUM_BINS)];
  expect(sampleRate * (tone.indexOf(Math.max(...tone)) / SPECTRUM_BINS - 0.5)).toBeCloseTo(67_708, -1);
  expect(10 * Math.log10(mean.reduce((sum, dB) => sum + 10 ** (dB / 10), 0))).toBeCloseTo(-3, 1);

  const slot = analyser.lastHeardByPhone(lab.clock.frame);
  expect(analyser.burst("phone", slot, "normal", 7).level).toBeCloseTo(lab.phones[0].status.level, 0);
  lab.setScope(undefined);
  runFor(lab, 0.5);
  expect(analyser.spectra("sent", lab.clock.frame).mean[0]).toBeNaN();
});

test("a block's journey has the bursts that were sent and the octets that arrived", async () => {
  const { lab, analyser } = await watchedLab();
  const journeys = [];
  lab.setConditions({ profile: "TU", noiseDb: 36 });
  lab.trace.subscribe((event) => {
    if (event.kind !== "air" || !isControlBlock(event.block) || contentOf(event).length === 0) return;
    const { uplink, channel, bytes } = event.block;
    const frames = framesOf(event.block);
    lab.clock.after(50, () => {
      const journey = analyser.follow({
        uplink,
        frames,
        tn: channel.tn,
        tsc: 7,
        bytes,
        cipher: cipherFor(lab.trace, event),
      });
      const onAir = frames.flatMap((frame) => [
        ...(analyser.burst("sent", { frame, tn: channel.tn }, "normal", 7)?.reading?.soft ?? []),
      ]);
      if (journey) journeys.push({ event, journey, onAir });
    });
  });
  lab.phones[0].sendSms("1001", "Follow me");
  runUntil(lab, () => lab.phones[0].status.inbox.some(({ kind }) => kind === "sms") && allIdle(lab), 40);

  let mended = 0;
  for (const { event, journey, onAir } of journeys) {
    if (event.block.uplink)
      expect([journey.parityHolds, toHex(journey.bytes)]).toEqual([true, toHex(event.block.bytes)]);
    else
      expect(hardBits(onAir), `${inspect(event).subject} ${inspect(event).detail} ${journey.place}`).toBe(
        journey.bursts.join(""),
      );
    expect(journey.positions.map((position) => journey.clearBursts[position])).toEqual([...journey.coded]);
    if (journey.parityHolds)
      mended += journey.coded.filter((bit, index) => bit !== Number(journey.softCoded[index] < 0)).length;
  }
  expect(mended).toBeGreaterThan(0);
  const summary = (name) => {
    const { event, journey } = journeys.find(({ event }) => inspect(event).detail === name);
    return [journey.algorithm, journey.place, inspect(rslFor(lab.trace, event).event).title];
  };
  expect(summary("CIPHERING MODE COMMAND")).toEqual([undefined, "phone", "ENCRYPTION COMMAND"]);
  expect(summary("CIPHERING MODE COMPLETE")).toEqual(["A5/3", "heard", "DATA INDICATION"]);
});
