import { FRAME_MS, TIMESLOTS } from "../../gsm/tdma/time";
import type { Bts } from "../bts/bts";
import type { Lab } from "../lab";
import { MOST_CELLS } from "../settings";

/** Figures that change faster than this cannot be read. */
const REFRESH_MS = 100;
/** Longer than the longest multiframe. */
const REMEMBERED_FRAMES = 256;

/** Makes a lab reactive without its knowing: whatever reads it through here runs again ten times a second. */
export class Watch {
  /** The frame on the air. This one moves with every repaint. */
  frame = $state(0);
  /** The cell that the views show. */
  cell = $state(0);
  private latest: { readonly lab: Lab };
  private refreshedAt = 0;
  /** Per cell, timeslot and direction, the frames of the latest bursts. */
  private readonly bursts = new Float64Array(MOST_CELLS * 2 * TIMESLOTS * REMEMBERED_FRAMES).fill(-1);

  constructor(private readonly watched: Lab) {
    this.latest = $state.raw({ lab: watched });
    watched.onBurst = ({ cell, frame, tn, uplink }) => (this.bursts[place(cell, frame, tn, uplink)] = frame);
    this.repaint();
  }

  get lab(): Lab {
    return this.latest.lab;
  }

  get bts(): Bts {
    return this.lab.cells[this.cell];
  }

  /** Whether a burst was on the air when this position of a multiframe last came round. */
  sawBurst(tn: number, uplink: boolean, position: number, period: number): boolean {
    // The uplink is reported a little after its frame.
    const now = this.lab.clock.frame - 2;
    const frame = position + period * Math.floor((now - position) / period);
    return frame >= 0 && this.bursts[place(this.cell, frame, tn, uplink)] === frame;
  }

  private repaint(): void {
    this.frame = this.watched.clock.frame;
    if ((this.frame - this.refreshedAt) * FRAME_MS >= REFRESH_MS) {
      this.refreshedAt = this.frame;
      this.latest = { lab: this.watched };
    }
    requestAnimationFrame(() => this.repaint());
  }
}

function place(cell: number, frame: number, tn: number, uplink: boolean): number {
  return (2 * (TIMESLOTS * cell + tn) + Number(uplink)) * REMEMBERED_FRAMES + (frame % REMEMBERED_FRAMES);
}
