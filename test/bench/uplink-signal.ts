// What a mast hears of phones that fill every timeslot with ciphered full-rate speech.

import { powerRatio } from "../../gsm/levels";
import { range } from "../../gsm/numbers";
import { Random } from "../../gsm/random";
import { frameUse, MULTIFRAMES } from "../../gsm/tdma/multiframe";
import { UPLINK_LAG_SLOTS } from "../../gsm/tdma/time";
import { ChannelEnd } from "../../worklets/channel/channel-end";
import { Modem } from "../../worklets/phy/modem";
import { FRAME_SAMPLES, SLOT_SAMPLES } from "../../worklets/phy/sampling";
import { CarrierPlace, FILTER_REACH, WIDE_FRAME_SAMPLES } from "../../worklets/phy/wideband";

/** Four SACCH periods. */
export const FRAMES = 416;
/** Of each carrier, from the stream's centre. */
export const CHANNELS = [0, -2, 2, 4];
export const CALL = {
  tsc: 7,
  mode: { speech: { codec: "fr" }, dtx: false },
  cipher: { algorithm: "A5/1", key: new Random(1).bytes(8) },
  radioLinkTimeout: Infinity,
};

const AMPLITUDE = 0.1;
const ES_N0_DB = 20;
const EMPTY_SACCH_FRAME = Uint8Array.from(range(21), (index) => [0x01, 0x03, 0x01][index] ?? 0x2b);

/** A frame's last octet repeats its second, so a listener can tell that it came through. */
export function isIntact(packet) {
  return packet[packet.length - 1] === packet[packet.length - 32];
}

class Talker extends ChannelEnd {
  constructor(phy, tn, random) {
    super(phy, "phone", 0);
    this.random = random;
    this.open({ kind: "tchF", tn, sub: 0 }, CALL);
  }

  nextSpeech() {
    const bytes = this.random.bytes(33);
    bytes[0] = 0xd0 | (bytes[0] & 15);
    bytes[32] = bytes[1];
    return { bytes, length: 33 };
  }

  sacchFilling() {
    return EMPTY_SACCH_FRAME;
  }

  onLink() {}
}

function carrierSignal(phy, seed) {
  const random = new Random(seed);
  const modem = new Modem(phy);
  const [clean, heard, noise] = [phy.iq(SLOT_SAMPLES + 17), phy.iq(SLOT_SAMPLES + 3), phy.bytes(32)];
  const signal = new Float32Array(2 * FRAMES * FRAME_SAMPLES);
  phy.kernels.seedNoise(noise.byteOffset, seed);
  for (const tn of range(8)) {
    const talker = new Talker(phy, tn, random);
    for (const frame of range(FRAMES)) {
      const use = frameUse(MULTIFRAMES.tchF[tn].uplink, frame);
      const bits = use.channel === "idle" ? undefined : talker.transmit(use, frame);
      heard.fill(0);
      if (bits) {
        modem.modulate(clean, 8, bits, 1);
        const [delay, phase] = [random.below(100) / 100, random.below(628) / 100];
        phy.kernels.addPath(heard.byteOffset, clean.byteOffset + 64, SLOT_SAMPLES - 1, delay, AMPLITUDE, phase);
      }
      const noisePower = (4 * AMPLITUDE ** 2) / powerRatio(ES_N0_DB);
      phy.kernels.addNoise(heard.byteOffset, SLOT_SAMPLES + 3, noisePower, noise.byteOffset);
      const slot = (8 * frame + tn + UPLINK_LAG_SLOTS) % (8 * FRAMES);
      signal.set(heard.subarray(0, 2 * SLOT_SAMPLES), 2 * SLOT_SAMPLES * slot);
    }
  }
  return signal;
}

/** `FRAMES` frames of IQ: at four samples a symbol for one carrier, and wide for more. */
export function uplinkSignal(phy, carriers) {
  if (carriers === 1) return carrierSignal(phy, 1);
  const signals = range(carriers).map((trx) => carrierSignal(phy, 1 + trx));
  const stream = new Float32Array(2 * FRAMES * WIDE_FRAME_SAMPLES);
  const [narrow, wide] = [phy.iq(FRAME_SAMPLES + 2 * FILTER_REACH), phy.iq(WIDE_FRAME_SAMPLES)];
  const place = new CarrierPlace(phy);
  for (const frame of range(FRAMES)) {
    wide.fill(0);
    signals.forEach((signal, trx) => {
      narrow.set(signal.subarray(2 * frame * FRAME_SAMPLES, 2 * (frame + 1) * FRAME_SAMPLES), 2 * FILTER_REACH);
      Object.assign(place, { channel: CHANNELS[trx], time: frame * FRAME_SAMPLES });
      place.add(wide, 0, narrow, FILTER_REACH);
    });
    stream.set(wide, frame * wide.length);
  }
  return stream;
}
