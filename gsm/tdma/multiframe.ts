// Which logical channel each frame of a timeslot belongs to (TS 45.002 §7, tables 1 to 6).
// The scheduler, the phones and the page's grid all read these tables.

import type { Channel, ChannelKind } from "../channel";
import { modulo, range } from "../numbers";
import type { ChannelCombination } from "../oml/attributes";
import { TIMESLOTS } from "./time";

export const LOGICAL_CHANNELS = [
  "idle",
  "fcch",
  "sch",
  "bcch",
  "ccch",
  "rach",
  "sdcch",
  "sacch",
  "cbch",
  "tch",
  "pdtch",
  "ptcch",
] as const;
export type LogicalChannel = (typeof LOGICAL_CHANNELS)[number];

export interface FrameUse {
  readonly channel: LogicalChannel;
  /** The sub-channel; on a CCCH or PDTCH, the number of the block. */
  readonly sub: number;
  /** Which of its block's bursts this is; on a TCH, of the bursts until the next speech frame starts. */
  readonly burst: number;
}

export interface Multiframe {
  readonly name: string;
  /** In frames. The tables hold several multiframes, since a SACCH or PTCCH takes that long to come round. */
  readonly length: 26 | 51 | 52;
  readonly downlink: readonly FrameUse[];
  readonly uplink: readonly FrameUse[];
  /** The dedicated channels that can be activated on it. */
  readonly dedicated?: { readonly kind: ChannelKind; readonly subs: readonly number[] };
}

export const BURSTS_PER_BLOCK = 4;
const IDLE: FrameUse = { channel: "idle", sub: 0, burst: 0 };

/** Two 51-multiframes, since each SACCH comes up in every second one. */
const PERIOD = 102;
/** A phone answers this many frames after the network has spoken. */
const ANSWER_DELAY = 15;

type Placement = readonly [frame: number, use: FrameUse];

function singles(channel: LogicalChannel, frames: readonly number[]): Placement[] {
  return frames.map((frame) => [frame, { channel, sub: 0, burst: 0 }]);
}

/** One block per sub-channel, from each of these frames. */
function blocks(channel: LogicalChannel, starts: readonly number[]): Placement[] {
  return starts.flatMap((start, sub) =>
    range(BURSTS_PER_BLOCK).map((burst): Placement => [start + burst, { channel, sub, burst }]),
  );
}

function inBoth(...placements: Placement[][]): Placement[] {
  return placements.flat().flatMap(([frame, use]): Placement[] => [
    [frame, use],
    [frame + 51, use],
  ]);
}

function table(placements: readonly Placement[], otherwise: FrameUse = IDLE, delay = 0): FrameUse[] {
  const frames = range(PERIOD).map(() => otherwise);
  for (const [frame, use] of placements) frames[(frame + delay) % PERIOD] = use;
  return frames;
}

const RACH: FrameUse = { channel: "rach", sub: 0, burst: 0 };
const beacon = inBoth(singles("fcch", [0, 10, 20, 30, 40]), singles("sch", [1, 11, 21, 31, 41]), blocks("bcch", [2]));
const sdcch4 = [...inBoth(blocks("sdcch", [22, 26, 32, 36])), ...blocks("sacch", [42, 46, 93, 97])];
const sdcch8 = [
  ...inBoth(blocks("sdcch", [0, 4, 8, 12, 16, 20, 24, 28])),
  ...blocks("sacch", [32, 36, 40, 44, 83, 87, 91, 95]),
];

const CCCH: Multiframe = {
  name: "CCCH",
  length: 51,
  downlink: table([...beacon, ...inBoth(blocks("ccch", [6, 12, 16, 22, 26, 32, 36, 42, 46]))]),
  uplink: table([], RACH),
};

const CCCH_SDCCH4: Multiframe = {
  name: "CCCH + SDCCH/4",
  length: 51,
  downlink: table([...beacon, ...inBoth(blocks("ccch", [6, 12, 16])), ...sdcch4]),
  uplink: table(sdcch4, RACH, ANSWER_DELAY),
  dedicated: { kind: "sdcch4", subs: range(4) },
};

const SDCCH8: Multiframe = {
  name: "SDCCH/8",
  length: 51,
  downlink: table(sdcch8),
  uplink: table(sdcch8, IDLE, ANSWER_DELAY),
  dedicated: { kind: "sdcch8", subs: range(8) },
};

const CBCH_SUB = 2;

/** The SDCCH whose place a CBCH on this timeslot takes. */
export function cbchChannel(tn: number): Channel {
  return { kind: tn === 0 ? "sdcch4" : "sdcch8", tn, sub: CBCH_SUB };
}

/** §6.5.4: the CBCH takes the downlink of SDCCH 2, whose uplink and SACCH then stay empty. */
function withCbch({ name, length, downlink, uplink, dedicated }: Multiframe): Multiframe {
  const isTaken = ({ channel, sub }: FrameUse): boolean =>
    sub === CBCH_SUB && (channel === "sdcch" || channel === "sacch");
  return {
    name: `${name} + CBCH`,
    length,
    downlink: downlink.map((use) =>
      !isTaken(use) ? use : use.channel === "sdcch" ? { ...use, channel: "cbch", sub: 0 } : IDLE,
    ),
    uplink: uplink.map((use) => (isTaken(use) ? IDLE : use)),
    dedicated: dedicated && { ...dedicated, subs: dedicated.subs.filter((sub) => sub !== CBCH_SUB) },
  };
}

/** Four 26-multiframes, over which a SACCH block is spread. */
const TRAFFIC_PERIOD = 104;
/** Each 26-multiframe carries six speech frames per channel, and has a SACCH or idle frame after every twelve. */
const SPEECH_FRAMES = 6;

/** Counts a traffic channel's 20 ms frames, for any frame of their first bursts. */
export function speechFrameNumber(frame: number): number {
  return (SPEECH_FRAMES / 2) * Math.floor(frame / 13) + ((frame % 13) >> 2);
}

/**
 * Every second speech frame may start a FACCH/H, and says which AMR mode it is in where the others
 * ask for one. The two directions take turns (TS 45.002 §7 table 1, TS 45.009 §3.2.1.3).
 */
export function leadsPair(speechFrame: number, uplink: boolean): boolean {
  return (speechFrame % 2 === 0) === uplink;
}

/** Table 1. The timeslots' SACCH blocks start at different times, to spread the load on A-bis. */
function traffic(kind: "tchF" | "tchH", tn: number): Multiframe {
  const subs = kind === "tchF" ? 1 : 2;
  const frames = range(TRAFFIC_PERIOD).map((fn): FrameUse => {
    const index = fn % 13;
    if (index < 12) return { channel: "tch", sub: index % subs, burst: Math.floor((index % 4) / subs) };
    const turn = modulo(Math.floor(fn / 13) - (subs === 1 ? tn : tn & ~1), 2 * BURSTS_PER_BLOCK);
    return turn % 2 < subs ? { channel: "sacch", sub: turn % 2, burst: turn >> 1 } : IDLE;
  });
  return {
    name: kind === "tchF" ? "TCH/F" : "TCH/H",
    length: 26,
    downlink: frames,
    uplink: frames,
    dedicated: { kind, subs: range(subs) },
  };
}

/** Table 6: twelve radio blocks in 52 frames. A PTCCH block takes two such multiframes; on the uplink, its bursts are single. */
const packetFrames = range(2 * 52).map((fn): FrameUse => {
  const index = fn % 13;
  if (index < 12) return { channel: "pdtch", sub: 3 * Math.floor((fn % 52) / 13) + (index >> 2), burst: index % 4 };
  return fn % 26 === 12 ? { channel: "ptcch", sub: 0, burst: Math.floor(fn / 26) } : IDLE;
});

export const PDCH: Multiframe = { name: "PDCH", length: 52, downlink: packetFrames, uplink: packetFrames };

const onEveryTimeslot = (multiframe: Multiframe): Multiframe[] => range(TIMESLOTS).map(() => multiframe);

/** By channel combination, then by timeslot. */
export const MULTIFRAMES = {
  ccch: onEveryTimeslot(CCCH),
  ccchSdcch4: onEveryTimeslot(CCCH_SDCCH4),
  ccchSdcch4Cbch: onEveryTimeslot(withCbch(CCCH_SDCCH4)),
  sdcch8: onEveryTimeslot(SDCCH8),
  sdcch8Cbch: onEveryTimeslot(withCbch(SDCCH8)),
  tchF: range(TIMESLOTS).map((tn) => traffic("tchF", tn)),
  tchH: range(TIMESLOTS).map((tn) => traffic("tchH", tn)),
  pdch: onEveryTimeslot(PDCH),
} as const satisfies Partial<Record<ChannelCombination, readonly Multiframe[]>>;

/** The channel combinations that have a table. */
export type Combination = keyof typeof MULTIFRAMES;

export function hasMultiframe(combination: ChannelCombination): combination is Combination {
  return combination in MULTIFRAMES;
}

export function carries(combination: Combination, logical: LogicalChannel): boolean {
  return MULTIFRAMES[combination][0].downlink.some(({ channel }) => channel === logical);
}

/** The dedicated channels that a timeslot offers. */
export function channelsOf(combination: Combination, tn: number): Channel[] {
  const { dedicated } = MULTIFRAMES[combination][tn];
  return dedicated?.subs.map((sub) => ({ kind: dedicated.kind, tn, sub })) ?? [];
}

/** A table that has this dedicated channel, which is all that a phone knows of its timeslot. */
export function multiframeOf({ kind, tn }: Channel): Multiframe {
  return MULTIFRAMES[kind === "tchF" || kind === "tchH" || kind === "sdcch8" || kind === "pdch" ? kind : "ccchSdcch4"][
    tn
  ];
}

export function isDedicated({ channel }: FrameUse): boolean {
  return channel === "sdcch" || channel === "sacch" || channel === "tch";
}

/** With DTX, this speech frame is always sent, and is measured as SUB (TS 45.008 §8.3). */
export function isAlwaysSent({ kind, sub }: Channel, speechFrame: number): boolean {
  const perPeriod = (SPEECH_FRAMES * TRAFFIC_PERIOD) / 26;
  return kind === "tchF" ? speechFrame % perPeriod === perPeriod / 2 : speechFrame % (perPeriod / 2) === 3 * sub;
}

export function frameUse(frames: readonly FrameUse[], fn: number): FrameUse {
  return frames[fn % frames.length];
}
