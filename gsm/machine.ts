// State machines are data. A table names, for each state, the events it allows, where each leads
// and which effects it has; the same table drives the behaviour and can be drawn.

export interface Transition<State, Effect> {
  /** Absent when the state stays. */
  readonly to?: State;
  readonly effects: readonly Effect[];
}

/** The methods of `Owner` that can take an event's payload. */
type EffectsFor<Owner, Payload> = {
  [Name in keyof Owner]: Owner[Name] extends (payload: Payload) => void ? Name : never;
}[keyof Owner];

type Row<State, Events, Owner> = {
  readonly [Event in keyof Events]?: Transition<State, EffectsFor<Owner, Events[Event]>>;
};

/** `Events` maps each event's name to its payload. Effects are methods of `Owner`. */
export interface StateTable<State extends string, Events, Owner> {
  readonly name: string;
  readonly spec: string;
  readonly initial: State;
  readonly states: Readonly<Record<State, Row<State, Events, Owner>>>;
  /** What an event does in a state whose row leaves it out. Any other event is ignored. */
  readonly otherwise?: Row<State, Events, Owner>;
}

export function to<const State, const Effect = never>(state: State, ...effects: Effect[]): Transition<State, Effect> {
  return { to: state, effects };
}

export function stay<const Effect = never>(...effects: Effect[]): Transition<never, Effect> {
  return { effects };
}

/** A table as it is drawn. */
export interface StateChart {
  readonly name: string;
  readonly spec: string;
  readonly initial: string;
  readonly states: Readonly<Record<string, ChartRow>>;
  readonly otherwise?: ChartRow;
}

export type ChartRow = Readonly<Record<string, Transition<string, unknown>>>;

export interface StateChange {
  readonly chart: StateChart;
  readonly from: string;
  readonly to: string;
  readonly event: string;
}

/** Runs a table. An event fired by an effect waits until the current transition is complete. */
export class Machine<State extends string, Events, Owner> {
  private current: State;
  private readonly waiting: [keyof Events, unknown][] = [];

  constructor(
    private readonly table: StateTable<State, Events, Owner>,
    private readonly owner: Owner,
    private readonly onChange?: (change: StateChange) => void,
  ) {
    this.current = table.initial;
  }

  get state(): State {
    return this.current;
  }

  /** Whether the current state's own row has this event. */
  expects(event: keyof Events): boolean {
    return event in this.table.states[this.current];
  }

  fire<Event extends keyof Events>(
    event: Event,
    ...[payload]: undefined extends Events[Event] ? [Events[Event]?] : [Events[Event]]
  ): void {
    if (this.waiting.push([event, payload]) > 1) return;
    try {
      for (const next of this.waiting) this.step(...next);
    } finally {
      this.waiting.length = 0;
    }
  }

  private step(event: keyof Events, payload: unknown): void {
    const from = this.current;
    const transition = this.table.states[from][event] ?? this.table.otherwise?.[event];
    if (!transition) return;
    this.current = transition.to ?? from;
    if (this.current !== from)
      this.onChange?.({ chart: this.table as StateChart, from, to: this.current, event: String(event) });
    for (const effect of transition.effects) (this.owner[effect] as (payload: unknown) => void)(payload);
  }
}
