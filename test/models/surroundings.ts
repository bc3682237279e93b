// What a model's antennas are in: the virtual air with one phone, a stranger's cell, and the leak from TX to RX.

import { CARRIERS } from "../../gsm/bands";
import { amplitudeRatio } from "../../gsm/levels";
import { FRAME_SAMPLES, SAMPLE_RATE } from "../../worklets/phy/sampling";
import { WIDE_FRAME_SAMPLES, WIDE_MARGIN } from "../../worklets/phy/wideband";
import { createLab, runFor } from "../support/lab";
import { loopback } from "./front-end";
import { addTo, resample, rotate, stretchOf } from "./samples";

const DC_OFFSET = 0.02;
const NOISE = 0.001;
const HEARD_FRAMES = 8;
const STRANGER_SECONDS = 3;

async function recordCell() {
  const lab = await createLab({ phones: 0 });
  runFor(lab, 0.5);
  const frames = [];
  lab.engine.air.masts[0].tap = { process: (_, transmit) => frames.push(transmit.samples.slice()) };
  runFor(lab, STRANGER_SECONDS);
  return new Float32Array(new Uint8Array(Buffer.concat(frames.map(({ buffer }) => Buffer.from(buffer)))).buffer);
}

/** `stranger` is the downlink frequency of another cell as the device's clock sees it. `others` are further carriers. */
export async function createSurroundings({ stranger, others = [] } = {}) {
  const lab = await createLab({ phones: 1, phonePositions: [300], carriers: 1 + others.length });
  const [frameSamples, margin] = others.length > 0 ? [WIDE_FRAME_SAMPLES, WIDE_MARGIN] : [FRAME_SAMPLES, 0];
  /** The air's samples to each of the lab's. */
  const wide = frameSamples / FRAME_SAMPLES;
  const [mast] = lab.engine.air.masts;
  const recording = stranger && (await recordCell());
  const heard = new Float32Array(2 * HEARD_FRAMES * frameSamples);
  const downlink = [];
  // Its own BTS is not wanted: the device takes that place.
  lab.step();
  lab.stop();

  /** `loopDelay` is the device's true one, and `fullScaleDbm` its true sensitivity at a gain of 0 dB. */
  function attach(frontEnd, { loopDelay, fullScaleDbm }) {
    const leak = loopback(loopDelay);
    let [origin, ratio, phase, noise] = [undefined, 1, 0, 1];
    const sent = (first, count) => frontEnd.peek(first, count);
    const fromAir = (first, count) => stretchOf(heard, first, count);
    const fromStranger = (first, count) => stretchOf(recording, first, count);

    mast.start({
      process(received, transmit) {
        const frame = received.samples.subarray(2 * margin, 2 * (margin + frameSamples));
        heard.set(frame, (2 * wide * received.sampleCount) % heard.length);
        transmit.samples.set(resample(sent, origin + ratio * transmit.sampleCount, ratio / wide, frameSamples));
        if (surroundings.records && frontEnd.transmitterOn) downlink.push(transmit.samples.slice());
      },
    });

    frontEnd.waitsForHost = true;
    frontEnd.antenna = (samples, { now, sampleRate, receiveHz, transmitHz, receiveGainDb, attenuationDb }) => {
      ratio = Math.round((4 * sampleRate) / SAMPLE_RATE) / 4;
      frontEnd.lookAhead = 3.1 * ratio * FRAME_SAMPLES;
      const airTime = (count) => (count - loopDelay - origin) / ratio;
      if (origin === undefined || Math.abs(airTime(now) - lab.engine.air.now) > 2 * FRAME_SAMPLES)
        origin = now - ratio * lab.engine.air.now;
      const carrier = CARRIERS.find(({ downlinkHz }) => Math.abs(downlinkHz - transmitHz) < 5e3);
      if (carrier) mast.goOnAir(carrier, attenuationDb, others);
      else mast.goOffAir();

      const count = samples.length / 2;
      while (lab.engine.air.now <= airTime(now + count - 1) + 2) lab.step();

      const sum = new Float32Array(samples.length);
      for (let i = 0; i < sum.length; i++) {
        noise = (Math.imul(noise, 1664525) + 1013904223) | 0;
        sum[i] = DC_OFFSET + (NOISE * noise) / 2 ** 31;
      }
      const isTunedTo = (hz, within = 5e3) => Math.abs(receiveHz - hz) < within;
      if (isTunedTo(carrier?.uplinkHz)) {
        const gain = amplitudeRatio(mast.fullScaleDbm - fullScaleDbm + receiveGainDb);
        addTo(sum, resample(fromAir, wide * airTime(now), wide / ratio, count), gain);
      }
      const leaked = leak(samples);
      if (isTunedTo(transmitHz)) addTo(sum, leaked, 1 / 2);
      if (isTunedTo(stranger, 450e3)) {
        const turn = (2 * Math.PI * (stranger - receiveHz)) / sampleRate;
        addTo(sum, rotate(resample(fromStranger, airTime(now), 1 / ratio, count), phase, turn), 0.1);
        phase += turn * count;
      }
      return sum;
    };
  }

  const surroundings = { phone: lab.phones[0], attach, downlink, records: false };
  return surroundings;
}
