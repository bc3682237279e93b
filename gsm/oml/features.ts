// What a BTS tells osmo-bsc it can do: a bit each in the Manufacturer Id attribute, the first bit highest.

import { bitAt, setBit } from "../bytes";
import { type Codec, words } from "../codec/codec";
import { converted, octets } from "../codec/values";
import { range } from "../numbers";

const FEATURES = [
  "hscsd",
  "gprs",
  "egprs",
  "ecsd",
  "hopping",
  "multiTsc",
  "omlAlerts",
  "agchPchSharing",
  "cbch",
  "fullRateSpeech",
  "halfRateSpeech",
  "enhancedFullRateSpeech",
  "amrFullRate",
  "amrHalfRate",
  "etws",
  "pagingCoordination",
  "ipv6Nsvc",
  "repeatedAcch",
  "cellChangeNotification",
  "vamos",
  "pcuOverAbis",
  "bcchPowerReduction",
  "dynamicSdcch8",
  "acchOverpower",
] as const;

/** A bit that has no name here stays a number. */
export type Feature = (typeof FEATURES)[number] | number;

export const featureSet: Codec<Feature[]> = converted<Uint8Array, Feature[]>(octets(), {
  decode: (bytes) => range(8 * bytes.length).flatMap((bit) => (bitAt(bytes, bit) ? [FEATURES.at(bit) ?? bit] : [])),
  encode: (features) => {
    const bits = features.map((feature) => (typeof feature === "number" ? feature : FEATURES.indexOf(feature)));
    const bytes = new Uint8Array(Math.ceil(Math.max(FEATURES.length, ...bits.map((bit) => bit + 1)) / 8));
    for (const bit of bits) setBit(bytes, bit, 1);
    return bytes;
  },
  show: (features) => features.map((feature) => words(String(feature))).join(", ") || "none",
});
