// Single kernels, each on 64 different inputs in turn so that no branch predictor learns one by heart.

import { range } from "../../gsm/numbers";
import { Random } from "../../gsm/random";
import { Modem } from "../../worklets/phy/modem";
import { FRAME_SAMPLES, SLOT_SAMPLES } from "../../worklets/phy/sampling";

const INPUTS = 64;
const WINDOW_BITS = 8 * 148;
const START = 100;

/** As in `osmocom-coders.c`: random frames, and soft bits of random strength with no wrong sign. */
function coderStages(phy, name, encode, decode) {
  const random = new Random(1);
  const [bursts, decoded] = [phy.bytes(WINDOW_BITS), phy.bytes(64).byteOffset];
  const [frames, softs] = [[], []];
  for (const input of range(INPUTS)) {
    const [frame, soft] = [phy.bytes(64), phy.softBits(WINDOW_BITS)];
    frame.set(random.bytes(64));
    encode(bursts.byteOffset, frame.byteOffset);
    bursts.forEach((bit, index) => (soft[index] = (1 - 2 * bit) * (32 + random.below(96))));
    if (decode(decoded, soft.byteOffset) !== 0) throw new Error(`${name} does not decode what it encoded`);
    [frames[input], softs[input]] = [frame.byteOffset, soft.byteOffset];
  }
  const output = bursts.byteOffset;
  return {
    [`${name} encode`]: (call) => encode(output, frames[call % INPUTS]),
    [`${name} decode`]: (call) => decode(decoded, softs[call % INPUTS]),
  };
}

function coders(phy) {
  const k = phy.kernels;
  const amr = (name, half, mode) => [
    name,
    (bursts, frame) => k.encodeAmr(bursts, frame, false, half, mode, 0),
    (frame, soft) => k.decodeAmrInBand(soft, half) + k.decodeAmr(frame, soft, half, mode),
  ];
  const packet = (scheme) => [
    `CS-${scheme + 1}`,
    (bursts, block) => k.encodePacketBlock(bursts, block, scheme, 7),
    (block, soft) => k.decodePacketBlock(block, soft, k.findCodingScheme(soft)),
  ];
  const table = [
    ["xCCH", (bursts, frame) => k.encodeControlBlock(bursts, frame, 7), k.decodeControlBlock],
    ["TCH/FS", (bursts, frame) => k.encodeFullRate(bursts, frame, false), k.decodeFullRate],
    ["TCH/EFS", (bursts, frame) => k.encodeEnhanced(bursts, frame, false), k.decodeEnhanced],
    ["TCH/HS", (bursts, frame) => k.encodeHalfRate(bursts, frame, false), k.decodeHalfRate],
    amr("TCH/AFS 12.2", false, 7),
    amr("TCH/AFS 4.75", false, 0),
    amr("TCH/AHS 7.95", true, 5),
    ...[1, 2, 3].map(packet),
    [
      "RACH",
      (burst, frame) => k.encodeAccessBurst(burst, (frame >> 4) & 255, 63),
      (_, soft) => Math.min(0, k.decodeAccessBurst(soft, 63)),
    ],
    ["SCH", (burst, frame) => k.encodeSyncBurst(burst, frame), (_, soft) => Math.min(0, k.decodeSyncBurst(soft))],
  ];
  return Object.assign({}, ...table.map((row) => coderStages(phy, ...row)));
}

function ciphers(phy) {
  const key = phy.bytes(16);
  key.set(new Random(1).bytes(16));
  const [keystream, at] = [phy.bytes(228).byteOffset, key.byteOffset];
  return {
    "A5/1": (call) => phy.kernels.a51Keystream(keystream, at, call),
    "A5/3": (call) => phy.kernels.a53Keystream(keystream, at, call),
  };
}

function modem(phy) {
  const k = phy.kernels;
  const random = new Random(1);
  const modem = new Modem(phy);
  const [bits, soft, clean, noise] = [phy.bytes(148), phy.softBits(148), phy.iq(700), phy.bytes(32)];
  k.seedNoise(noise.byteOffset, 1);

  /** At Es/N0 20 dB, through paths of equal strength at these delays in symbols. */
  const slots = (burst, delays) =>
    range(INPUTS).map(() => {
      const air = phy.iq(1000);
      modem.modulate(clean, 8, burst(), 1);
      for (const delay of delays) {
        const at = air.byteOffset + 8 * (START + 4 * delay);
        k.addPath(
          at,
          clean.byteOffset + 64,
          626,
          random.below(100) / 100,
          delays.length ** -0.5,
          random.below(628) / 100,
        );
      }
      k.addNoise(air.byteOffset, 1000, 0.04, noise.byteOffset);
      return air;
    });
  const normal = () => {
    bits.set(range(148).map(() => random.below(2)));
    k.frameNormalBurst(bits.byteOffset, 7);
    return bits;
  };
  const [plain, echoing] = [slots(normal, [0]), slots(normal, [0, 2, 4])];
  const access = slots(() => modem.accessBurst(random.below(256), 63), [30]);

  const [fast, slow, bank] = [phy.iq(1.5 * FRAME_SAMPLES + 64), phy.iq(FRAME_SAMPLES + 64), phy.iq(256 * 32)];
  k.designResampler(bank.byteOffset, 0.6);
  return {
    "Receive a normal burst": (call) => modem.receiveNormal(soft, plain[call % INPUTS], START, 7),
    "The same with 15 µs of echoes": (call) => modem.receiveNormal(soft, echoing[call % INPUTS], START, 7),
    "Receive an access burst": (call) => modem.receiveAccess(access[call % INPUTS], START, 63),
    "Modulate a burst": () => modem.modulate(clean, 0, bits, 1),
    "Resample a timeslot both ways, for a bladeRF": () => {
      k.resample(slow.byteOffset, SLOT_SAMPLES, fast.byteOffset, 32, 1.5, bank.byteOffset);
      k.resample(fast.byteOffset, 1.5 * SLOT_SAMPLES, slow.byteOffset, 32, 1 / 1.5, bank.byteOffset);
    },
  };
}

/** By name, a function that makes its nth call. */
export function stages(phy) {
  return { ...modem(phy), ...coders(phy), ...ciphers(phy) };
}
