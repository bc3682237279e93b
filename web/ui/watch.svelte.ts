import { MOST_CARRIERS } from "../../gsm/carriers";
import { TIMESLOTS } from "../../gsm/tdma/time";
import type { Place, RecordedCell, Slot } from "../../worklets/interface/analyser";
import type { Bts } from "../bts/bts";
import type { Trx } from "../bts/trx";
import type { Lab } from "../lab";
import type { LessonRun } from "../lessons/run";
import { MOST_CELLS } from "../settings";
import type { Trace, TraceEvent } from "../trace/trace";
import { addressWith, parameter } from "./address";
import { useAnalyser } from "./analyser";
import type { TrxControls } from "./radio/trx-controls.svelte";
import type { UsbControls } from "./radio/usb-controls.svelte";
import { isOnBcchCarrier } from "./tdma/timeslot";
import { type ViewName, VIEWS } from "./views";

/** Figures that change faster than this cannot be read. */
const REFRESH_MS = 100;
/** Longer than the longest multiframe. */
const REMEMBERED_FRAMES = 256;
/** A frame's uplink has been received this long after it began. */
const COMPLETE_AFTER_FRAMES = 2;

/** A capture or a recording, which the views show in place of the lab. */
export interface OpenedFile {
  readonly name: string;
  readonly trace: Trace;
  readonly recording?: RecordedCell;
}

function viewInAddress(): ViewName {
  const name = parameter("view") ?? "";
  return Object.hasOwn(VIEWS, name) ? (name as ViewName) : "overview";
}

/**
 * What the user is looking at. It also makes a lab reactive without its knowing: whatever reads `lab` runs again ten
 * times a second.
 */
export class Watch {
  /** The cell and the timeslot that the views show. */
  cell = $state(0);
  /** Only in the timeslot grid and the TDMA view. The analyser has the samples of the BCCH carrier. */
  trxNumber = $state(0);
  tn = $state(0);
  place = $state<Place>("sent");
  view = $state(viewInAddress());
  traceMode = $state<"List" | "Sequence" | "States">("List");
  selected = $state.raw<TraceEvent>();
  /** Files that were dropped on the page, for the Files view to open. */
  dropped = $state.raw<readonly File[]>();
  lesson = $state.raw<LessonRun>();
  usb = $state.raw<UsbControls>();
  trx = $state.raw<TrxControls>();

  private chosenPhone = $state(0);
  private opened = $state.raw<OpenedFile>();
  /** Derived, so that what reads it runs again only when it changes. */
  private readonly shownPhone = $derived.by(() => {
    const present = this.lab.roster.present;
    return present.includes(this.chosenPhone) ? this.chosenPhone : (present.at(0) ?? this.chosenPhone);
  });
  private latest: { readonly lab: Lab };
  private refreshedAt = 0;
  /** Per cell, TRX, timeslot and direction, the frames of the latest bursts. */
  private readonly bursts = new Float64Array(MOST_CELLS * MOST_CARRIERS * 2 * TIMESLOTS * REMEMBERED_FRAMES).fill(-1);

  /** `live` is the lab for giving orders to: reading it makes nothing run again. */
  constructor(readonly live: Lab) {
    this.latest = $state.raw({ lab: live });
    live.onBurst = ({ cell, trx = 0, frame, tn, uplink }) => (this.bursts[place(cell, trx, frame, tn, uplink)] = frame);
    addEventListener("popstate", () => (this.view = viewInAddress()));
    this.repaint(0);
  }

  get lab(): Lab {
    return this.latest.lab;
  }

  get bts(): Bts {
    return this.lab.cells[this.cell];
  }

  /** The first that is left stands in for one that was removed. */
  get phone(): number {
    return this.shownPhone;
  }

  set phone(index: number) {
    this.chosenPhone = index;
  }

  /** The TRX that `trxNumber` names, while the cell has a BSC. */
  get shownTrx(): Trx | undefined {
    return this.bts.session?.equipment.trxs[this.trxNumber];
  }

  get file(): OpenedFile | undefined {
    return this.opened;
  }

  /** Of the open file, or else of the lab. */
  get trace(): Trace {
    const { trace } = this.lab;
    return this.file?.trace ?? trace;
  }

  /** The last frame that is complete in both directions. */
  get frame(): number {
    return Math.max(0, this.lab.clock.frame - COMPLETE_AFTER_FRAMES);
  }

  /** Runs `read` again with each refresh, for what changes with the lab but is not reached through it. */
  poll<Value>(read: (lab: Lab) => Value): Value {
    return read(this.lab);
  }

  show(view: ViewName): void {
    if (view !== this.view) history.pushState(null, "", addressWith({ view }));
    this.view = view;
  }

  /** Has the views show this file, or without one the lab again. */
  showFile(file: OpenedFile | undefined): void {
    if (this.opened?.recording && !file?.recording)
      void useAnalyser().then(({ analyser }) => analyser.closeRecording());
    this.opened = file;
    this.selected = undefined;
  }

  /** After an order, so that its effect shows at once. */
  refresh(): void {
    this.latest = { lab: this.live };
  }

  /** Whether a burst that carried something was on the air in one of the last frames. */
  sawBurst({ frame, tn }: Slot, uplink: boolean, trx: number): boolean {
    return frame >= 0 && frame <= this.frame && this.bursts[place(this.cell, trx, frame, tn, uplink)] === frame;
  }

  /** The last such burst, on the BCCH carrier, whichever TRX it belongs to. */
  lastBurst(uplink: boolean): Slot | undefined {
    const now = this.frame;
    const trxs = this.bts.session?.equipment.trxs ?? [];
    for (let slot = TIMESLOTS * (now + 1) - 1; slot > TIMESLOTS * (now - REMEMBERED_FRAMES / 2); slot--) {
      const at = { frame: Math.floor(slot / TIMESLOTS), tn: slot % TIMESLOTS };
      if (trxs.some((trx) => this.sawBurst(at, uplink, trx.number) && isOnBcchCarrier(trx, at))) return at;
    }
    return undefined;
  }

  private repaint(now: number): void {
    if (now - this.refreshedAt >= REFRESH_MS) {
      this.refreshedAt = now;
      this.refresh();
    }
    requestAnimationFrame((time) => this.repaint(time));
  }
}

function place(cell: number, trx: number, frame: number, tn: number, uplink: boolean): number {
  return (
    (2 * (TIMESLOTS * (MOST_CARRIERS * cell + trx) + tn) + Number(uplink)) * REMEMBERED_FRAMES +
    (frame % REMEMBERED_FRAMES)
  );
}
