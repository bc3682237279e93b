import type { HandoverSettings } from "../interface/cell";

/** What a channel does until a phone that is handed to it has arrived (TS 44.018 §3.4.4.2). */
export class HandoverWatch {
  detected = false;
  private repeats = 0;
  private due = Infinity;

  constructor(readonly settings: HandoverSettings) {}

  /** A synchronised phone works out its own timing advance. Any other must be told. */
  detect(): void {
    this.detected = true;
    if (!this.settings.synchronised) this.due = 0;
  }

  /** What T3105 and Ny1 call for in this frame. */
  poll(frame: number): "sendPhysicalInformation" | "giveUp" | undefined {
    if (frame < this.due) return undefined;
    const isOver = this.repeats++ > this.settings.ny1;
    this.due = isOver ? Infinity : frame + this.settings.t3105;
    return isOver ? "giveUp" : "sendPhysicalInformation";
  }
}
