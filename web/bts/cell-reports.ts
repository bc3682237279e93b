// What the BTS tells the BSC about the cell as a whole, unasked (TS 48.058 §5.1, §5.3, §5.4, §6.1, §6.3).

import { CCCH, RACH } from "../../gsm/channel";
import type { RslMessage } from "../../gsm/rsl/rsl";
import { framesIn, reducedTime } from "../../gsm/tdma/time";
import type { CommonEvent } from "../../worklets/interface/cell";
import type { BtsContext } from "./context";
import type { Equipment } from "./equipment";

/** What osmo-bsc reads as "the paging load is below the threshold". */
const PLENTY_OF_SPACE = 0xffff;
const LARGEST_COUNT = 0xffff;
const DEFAULT_BOUNDARIES = [-115, -109, -103, -97, -91, -85];
const DEFAULT_THRESHOLD_PERCENT = 10;
const DEFAULT_OVERLOAD_SECONDS = 10;

export interface ReportChannels {
  send(message: RslMessage): void;
  /** Over OML. */
  raiseAlarm(text: string): void;
}

export class CellReports {
  /** Since the last report of the load. */
  private pagesDropped = 0;
  private nextOverloadFrame = 0;

  constructor(
    private readonly bts: BtsContext,
    private readonly equipment: Equipment,
    private readonly bsc: ReportChannels,
  ) {}

  onEvent(event: CommonEvent): void {
    const { bsc } = this;
    switch (event.type) {
      case "accessHeard":
        return bsc.send({
          type: "channelRequired",
          channel: RACH,
          reference: { ra: event.ra, time: reducedTime(event.fn) },
          accessDelay: event.delay,
        });
      case "grantDropped":
        return bsc.send({ type: "deleteIndication", channel: CCCH, block: event.block });
      case "pageDropped":
        this.pagesDropped++;
        return;
      case "broadcastDropped":
        return bsc.send({ type: "errorReport", cause: "resourceNotAvailable" });
      case "fellBehind":
        return this.reportOverload();
      case "ccchLoad":
        return this.reportLoad(event);
      case "cbchLoad": {
        const load = { overflow: event.surplus > 0, slots: Math.abs(event.surplus) };
        return bsc.send({
          type: "cbchLoadIndication",
          channel: event.cbch,
          load,
          cbch: event.extended ? "extended" : undefined,
        });
      }
      case "interference":
        return bsc.send({
          type: "rfResourceIndication",
          idleChannels: event.levels.map(({ channel, level }) => ({ channel, band: this.band(level) })),
        });
    }
  }

  private reportLoad({ pagesWaiting, pagingCapacity, rach }: CommonEvent & { type: "ccchLoad" }): void {
    const threshold = (this.equipment.attributes.loadThreshold ?? DEFAULT_THRESHOLD_PERCENT) / 100;
    const pagingSpace = pagesWaiting >= threshold * pagingCapacity ? pagingCapacity - pagesWaiting : PLENTY_OF_SPACE;
    // osmo-bsc reads only the first element, so the two loads go separately.
    this.bsc.send({ type: "ccchLoadIndication", channel: CCCH, pagingSpace });
    if (rach.slots > 0 && rach.slots <= LARGEST_COUNT && rach.busy >= threshold * rach.slots)
      this.bsc.send({ type: "ccchLoadIndication", channel: RACH, rachLoad: rach });
    if (this.pagesDropped > 0)
      this.bsc.raiseAlarm(`the paging queue is full: ${this.pagesDropped} pagings were dropped`);
    this.pagesDropped = 0;
  }

  private reportOverload(): void {
    if (this.bts.clock.frame < this.nextOverloadFrame) return;
    this.nextOverloadFrame =
      this.bts.clock.frame + framesIn(1000 * (this.equipment.attributes.overloadPeriod ?? DEFAULT_OVERLOAD_SECONDS));
    this.bts.trace
      .reporter(this.bts.name)
      .note("info", "It fell behind real time, and goes on. The BSC is told OVERLOAD.");
    this.bsc.send({ type: "overload", cause: "processorOverload" });
  }

  /** 1 to 5, between the six boundaries. */
  private band(level: number): number {
    const boundaries = (this.equipment.attributes.interferenceBoundaries ?? DEFAULT_BOUNDARIES).toSorted(
      (a, b) => a - b,
    );
    return 1 + boundaries.slice(1, -1).filter((boundary) => level > boundary).length;
  }
}
