// Information elements of radio resource management (TS 44.018 §10.5.2). RSL borrows several.

import { channelName, channelNumber } from "../channel";
import type { Codec, Decoded } from "../codec/codec";
import { spare, struct } from "../codec/struct";
import { converted, definedIn, flag, fromTable, hex, named, oneOf, quantity, repeated, uint } from "../codec/values";
import { describeRxLevel } from "../levels";
import { fromCounters } from "../tdma/time";

const clause = (number: string): string => `TS 44.018 §10.5.2.${number}`;

type Frequency = { readonly arfcn: number } | { readonly maio: number; readonly hsn: number };

const HOPPING = 1 << 12;
const frequency: Codec<Frequency> = converted<number, Frequency>(uint(13), {
  decode: (bits) => (bits & HOPPING ? { maio: (bits >> 6) & 63, hsn: bits & 63 } : { arfcn: bits & 1023 }),
  encode: (value) => ("arfcn" in value ? value.arfcn : HOPPING | (value.maio << 6) | value.hsn),
  show: (value) => ("arfcn" in value ? `ARFCN ${value.arfcn}` : `hopping, MAIO ${value.maio}, HSN ${value.hsn}`),
});

export const channelDescription = definedIn(
  clause("5"),
  struct({ channel: channelNumber, tsc: uint(3), frequency }, ({ channel }) => channelName(channel)),
);
export type ChannelDescription = Decoded<typeof channelDescription>;

export const cellDescription = definedIn(
  clause("2"),
  converted(uint(16), {
    decode: (bits) => ({ arfcn: ((bits >> 14) << 8) | (bits & 0xff), bsic: (bits >> 8) & 63 }),
    encode: ({ arfcn, bsic }) => ((arfcn >> 8) << 14) | (bsic << 8) | (arfcn & 0xff),
    show: ({ arfcn, bsic }) => `ARFCN ${arfcn}, BSIC ${bsic}`,
  }),
);

export const channelMode = definedIn(
  clause("6"),
  named(8, { signalling: 0x00, version1: 0x01, version2: 0x21, version3: 0x41 }),
);

export const frameTime = definedIn(
  clause("38"),
  struct({ t1: uint(5), t3: uint(6), t2: uint(5) }, (time) => `frame ${fromCounters(time)} mod 42432`),
);

/** An access burst's content and when it came: all that tells one phone's request from another's. */
export const requestReference = definedIn(
  clause("30"),
  struct({ ra: hex(8), time: frameTime }, ({ ra, time }) => `RA 0x${ra.toString(16)} in frame ${fromCounters(time)}`),
);
export type RequestReference = Decoded<typeof requestReference>;

export const timingAdvance = definedIn(clause("40"), quantity(8, "symbols"));
export const rxLevelCode = uint(6, describeRxLevel);

export const pageMode = definedIn(
  clause("26"),
  named(4, { normal: 0, extended: 1, reorganisation: 2, sameAsBefore: 3 }),
);

export const radioCause = definedIn(
  clause("31"),
  named(8, {
    normal: 0x00,
    abnormal: 0x01,
    channelUnacceptable: 0x02,
    timerExpired: 0x03,
    noActivity: 0x04,
    preempted: 0x05,
    timingAdvanceOutOfRange: 0x08,
    modeUnacceptable: 0x09,
    frequencyNotImplemented: 0x0a,
    invalidMandatoryInformation: 0x60,
    messageTypeUnknown: 0x61,
    protocolError: 0x6f,
  }),
);

export const controlChannelDescription = definedIn(
  clause("11"),
  struct({
    release99Msc: flag,
    attachDetach: flag,
    accessGrantBlocks: uint(3),
    ccchConfiguration: named(3, { one: 0, combined: 1, two: 2, three: 4, four: 6 }),
    spare: spare(5),
    pagingMultiframes: quantity(3, "multiframes", 1, 2),
    periodicUpdate: quantity(8, "minutes", 6),
  }),
);

export const cellOptions = definedIn(
  clause("3"),
  struct({
    extension: uint(1),
    powerControl: flag,
    dtx: named(2, { may: 0, shall: 1, shallNot: 2 }),
    radioLinkTimeout: quantity(4, "SACCH blocks", 4, 4),
  }),
);

export const cellSelection = definedIn(
  clause("4"),
  struct({
    reselectHysteresis: quantity(3, "dB", 2),
    maxPowerLevel: uint(5),
    additionalParameters: flag,
    halfRateCauses: flag,
    minimumLevel: rxLevelCode,
  }),
);

export const rachControl = definedIn(
  clause("29"),
  struct({
    maxRetransmissions: fromTable(2, [1, 2, 4, 7]),
    spreadSlots: fromTable(4, [3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 20, 25, 32, 50]),
    cellBarred: flag,
    noReestablishment: flag,
    barredHighClasses: hex(5),
    noEmergencyCalls: flag,
    barredClasses: hex(10),
  }),
);
export type RachControl = Decoded<typeof rachControl>;

export const cipherSetting = definedIn(
  clause("9"),
  oneOf(4, { "A5/0": 0, "A5/1": 1, "A5/2": 3, "A5/3": 5, "A5/4": 7, "A5/5": 9, "A5/6": 11, "A5/7": 13 }),
);

const neighbour = struct({ level: rxLevelCode, frequencyIndex: uint(5), bsic: uint(6) });

export const measurementResults = definedIn(
  clause("20"),
  struct({
    listVersion: uint(1),
    dtxUsed: flag,
    levelFull: rxLevelCode,
    listVersion3g: uint(1),
    invalid: flag,
    levelSub: rxLevelCode,
    spare: spare(1),
    qualityFull: uint(3),
    qualitySub: uint(3),
    neighbourCount: uint(3, (count) => (count === 7 ? "no neighbour list" : String(count))),
    neighbours: repeated("Neighbour", 6, neighbour),
  }),
);
