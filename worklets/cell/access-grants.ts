import { framesIn } from "../../gsm/tdma/time";

const CAPACITY = 32;
/** By then the phone has asked again or given up, and the BSC's T3101 is running out. */
const MAX_WAIT_FRAMES = framesIn(1500);

/** Immediate assignments that wait for a CCCH block. */
export class AccessGrants {
  private waiting: { readonly block: Uint8Array; readonly since: number }[] = [];

  constructor(private readonly drop: (block: Uint8Array) => void) {}

  add(block: Uint8Array, now: number): void {
    if (this.waiting.length >= CAPACITY) this.drop(block);
    else this.waiting.push({ block, since: now });
  }

  take(now: number): Uint8Array | undefined {
    for (let grant = this.waiting.shift(); grant; grant = this.waiting.shift()) {
      if (now - grant.since <= MAX_WAIT_FRAMES) return grant.block;
      this.drop(grant.block);
    }
    return undefined;
  }

  clear(): void {
    this.waiting = [];
  }
}
