// What a model's antennas are in: the virtual air with one phone, a stranger's cell, and the leak from TX to RX.

import { CARRIERS } from "../../gsm/bands";
import { amplitudeRatio } from "../../gsm/levels";
import { FRAME_SAMPLES, SAMPLE_RATE } from "../../worklets/phy/sampling";
import { WIDE_FRAME_SAMPLES, WIDE_MARGIN } from "../../worklets/phy/wideband";
import { createLab, runFor } from "../support/lab";
import { loopback } from "./front-end";

const DC_OFFSET = 0.02;
const NOISE = 0.001;
const HEARD_FRAMES = 8;
const STRANGER_SECONDS = 3;

/** Between the samples that `at` gives, by a cubic. */
function interpolate(at, position, part) {
  const whole = Math.floor(position);
  const t = position - whole;
  const [a, b, c, d] = [at(whole - 1, part), at(whole, part), at(whole + 1, part), at(whole + 2, part)];
  return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}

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
    const sent = (count, part) => frontEnd.peek(count, part);
    const fromAir = (count, part) => heard[(2 * count + part + heard.length) % heard.length];
    const fromStranger = (count, part) => recording[(2 * count + part + recording.length) % recording.length];

    mast.start({
      process(received, transmit) {
        const frame = received.samples.subarray(2 * margin, 2 * (margin + frameSamples));
        heard.set(frame, (2 * wide * received.sampleCount) % heard.length);
        for (let i = 0; i < 2 * frameSamples; i++)
          transmit.samples[i] = interpolate(
            sent,
            origin + ratio * transmit.sampleCount + (ratio / wide) * (i >> 1),
            i & 1,
          );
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

      const leaked = leak(samples);
      const isTunedTo = (hz, within = 5e3) => Math.abs(receiveHz - hz) < within;
      const [hearsAir, hearsItself, hearsStranger] = [
        isTunedTo(carrier?.uplinkHz),
        isTunedTo(transmitHz),
        isTunedTo(stranger, 450e3),
      ];
      const gain = amplitudeRatio(mast.fullScaleDbm - fullScaleDbm + receiveGainDb);
      return samples.map((_, i) => {
        const [time, part] = [airTime(now + (i >> 1)), i & 1];
        while (lab.engine.air.now <= time + 2) lab.step();
        noise = (Math.imul(noise, 1664525) + 1013904223) | 0;
        let value = DC_OFFSET + (NOISE * noise) / 2 ** 31;
        if (hearsAir) value += gain * interpolate(fromAir, wide * time, part);
        if (hearsItself) value += leaked[i] / 2;
        if (hearsStranger) {
          if (part === 0) phase += (2 * Math.PI * (stranger - receiveHz)) / sampleRate;
          const [same, other] = [interpolate(fromStranger, time, part), interpolate(fromStranger, time, 1 - part)];
          value += 0.1 * (same * Math.cos(phase) + (2 * part - 1) * other * Math.sin(phase));
        }
        return value;
      });
    };
  }

  const surroundings = { phone: lab.phones[0], attach, downlink, records: false };
  return surroundings;
}
