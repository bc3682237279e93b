// Radio link layer management: LAPDm's primitives as messages (TS 48.058 §8.3).

import { fromHex } from "../bytes";
import { optional } from "../codec/struct";
import { Ie } from "./elements";
import { messagesOf } from "./header";

const control = messagesOf("radioLink");
const transparent = messagesOf("radioLink", true);

const address = { channel: Ie.channel, link: Ie.link };
const sdcch = { kind: "sdcch4", tn: 0, sub: 0 } as const;
const sapi0 = { channel: "main", notApplicable: false, priority: 0, sapi: 0 } as const;

export const radioLinkMessages = {
  dataRequest: transparent("8.3.1", 0x01, "bsc", { ...address, message: Ie.l3Information }, [
    ["03 01 0120 0200 0b0003060d00", { channel: sdcch, link: sapi0, message: fromHex("060d00") }],
  ]),
  dataIndication: transparent("8.3.2", 0x02, "bts", { ...address, message: Ie.l3Information }),
  errorIndication: control("8.3.3", 0x03, "bts", { ...address, cause: Ie.linkErrorCause }),
  establishRequest: control("8.3.4", 0x04, "bsc", address),
  establishConfirm: control("8.3.5", 0x05, "bts", address),
  establishIndication: control("8.3.6", 0x06, "bts", { ...address, message: optional(Ie.l3Information) }),
  releaseRequest: control("8.3.7", 0x07, "bsc", { ...address, mode: Ie.releaseMode }, [
    ["02 07 0120 0203 1401", { channel: sdcch, link: { ...sapi0, sapi: 3 }, mode: "localEnd" }],
  ]),
  releaseConfirm: control("8.3.8", 0x08, "bts", address),
  releaseIndication: control("8.3.9", 0x09, "bts", address),
  unitDataRequest: transparent("8.3.10", 0x0a, "bsc", { ...address, message: Ie.l3Information }),
  unitDataIndication: transparent("8.3.11", 0x0b, "bts", { ...address, message: Ie.l3Information }),
};
