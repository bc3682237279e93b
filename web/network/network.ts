// The built-in network: a small BSC and core that the BTS reaches as it would a real one, by IPA bytes.

import type { Carrier } from "../../gsm/bands";
import type { Random } from "../../gsm/random";
import type { GatewayCommand } from "../../worklets/interface/media";
import type { AbisLink, Destination, Stream, StreamHandlers } from "../abis/link";
import type { FrameClock } from "../clock";
import type { Trace } from "../trace/trace";
import { BroadcastCentre } from "./broadcast-centre";
import { Bsc } from "./bsc/bsc";
import { arfcnsOf } from "./bsc/trx-plan";
import { Core } from "./core/core";
import { PipeEnd } from "./pipe";
import { type CellPlan, type NetworkPlan, withCarriers } from "./plan";

export interface NetworkSurroundings {
  readonly clock: FrameClock;
  readonly trace: Trace;
  readonly random: Random;
  /** The time of frame 0, in milliseconds since 1970, for the stamps on short messages. */
  readonly epochMs: number;
  /** Tell the media gateway in the worker. */
  readonly gateway: (command: GatewayCommand) => void;
}

export class BuiltInNetwork implements AbisLink {
  readonly peer = "the built-in network";
  readonly clock: FrameClock;
  readonly core: Core;
  readonly bsc: Bsc;
  readonly broadcasts: BroadcastCentre;

  private readonly cells: CellPlan[];

  constructor(given: NetworkPlan, { clock, trace, random, epochMs, gateway }: NetworkSurroundings) {
    const plan = { ...given, cells: (this.cells = [...given.cells]) };
    this.clock = clock;
    this.bsc = new Bsc({
      plan,
      clock,
      gateway,
      reporter: trace.reporter("BSC"),
      serve: (connection) => this.core.serve(connection),
    });
    this.core = new Core({
      plan,
      clock,
      random,
      epochMs,
      reporter: trace.reporter("Core"),
      page: (imsi, identity) => this.bsc.page(imsi, identity),
    });
    this.broadcasts = new BroadcastCentre(this.bsc, clock);
  }

  /** For the first cell, from its next connection on. */
  retune({ arfcn, band }: Carrier): void {
    const [first] = this.cells;
    [this.cells[0]] = withCarriers([{ ...first, arfcn, band }], arfcnsOf(first).length);
  }

  connect({ link }: Destination, handlers: StreamHandlers): Stream {
    const [btsEnd, bscEnd] = PipeEnd.pair(this.clock);
    btsEnd.handlers = handlers;
    bscEnd.handlers = this.bsc.accept(link, bscEnd);
    return btsEnd;
  }
}
