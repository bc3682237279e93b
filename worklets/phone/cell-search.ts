import type { Carrier } from "../../gsm/bands";
import { FRAME_SAMPLES } from "../phy/sampling";
import type { BandScan } from "./band-scan";
import type { KnownCell, KnownCells } from "./known-cells";

/** Three chances at an FCCH and its SCH. */
const FRAMES_PER_CANDIDATE = 35;

/** Scans the bands, and tries the strongest carriers in turn until one has a cell (TS 45.008 §6.2). */
export class CellSearch {
  private avoid: readonly Carrier[] = [];
  private candidates: Carrier[] = [];
  /** None during the scan. */
  private trying?: KnownCell;
  private giveUpAt = 0;

  constructor(
    private readonly scan: BandScan,
    private readonly cells: KnownCells,
  ) {}

  start(avoid: readonly Carrier[]): void {
    this.avoid = avoid;
    this.trying = undefined;
    this.scan.restart();
  }

  /** Once per frame. Returns the serving cell, once the phone is in step with it. */
  step(now: number): KnownCell | undefined {
    if (!this.trying) this.continueScan(now);
    if (!this.trying) return undefined;
    const { downlink } = this.trying;
    while (downlink.needs() <= now && !downlink.search());
    if (downlink.state === "locked") return this.trying;
    if (now >= this.giveUpAt) this.tryNextCandidate(now);
    return undefined;
  }

  private continueScan(now: number): void {
    const found = this.scan.step(now);
    if (!found) return;
    this.candidates = found.filter(({ downlinkHz }) => this.avoid.every((other) => other.downlinkHz !== downlinkHz));
    this.tryNextCandidate(now);
  }

  private tryNextCandidate(now: number): void {
    this.cells.tuneTo(this.candidates.shift(), now);
    this.trying = this.cells.serving;
    this.giveUpAt = now + FRAMES_PER_CANDIDATE * FRAME_SAMPLES;
  }
}
