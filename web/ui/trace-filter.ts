import { isPeriodic, type Layer, layerOf } from "../inspect";
import { type Trace, TRACE_CAPACITY, type TraceEvent } from "../trace";

/** The events of a trace that pass a filter. Each is looked at once, as it comes. */
export class TraceFilter {
  private events: TraceEvent[] = [];
  private next = 0;

  constructor(
    private readonly layers: readonly Layer[],
    private readonly periodic: boolean,
  ) {}

  /** The same array until something is added. */
  update(trace: Trace): readonly TraceEvent[] {
    const added = [...trace.since(this.next)].filter(
      (event) => this.layers.includes(layerOf(event)) && (this.periodic || !isPeriodic(event)),
    );
    this.next = trace.count;
    if (added.length > 0) this.events = this.events.concat(added).slice(-TRACE_CAPACITY);
    return this.events;
  }
}
