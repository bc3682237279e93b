// Every layer publishes what it does here. The page, the capture writer and tests only read.

import type { Carrier } from "../../gsm/bands";
import type { IpaFrame } from "../../gsm/ipa";
import type { StateChange } from "../../gsm/machine";
import type { SeenBlock } from "../../worklets/interface/probe";
import type { LinkName } from "../abis/link";
import type { FrameClock } from "../clock";

export type Severity = "info" | "warning" | "error";

export interface AbisEntry extends IpaFrame {
  readonly kind: "abis";
  readonly cell: number;
  readonly link: LinkName;
  /** Whose RSL link it is; absent for the first TRX. */
  readonly trx?: number;
  readonly toBsc: boolean;
}

export interface AirEntry {
  readonly kind: "air";
  readonly block: SeenBlock;
  /** That of its TRX, even if the timeslot hops. */
  readonly carrier?: Carrier;
}

export interface StateEntry extends StateChange {
  readonly kind: "state";
  readonly source: string;
}

export interface NoteEntry {
  readonly kind: "note";
  readonly source: string;
  readonly severity: Severity;
  readonly text: string;
}

type Entry = AbisEntry | AirEntry | StateEntry | NoteEntry;
export type TraceEvent = Entry & { readonly sequence: number; readonly frame: number };

/** Where one part of the lab says what it is doing. */
export interface Reporter {
  readonly note: (severity: Severity, text: string) => void;
  readonly stateChanged: (change: StateChange) => void;
}

export function btsName(cell: number): string {
  return cell === 0 ? "BTS" : `BTS ${cell + 1}`;
}

export const TRACE_CAPACITY = 100_000;

export class Trace {
  /** How many events there have ever been, which is the next one's sequence number. */
  count = 0;
  /** The last change of each state machine, which outlasts the ring. */
  readonly states = new Map<string, StateEntry>();
  private readonly ring: TraceEvent[] = [];
  private readonly readers = new Set<(event: TraceEvent) => void>();

  constructor(private readonly clock: FrameClock) {}

  publish(entry: Entry): void {
    const event = { ...entry, sequence: this.count++, frame: this.clock.frame };
    this.ring[event.sequence % TRACE_CAPACITY] = event;
    if (entry.kind === "state") this.states.set(`${entry.source}: ${entry.chart.name}`, entry);
    for (const read of this.readers) read(event);
  }

  reporter(source: string): Reporter {
    return {
      note: (severity, text) => {
        this.publish({ kind: "note", source, severity, text });
      },
      stateChanged: (change) => {
        this.publish({ kind: "state", source, ...change });
      },
    };
  }

  subscribe(read: (event: TraceEvent) => void): () => void {
    this.readers.add(read);
    return () => void this.readers.delete(read);
  }

  at(sequence: number): TraceEvent | undefined {
    const event = sequence < 0 ? undefined : this.ring.at(sequence % TRACE_CAPACITY);
    return event?.sequence === sequence ? event : undefined;
  }

  /** The events from `sequence` on that are still held, oldest first. */
  *since(sequence = 0): Generator<TraceEvent> {
    for (let next = Math.max(0, sequence, this.count - TRACE_CAPACITY); next < this.count; next++)
      yield this.ring[next % TRACE_CAPACITY];
  }
}
