import type { CellChannel } from "../../gsm/channel";
import { framesIn } from "../../gsm/tdma/time";
import type { CellContext } from "./context";

const CAPACITY = 32;
/** By then the phone has asked again or given up, and the BSC's T3101 is running out. */
const MAX_WAIT_FRAMES = framesIn(1500);

/** Immediate assignments that wait for a CCCH block, or for their channel to be activated. */
export class AccessGrants {
  private waiting: { readonly block: Uint8Array; readonly channel?: CellChannel; readonly since: number }[] = [];

  constructor(private readonly cell: CellContext) {}

  add(block: Uint8Array, channel: CellChannel | undefined): void {
    if (this.waiting.length >= CAPACITY) this.cell.emit({ type: "grantDropped", block });
    else this.waiting.push({ block, channel, since: this.cell.frame });
  }

  take(): Uint8Array | undefined {
    for (let i = 0; i < this.waiting.length; i++) {
      const { block, channel, since } = this.waiting[i];
      const isStale = this.cell.frame - since > MAX_WAIT_FRAMES;
      if (!isStale && channel && !this.cell.isActive(channel)) continue;
      this.waiting.splice(i--, 1);
      if (!isStale) return block;
      this.cell.emit({ type: "grantDropped", block });
    }
    return undefined;
  }

  clear(): void {
    this.waiting = [];
  }
}
