import { padded } from "../../gsm/bytes";
import { fillFrame } from "../../gsm/lapdm/frame";
import { BLOCK_OCTETS } from "../../gsm/layer3/layer3";
import { SACCH_TYPES, type SacchType } from "../../gsm/tdma/broadcast-schedule";
import { SACCH_HEADER_OCTETS } from "../channel/data-links";

const FRAME_OCTETS = BLOCK_OCTETS - SACCH_HEADER_OCTETS;
const EMPTY = fillFrame("network", FRAME_OCTETS);
/** Format B4 is a UI frame without a length (TS 44.006 §2.1). */
const B4_HEADER = EMPTY.slice(0, 2);

/** The system information that SACCHs send in turn. */
export class SacchFilling {
  private frames: Uint8Array[] = [];

  constructor(private messages: Partial<Record<SacchType, Uint8Array>> = {}) {
    this.rebuild();
  }

  set(type: SacchType, message: Uint8Array | undefined): void {
    this.messages = { ...this.messages, [type]: message };
    this.rebuild();
  }

  clear(): void {
    this.messages = {};
    this.rebuild();
  }

  frame(turn: number): Uint8Array {
    return this.frames.length > 0 ? this.frames[turn % this.frames.length] : EMPTY;
  }

  private rebuild(): void {
    this.frames = SACCH_TYPES.flatMap((type) => {
      const message = this.messages[type];
      return message ? [padded([...B4_HEADER, ...message], FRAME_OCTETS)] : [];
    });
  }
}
