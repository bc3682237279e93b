// How OML names a managed object (TS 52.021 §9.2, §9.3).

import type { Decoded } from "../codec/codec";
import { struct } from "../codec/struct";
import { named, uint } from "../codec/values";

/** An instance octet that the object's class does not use. */
export const UNUSED = 0xff;

const objectClass = named(8, {
  siteManager: 0x00,
  bts: 0x01,
  radioCarrier: 0x02,
  channel: 0x03,
  basebandTransceiver: 0x04,
  gprsNse: 0xf0,
  gprsCell: 0xf1,
  gprsNsvc: 0xf2,
});
export type ObjectClass = Decoded<typeof objectClass>;

const instance = uint(8, (value) => (value === UNUSED ? "unused" : String(value)));

export const objectId = struct({ class: objectClass, bts: instance, trx: instance, tn: instance }, objectName);
export interface ObjectId {
  readonly class: ObjectClass;
  readonly bts: number;
  readonly trx: number;
  readonly tn: number;
}

export function objectName(object: ObjectId): string {
  switch (object.class) {
    case "siteManager":
      return "Site manager";
    case "bts":
      return "BTS";
    case "radioCarrier":
      return `Radio carrier ${object.trx}`;
    case "basebandTransceiver":
      return `Baseband transceiver ${object.trx}`;
    case "channel":
      return `Channel ${object.trx}/${object.tn}`;
    case "gprsNse":
      return "GPRS NSE";
    case "gprsCell":
      return "GPRS cell";
    case "gprsNsvc":
      return `GPRS NSVC ${object.trx}`;
    default:
      return `Object of class 0x${object.class.toString(16)}`;
  }
}

export const SITE_MANAGER: ObjectId = { class: "siteManager", bts: UNUSED, trx: UNUSED, tn: UNUSED };

export function btsObject(bts: number): ObjectId {
  return { class: "bts", bts, trx: UNUSED, tn: UNUSED };
}

export function trxObject(objectClass: "radioCarrier" | "basebandTransceiver", bts: number, trx: number): ObjectId {
  return { class: objectClass, bts, trx, tn: UNUSED };
}

export function channelObject(bts: number, trx: number, tn: number): ObjectId {
  return { class: "channel", bts, trx, tn };
}
