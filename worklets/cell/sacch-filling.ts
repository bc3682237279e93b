import { padded } from "../../gsm/bytes";
import { fillFrame } from "../../gsm/lapdm/frame";
import { BLOCK_OCTETS } from "../../gsm/layer3/layer3";
import { SACCH_TYPES, type SacchType } from "../../gsm/tdma/broadcast-schedule";
import { SACCH_HEADER_OCTETS } from "../channel/data-links";

const FRAME_OCTETS = BLOCK_OCTETS - SACCH_HEADER_OCTETS;
const EMPTY = fillFrame("network", FRAME_OCTETS);
/** Format B4 is a UI frame without a length (TS 44.006 §2.1). */
const B4_HEADER = EMPTY.slice(0, 2);

/** The system information that a SACCH sends in turn. A channel's own overrides or stops the cell's, type by type. */
export class SacchFilling {
  private readonly own = new Map<SacchType, Uint8Array | undefined>();

  constructor(
    private readonly fallback?: SacchFilling,
    messages: Partial<Record<SacchType, Uint8Array>> = {},
  ) {
    for (const type of SACCH_TYPES) if (messages[type]) this.set(type, messages[type]);
  }

  set(type: SacchType, message: Uint8Array | undefined): void {
    this.own.set(type, message && padded([...B4_HEADER, ...message], FRAME_OCTETS));
  }

  clear(): void {
    this.own.clear();
  }

  frame(turn: number): Uint8Array {
    let count = 0;
    for (const type of SACCH_TYPES) if (this.of(type)) count++;
    let skip = turn % count;
    for (const type of SACCH_TYPES) {
      const frame = this.of(type);
      if (frame && skip-- === 0) return frame;
    }
    return EMPTY;
  }

  private of(type: SacchType): Uint8Array | undefined {
    return this.own.has(type) ? this.own.get(type) : this.fallback?.of(type);
  }
}
