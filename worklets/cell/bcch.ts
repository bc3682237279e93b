import { bcchSchedule, bcchTurn, type BcchType } from "../../gsm/tdma/broadcast-schedule";

const CYCLE_FRAMES = 8 * 51;

/** The system information that the BCCH sends, each in its turn. */
export class Bcch {
  private readonly stored = new Map<BcchType, { blocks: readonly Uint8Array[]; sent: number }>();
  private schedule = bcchSchedule(() => false);

  set(type: BcchType, blocks: readonly Uint8Array[]): void {
    if (blocks.length > 0) this.stored.set(type, { blocks, sent: 0 });
    else this.stored.delete(type);
    this.schedule = bcchSchedule((candidate) => this.stored.has(candidate));
  }

  clear(): void {
    for (const type of this.stored.keys()) this.set(type, []);
  }

  block(fn: number): Uint8Array | undefined {
    const sharing = this.schedule[bcchTurn(fn)];
    if (sharing.length === 0) return undefined;
    const entry = this.stored.get(sharing[Math.floor(fn / CYCLE_FRAMES) % sharing.length]);
    return entry?.blocks[entry.sent++ % entry.blocks.length];
  }
}
