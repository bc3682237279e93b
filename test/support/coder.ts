// Our own coders behind the line protocol of `peers/libosmocore/coder.c`, so that the two can be compared.

import { fromHex, toHex } from "../../gsm/bytes";
import { range } from "../../gsm/numbers";
import { AMR_FRAME_BITS } from "../../gsm/speech/codecs";
import { authenticate } from "../../web/services/authentication";
import { Cipher } from "../../worklets/channel/cipher";
import { BlockReceiver, BlockSender } from "../../worklets/channel/control-block";
import { RadioBlockReceiver, RadioBlockSender } from "../../worklets/packet/radio-block";
import { FullRateCodec } from "../../worklets/phy/full-rate-codec";
import { split } from "../../worklets/phy/phy";
import { loadPhy } from "./phy";

const span = (start, count) => range(count).map((index) => start + index);

/** Where libosmocoding's bits lie in each kind of burst. */
export const NORMAL = [...span(3, 58), ...span(87, 58)];
const PAYLOAD = [...span(3, 57), ...span(88, 57)];
const SYNC = [...span(3, 39), ...span(106, 39)];
export const ACCESS = span(49, 36);

const gather = (burst, positions) => positions.map((position) => burst[position]).join("");

function scatter(burst, positions, values) {
  positions.forEach((position, index) => (burst[position] = values[index]));
}

function trafficOperations(phy) {
  const { kernels } = phy;
  const [frame, bits, soft] = [phy.bytes(33), phy.bytes(8 * 148), phy.softBits(8 * 148)];
  const [f, b, s] = [frame, bits, soft].map(({ byteOffset }) => byteOffset);
  const amr = (halfRate) => [
    (mode, inBand) => kernels.encodeAmr(b, f, false, halfRate, mode, inBand),
    (mode) => kernels.decodeAmr(f, s, halfRate, mode),
    (mode) =>
      `${toHex(frame.subarray(0, Math.ceil(AMR_FRAME_BITS[mode] / 8)))} ${kernels.decodeAmrInBand(s, halfRate)}`,
  ];
  const octets = (count) => () => toHex(frame.subarray(0, count));
  const kinds = {
    fr: [() => kernels.encodeFullRate(b, f, false), () => kernels.decodeFullRate(f, s), octets(33)],
    efr: [() => kernels.encodeEnhanced(b, f, false), () => kernels.decodeEnhanced(f, s), octets(31)],
    hr: [() => kernels.encodeHalfRate(b, f + 1, false), () => kernels.decodeHalfRate(f + 1, s), octets(15)],
    facchf: [() => kernels.encodeFacch(b, f, false), () => kernels.decodeFacch(f, s, false), octets(23)],
    facchh: [() => kernels.encodeFacch(b, f, true), () => kernels.decodeFacch(f, s, true), octets(23)],
    afs: amr(false),
    ahs: amr(true),
  };
  return Object.fromEntries(
    Object.entries(kinds).flatMap(([kind, [encode, decode, show]]) => [
      [
        `${kind}-encode`,
        (hex, ...numbers) => {
          bits.fill(0);
          frame.set(fromHex(hex));
          encode(...numbers.map(Number));
          return split(bits, 8)
            .map((burst) => gather(burst, NORMAL))
            .join("");
        },
      ],
      [
        `${kind}-decode`,
        (hex, mode) => {
          frame.fill(0);
          split(soft, 8).forEach((burst, index) => scatter(burst, NORMAL, fromHex(hex).subarray(116 * index)));
          return decode(Number(mode)) < 0 ? "bad" : show(Number(mode));
        },
      ],
    ]),
  );
}

function packetOperations(phy) {
  const [sender, receiver] = [new RadioBlockSender(phy), new RadioBlockReceiver(phy)];
  const [burst, soft] = [phy.bytes(88), phy.softBits(88)];
  const encode = (block) => {
    sender.load(fromHex(block), 0);
    return range(4)
      .map((index) => gather(sender.take(index), NORMAL))
      .join("");
  };
  const decode = (values) => {
    for (const index of range(4)) scatter(receiver.slot(index), NORMAL, fromHex(values).subarray(116 * index));
    const block = receiver.decode();
    return block ? toHex(block) : "bad";
  };
  return {
    ...Object.fromEntries(
      [1, 2, 3, 4].flatMap((scheme) => [
        [`cs${scheme}-encode`, encode],
        [`cs${scheme}-decode`, decode],
      ]),
    ),
    "rach11-encode": (reference, bsic) => {
      phy.kernels.encodeLongAccessBurst(burst.byteOffset, Number(reference), Number(bsic));
      return gather(burst, ACCESS);
    },
    "rach11-decode": (values, bsic) => {
      scatter(soft, ACCESS, fromHex(values));
      const reference = phy.kernels.decodeLongAccessBurst(soft.byteOffset, Number(bsic));
      return reference < 0 ? "bad" : String(reference);
    },
  };
}

/**
 * libosmocoding 1.7 wants all three copies of one enhanced full-rate bit to be 1, where the standard
 * takes the majority. Later releases mend that. Until then, this bit is left out of decoded frames.
 */
export function comparable(question, answer) {
  if (!question.startsWith("efr-decode") || answer === "bad") return answer;
  const frame = fromHex(answer);
  frame[(4 + 172) >> 3] &= ~(0x80 >> ((4 + 172) & 7));
  return toHex(frame);
}

export async function createCoder() {
  const phy = await loadPhy();
  const { kernels } = phy;
  const [sender, receiver] = [new BlockSender(phy), new BlockReceiver(phy)];
  const ciphers = [new Cipher(phy, false), new Cipher(phy, true)];
  const [burst, soft] = [phy.bytes(148), phy.softBits(148)];

  const speech = new FullRateCodec(phy);
  const frame = phy.bytes(33);

  const operations = {
    ...trafficOperations(phy),
    ...packetOperations(phy),
    "xcch-encode": (block) => {
      sender.load(fromHex(block), 0);
      return range(4)
        .map((index) => gather(sender.take(index), NORMAL))
        .join("");
    },
    "xcch-decode": (values) => {
      for (const index of range(4)) scatter(receiver.slot(index, 0), NORMAL, fromHex(values).subarray(116 * index));
      return receiver.decode() ? `${toHex(receiver.block)} ${receiver.errors}` : "bad";
    },
    "sch-encode": (information) => {
      kernels.encodeSyncBurst(burst.byteOffset, Buffer.from(information, "hex").readUInt32LE());
      return gather(burst, SYNC);
    },
    "sch-decode": (values) => {
      scatter(soft, SYNC, fromHex(values));
      const information = kernels.decodeSyncBurst(soft.byteOffset);
      return information < 0 ? "bad" : toHex(new Uint8Array(Uint32Array.of(information).buffer));
    },
    "rach-encode": (reference, bsic) => {
      kernels.encodeAccessBurst(burst.byteOffset, Number(reference), Number(bsic));
      return gather(burst, ACCESS);
    },
    "rach-decode": (values, bsic) => {
      scatter(soft, ACCESS, fromHex(values));
      const reference = kernels.decodeAccessBurst(soft.byteOffset, Number(bsic));
      return reference < 0 ? "bad" : String(reference);
    },
    a5: (algorithm, key, fn) =>
      ciphers
        .map((cipher) => {
          cipher.set({ algorithm: `A5/${algorithm}`, key: fromHex(key) });
          cipher.encipher(burst.fill(0), Number(fn));
          return gather(burst, PAYLOAD);
        })
        .join(""),
    auth: (name, ki, rand, opc) => {
      const { sres, kc } = authenticate(
        { algorithm: name.toLowerCase(), ki: fromHex(ki), opc: opc && fromHex(opc) },
        fromHex(rand),
      );
      return `${toHex(sres)} ${toHex(kc)}`;
    },
    "speech-encode": (hex) => {
      speech.reset();
      const frames = hex.match(/.{640}/g).map((samples) => {
        speech.pcm.set(new Int16Array(fromHex(samples).buffer));
        speech.encode(frame);
        return toHex(frame);
      });
      return frames.join("");
    },
    "speech-decode": (hex) => {
      speech.reset();
      return hex
        .match(/.{66}/g)
        .map((octets) => toHex(new Uint8Array(speech.decode(fromHex(octets)).slice().buffer)))
        .join("");
    },
  };
  return (question) => {
    const [operation, ...words] = question.split(" ");
    return operations[operation](...words);
  };
}
