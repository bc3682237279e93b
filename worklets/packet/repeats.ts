import { LONGEST_RADIO_BLOCK } from "../../gsm/gprs/coding-schemes";
import { framesIn } from "../../gsm/tdma/time";

const REMEMBERED = 32;
const MEMORY_FRAMES = framesIn(500);

/** RLC sends a block again and again, on every timeslot, until it is acknowledged. The trace needs it once. */
export class Repeats {
  private readonly blocks = Array.from({ length: REMEMBERED }, () => new Uint8Array(LONGEST_RADIO_BLOCK));
  private readonly lastSeen = new Float64Array(REMEMBERED).fill(-Infinity);
  private oldest = 0;

  /** The first octet is left out, since its USF and poll change from one time to the next. */
  isNew(block: Uint8Array, frame: number): boolean {
    for (let index = 0; index < REMEMBERED; index++) {
      if (frame - this.lastSeen[index] > MEMORY_FRAMES) continue;
      let at = 1;
      while (at < block.length && block[at] === this.blocks[index][at]) at++;
      if (at < block.length) continue;
      this.lastSeen[index] = frame;
      return false;
    }
    this.blocks[this.oldest].set(block);
    this.lastSeen[this.oldest] = frame;
    this.oldest = (this.oldest + 1) % REMEMBERED;
    return true;
  }
}
