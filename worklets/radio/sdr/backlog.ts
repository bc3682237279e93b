/** Estimates how far a device's clock has run beyond the samples that have been delivered. All in milliseconds. */
export class Backlog {
  private behind = 0;
  private arrivedAt: number;
  private idleSince?: number;

  constructor(private readonly now: () => number) {
    this.arrivedAt = now();
  }

  get milliseconds(): number {
    return this.behind + this.now() - this.arrivedAt;
  }

  /** The stream has moved on by this much, gaps included. */
  arrived(duration: number): void {
    const now = this.now();
    const waited = now - (this.idleSince ?? now);
    this.behind = this.idleSince === undefined ? 0 : Math.max(0, this.milliseconds - duration);
    // Samples that had to be waited for were not in a queue. This also keeps the two clocks from drifting apart.
    if (waited > duration / 2) this.behind = Math.min(this.behind, waited);

    this.arrivedAt = now;
  }

  handled(): void {
    this.idleSince = this.now();
  }
}
