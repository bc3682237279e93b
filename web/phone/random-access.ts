// One attempt to get a channel: a series of access bursts, and which answers are ours (TS 44.018 §3.3.1.1.2).

import type { Layer3Of } from "../../gsm/layer3/layer3";
import type { RequestReference } from "../../gsm/layer3/radio-elements";
import { FRAME_MS, fromCounters, reducedTime } from "../../gsm/tdma/time";
import type { PhoneContext } from "./context";

/** Table 3.3.1.1.2.1: S, the least number of RACH slots between two bursts, by the cell's spread. */
const SPACINGS = [
  { spreads: [3, 8, 14, 50], separate: 55, combined: 41 },
  { spreads: [4, 9, 16], separate: 76, combined: 52 },
  { spreads: [5, 10, 20], separate: 109, combined: 58 },
  { spreads: [6, 11, 25], separate: 163, combined: 86 },
  { spreads: [7, 12, 32], separate: 217, combined: 115 },
];
const COMBINED_FRAMES_PER_SLOT = 51 / 27;
const LONGEST_WAIT_MS = 5000;
const REMEMBERED_BURSTS = 3;

/** Table 9.1.8.1: the leading bits of the request; the rest is random. */
export interface AccessCause {
  readonly prefix: number;
  readonly bits: number;
}

/** These mean the same whether or not the cell has the newer causes. */
export const ACCESS_CAUSES = {
  locationUpdate: { prefix: 0b0000, bits: 4 },
  paging: { prefix: 0b100, bits: 3 },
  originating: { prefix: 0b111, bits: 3 },
} as const satisfies Record<string, AccessCause>;

export class RandomAccess {
  private sent: RequestReference[] = [];
  private burstsLeft: number;
  private readonly spacing: number;
  private readonly combined: boolean;

  constructor(
    private readonly phone: PhoneContext,
    private readonly cell: Layer3Of<"systemInformation3">,
    private readonly cause: AccessCause,
  ) {
    const { maxRetransmissions, spreadSlots } = cell.rachControl;
    const row = SPACINGS.find(({ spreads }) => spreads.includes(spreadSlots)) ?? SPACINGS[0];
    this.combined = cell.controlChannel.ccchConfiguration === "combined";
    this.spacing = this.combined ? row.combined : row.separate;
    this.burstsLeft = maxRetransmissions + 1;
    this.sendAfter(phone.random.below(Math.max(spreadSlots, 8)));
  }

  /** T3126: how long to wait for an answer after the last burst. */
  get finalWaitMs(): number {
    const slots = this.cell.rachControl.spreadSlots + 2 * this.spacing;
    return Math.min(LONGEST_WAIT_MS, slots * (this.combined ? COMBINED_FRAMES_PER_SLOT : 1) * FRAME_MS);
  }

  /** A burst went out. Returns whether another will follow. */
  onSent(ra: number, fn: number): boolean {
    this.sent = [...this.sent, { ra, time: reducedTime(fn) }].slice(-REMEMBERED_BURSTS);
    if (--this.burstsLeft === 0) return false;
    this.sendAfter(this.spacing + this.phone.random.below(this.cell.rachControl.spreadSlots));
    return true;
  }

  isOurs({ ra, time }: RequestReference): boolean {
    return this.sent.some((own) => own.ra === ra && fromCounters(own.time) === fromCounters(time));
  }

  private sendAfter(skipSlots: number): void {
    const randomBits = 8 - this.cause.bits;
    const ra = (this.cause.prefix << randomBits) | this.phone.random.below(1 << randomBits);
    this.phone.command({ type: "access", ra, skipSlots, powerLevel: this.cell.cellSelection.maxPowerLevel });
  }
}
