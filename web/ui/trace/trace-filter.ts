import { inspect, isPeriodic, type Layer, layerOf } from "../../trace/inspect";
import { type Trace, TRACE_CAPACITY, type TraceEvent } from "../../trace/trace";

/** Looking for text decodes each message, so a full trace is searched over several updates. */
const SEARCHED_PER_UPDATE = 1500;

/** The events of a trace that pass a filter. Each is looked at once, as it comes. */
export class TraceFilter {
  /** How many have gone off the start. */
  dropped = 0;
  private events: TraceEvent[] = [];
  private next = 0;
  private readonly words: readonly string[];

  constructor(
    private readonly layers: readonly Layer[],
    private readonly periodic: boolean,
    text: string,
  ) {
    this.words = text.toLowerCase().match(/\S+/g) ?? [];
  }

  isBehind(trace: Trace): boolean {
    return this.next < trace.count;
  }

  /** The same array until something is added. */
  update(trace: Trace): readonly TraceEvent[] {
    const added: TraceEvent[] = [];
    let searched = 0;
    for (const event of trace.since(this.next)) {
      this.next = event.sequence + 1;
      if (!this.layers.includes(layerOf(event)) || (!this.periodic && isPeriodic(event))) continue;
      if (this.words.length === 0 || this.hasWords(event)) added.push(event);
      if (this.words.length > 0 && ++searched === SEARCHED_PER_UPDATE) break;
    }
    if (added.length === 0) return this.events;
    const surplus = Math.max(0, this.events.length + added.length - TRACE_CAPACITY);
    this.dropped += surplus;
    return (this.events = this.events.slice(surplus).concat(added));
  }

  private hasWords(event: TraceEvent): boolean {
    const { from, to, subject, title, detail } = inspect(event);
    const line = [from, to, subject, title, detail].join(" ").toLowerCase();
    return this.words.every((word) => line.includes(word));
  }
}
