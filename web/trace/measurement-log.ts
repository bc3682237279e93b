// One link's level, quality and timing advance over time, from the MEASUREMENT RESULTs on A-bis.

import { type Channel, channelCode } from "../../gsm/channel";
import { DecodeError } from "../../gsm/codec/codec";
import { Layer3 } from "../../gsm/layer3/layer3";
import { Rsl } from "../../gsm/rsl/rsl";
import { layerOf } from "./inspect";
import type { Trace, TraceEvent } from "./trace";

export interface Measurement {
  readonly frame: number;
  /** dBm, and RXQUAL. */
  readonly uplinkLevel: number;
  readonly uplinkQuality: number;
  readonly downlinkLevel?: number;
  readonly downlinkQuality?: number;
  readonly timingAdvance?: number;
}

export interface Link {
  readonly cell: number;
  readonly trx?: number;
  readonly channel: Channel;
}

/** A minute of SACCH periods. */
const MOST_MEASUREMENTS = 125;
/** How far back a new log looks. */
const HISTORY_EVENTS = 2000;
/** The middle of its step (TS 45.008 §8.1.4). */
const RXLEV_ZERO_DBM = -110.5;

function measurementIn(event: TraceEvent): (Measurement & Link) | undefined {
  if (event.kind !== "abis" || layerOf(event) !== "RSL") return undefined;
  const result = Rsl.decode(event.payload);
  if (result instanceof DecodeError || result.type !== "measurementResult") return undefined;
  const report = result.report && Layer3.decode(result.report);
  const isReport = report && !(report instanceof DecodeError) && report.type === "measurementReport";
  const downlink = isReport && !report.results.invalid ? report.results : undefined;
  return {
    frame: event.frame,
    cell: event.cell,
    trx: event.trx,
    channel: result.channel,
    uplinkLevel: RXLEV_ZERO_DBM + result.uplink.levelSub,
    uplinkQuality: result.uplink.qualitySub,
    downlinkLevel: downlink && RXLEV_ZERO_DBM + downlink.levelSub,
    downlinkQuality: downlink?.qualitySub,
    timingAdvance: result.phone?.timingAdvance,
  };
}

export class MeasurementLog {
  private measurements: readonly Measurement[] = [];
  private next: number;

  constructor(private readonly trace: Trace) {
    this.next = trace.count - HISTORY_EVENTS;
  }

  /** Takes in what has come for `link`. The same array until something is added. */
  update(link: Link | undefined): readonly Measurement[] {
    const added = [...this.trace.since(this.next)]
      .flatMap((event) => measurementIn(event) ?? [])
      .filter(
        ({ cell, trx = 0, channel }) =>
          link?.cell === cell && (link.trx ?? 0) === trx && channelCode(link.channel) === channelCode(channel),
      );
    this.next = this.trace.count;
    if (added.length > 0) this.measurements = [...this.measurements, ...added].slice(-MOST_MEASUREMENTS);
    return this.measurements;
  }
}
