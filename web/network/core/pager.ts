import { Timer } from "../../clock";
import type { CoreContext } from "./context";
import type { Entry } from "./register";
import type { Visit } from "./visit";

const INTERVAL_MS = 2500;
const PAGINGS = 5;

type Waiter = (visit: Visit | undefined) => void;

/** Finds a subscriber's phone (TS 24.008 §4.5.1.3.1). */
export class Pager {
  private readonly searches = new Map<Entry, { readonly waiters: Waiter[]; readonly timer: Timer; pagings: number }>();

  constructor(private readonly context: CoreContext) {}

  /** Calls back with its connection, or with nothing if it does not answer. */
  reach(entry: Entry, waiter: Waiter): void {
    if (entry.visit || !entry.attached) return waiter(entry.visit);
    const search = this.searches.get(entry);
    if (search) return void search.waiters.push(waiter);
    this.searches.set(entry, {
      waiters: [waiter],
      timer: new Timer(this.context.clock, () => this.page(entry)),
      pagings: 0,
    });
    this.page(entry);
  }

  found(entry: Entry, visit: Visit | undefined): void {
    const search = this.searches.get(entry);
    this.searches.delete(entry);
    search?.timer.stop();
    for (const waiter of search?.waiters ?? []) waiter(visit);
  }

  /** The last paging is by IMSI, in case the phone never got its TMSI. */
  private page(entry: Entry): void {
    const search = this.searches.get(entry);
    if (!search || ++search.pagings > PAGINGS) return this.found(entry, undefined);
    const { imsi } = entry.subscriber;
    search.timer.start(INTERVAL_MS);
    this.context.page(
      imsi,
      entry.tmsi === undefined || search.pagings === PAGINGS
        ? { kind: "imsi", digits: imsi }
        : { kind: "tmsi", tmsi: entry.tmsi },
    );
  }
}
