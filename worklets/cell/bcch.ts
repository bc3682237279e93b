import { withoutGprs } from "../../gsm/gprs/indicator";
import { bcchSchedule, bcchTurn, type BcchType } from "../../gsm/tdma/broadcast-schedule";

const CYCLE_FRAMES = 8 * 51;

/** The system information that the BCCH sends, each in its turn. It announces GPRS only while there is a PCU. */
export class Bcch {
  private readonly stored = new Map<
    BcchType,
    { blocks: readonly Uint8Array[]; circuitOnly: readonly Uint8Array[]; sent: number }
  >();
  private schedule = bcchSchedule(() => false);
  private circuitSchedule = this.schedule;

  set(type: BcchType, blocks: readonly Uint8Array[]): void {
    const circuitOnly = type === "si3" || type === "si4" ? blocks.map((block) => withoutGprs(type, block)) : blocks;
    if (blocks.length > 0) this.stored.set(type, { blocks, circuitOnly, sent: 0 });
    else this.stored.delete(type);
    this.schedule = bcchSchedule((candidate) => this.stored.has(candidate));
    this.circuitSchedule = bcchSchedule((candidate) => candidate !== "si13" && this.stored.has(candidate));
  }

  clear(): void {
    for (const type of this.stored.keys()) this.set(type, []);
  }

  block(fn: number, hasPcu: boolean): Uint8Array | undefined {
    const sharing = (hasPcu ? this.schedule : this.circuitSchedule)[bcchTurn(fn)];
    if (sharing.length === 0) return undefined;
    const entry = this.stored.get(sharing[Math.floor(fn / CYCLE_FRAMES) % sharing.length]);
    return entry && (hasPcu ? entry.blocks : entry.circuitOnly)[entry.sent++ % entry.blocks.length];
  }
}
