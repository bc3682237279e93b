// Which logical channel each frame of a timeslot belongs to (TS 45.002 §7, tables 3 to 5).
// The scheduler, the phones and the page's grid all read these tables.

import type { ChannelKind } from "../channel";
import { range } from "../numbers";
import type { ChannelCombination } from "../oml/attributes";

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
] as const;
export type LogicalChannel = (typeof LOGICAL_CHANNELS)[number];

export interface FrameUse {
  readonly channel: LogicalChannel;
  /** The sub-channel; on a CCCH, the number of the block. */
  readonly sub: number;
  /** Which of its block's bursts this is. */
  readonly burst: number;
}

export interface Multiframe {
  readonly name: string;
  readonly downlink: readonly FrameUse[];
  readonly uplink: readonly FrameUse[];
  /** The dedicated channels that can be activated on it. */
  readonly dedicated?: { readonly kind: ChannelKind; readonly subs: readonly number[] };
}

export const BURSTS_PER_BLOCK = 4;
export const IDLE: FrameUse = { channel: "idle", sub: 0, burst: 0 };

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
  downlink: table([...beacon, ...inBoth(blocks("ccch", [6, 12, 16, 22, 26, 32, 36, 42, 46]))]),
  uplink: table([], RACH),
};

const CCCH_SDCCH4: Multiframe = {
  name: "CCCH + SDCCH/4",
  downlink: table([...beacon, ...inBoth(blocks("ccch", [6, 12, 16])), ...sdcch4]),
  uplink: table(sdcch4, RACH, ANSWER_DELAY),
  dedicated: { kind: "sdcch4", subs: range(4) },
};

const SDCCH8: Multiframe = {
  name: "SDCCH/8",
  downlink: table(sdcch8),
  uplink: table(sdcch8, IDLE, ANSWER_DELAY),
  dedicated: { kind: "sdcch8", subs: range(8) },
};

/** §6.5.4: the CBCH takes the downlink of SDCCH 2, whose uplink and SACCH then stay empty. */
function withCbch({ name, downlink, uplink, dedicated }: Multiframe): Multiframe {
  const isTaken = ({ channel, sub }: FrameUse): boolean => sub === 2 && (channel === "sdcch" || channel === "sacch");
  return {
    name: `${name} + CBCH`,
    downlink: downlink.map((use) =>
      !isTaken(use) ? use : use.channel === "sdcch" ? { ...use, channel: "cbch", sub: 0 } : IDLE,
    ),
    uplink: uplink.map((use) => (isTaken(use) ? IDLE : use)),
    dedicated: dedicated && { ...dedicated, subs: dedicated.subs.filter((sub) => sub !== 2) },
  };
}

/** A timeslot that is kept for traffic. The BTS activates no channel on it. */
function reserved(name: string): Multiframe {
  return { name, downlink: [IDLE], uplink: [IDLE] };
}

export const MULTIFRAMES = {
  ccch: CCCH,
  ccchSdcch4: CCCH_SDCCH4,
  ccchSdcch4Cbch: withCbch(CCCH_SDCCH4),
  sdcch8: SDCCH8,
  sdcch8Cbch: withCbch(SDCCH8),
  tchF: reserved("TCH/F"),
  tchH: reserved("TCH/H"),
} as const satisfies Partial<Record<ChannelCombination, Multiframe>>;

/** The channel combinations that have a table. */
export type Combination = keyof typeof MULTIFRAMES;

export function hasMultiframe(combination: ChannelCombination): combination is Combination {
  return combination in MULTIFRAMES;
}

export function carriesBcch(combination: Combination): boolean {
  return MULTIFRAMES[combination].downlink.some(({ channel }) => channel === "bcch");
}

export function frameUse(frames: readonly FrameUse[], fn: number): FrameUse {
  return frames[fn % frames.length];
}
