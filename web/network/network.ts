// The built-in network: a small BSC and core that the BTS reaches as it would a real one, by IPA bytes.

import type { Random } from "../../gsm/random";
import type { AbisLink, Destination, Stream, StreamHandlers } from "../abis/link";
import type { Clock } from "../clock";
import type { Trace } from "../trace";
import { Bsc } from "./bsc/bsc";
import { Core } from "./core/core";
import { PipeEnd } from "./pipe";
import type { NetworkPlan } from "./plan";

export class BuiltInNetwork implements AbisLink {
  readonly peer = "the built-in network";
  readonly core: Core;
  readonly bsc: Bsc;

  constructor(
    plan: NetworkPlan,
    readonly clock: Clock,
    trace: Trace,
    random: Random,
  ) {
    this.core = new Core(plan, clock, trace.reporter("Core"), random);
    this.bsc = new Bsc({
      plan,
      clock,
      reporter: trace.reporter("BSC"),
      serve: (connection) => this.core.serve(connection),
    });
  }

  connect({ link }: Destination, handlers: StreamHandlers): Stream {
    const [btsEnd, bscEnd] = PipeEnd.pair(this.clock);
    btsEnd.handlers = handlers;
    bscEnd.handlers = this.bsc.accept(link, bscEnd);
    return btsEnd;
  }
}
