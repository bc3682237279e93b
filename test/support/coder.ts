// Our own coders behind the line protocol of `peers/libosmocore/coder.c`, so that the two can be compared.

import { comp128v1 } from "../../gsm/auth/comp128v1";
import { fromHex, toHex } from "../../gsm/bytes";
import { range } from "../../gsm/numbers";
import { Cipher } from "../../worklets/channel/cipher";
import { BlockReceiver, BlockSender } from "../../worklets/channel/control-block";
import { loadPhy } from "./phy";

const span = (start, count) => range(count).map((index) => start + index);

/** Where libosmocoding's bits lie in each kind of burst. */
const NORMAL = [...span(3, 58), ...span(87, 58)];
const PAYLOAD = [...span(3, 57), ...span(88, 57)];
const SYNC = [...span(3, 39), ...span(106, 39)];
const ACCESS = span(49, 36);

const gather = (burst, positions) => positions.map((position) => burst[position]).join("");

function scatter(burst, positions, values) {
  positions.forEach((position, index) => (burst[position] = values[index]));
}

export async function createCoder() {
  const phy = await loadPhy();
  const { kernels } = phy;
  const [sender, receiver] = [new BlockSender(phy), new BlockReceiver(phy)];
  const ciphers = [new Cipher(phy, false), new Cipher(phy, true)];
  const [burst, soft] = [phy.bytes(148), phy.softBits(148)];

  const operations = {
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
    comp128v1: (ki, rand) => {
      const { sres, kc } = comp128v1(fromHex(ki), fromHex(rand));
      return `${toHex(sres)} ${toHex(kc)}`;
    },
  };
  return (question) => {
    const [operation, ...words] = question.split(" ");
    return operations[operation](...words);
  };
}
