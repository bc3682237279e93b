// A radio block on its way through four bursts of a PDCH, in either direction.

import { LONGEST_RADIO_BLOCK, SCHEME_OCTETS } from "../../gsm/gprs/coding-schemes";
import { BURSTS_PER_BLOCK } from "../../gsm/tdma/multiframe";
import { type Bytes, type Phy, type SoftBits, split } from "../phy/phy";
import { BURST_BITS } from "../phy/sampling";

export class RadioBlockSender {
  private readonly block: Bytes;
  private readonly bursts: Bytes[];
  /** The burst that must be asked for next. */
  private next = BURSTS_PER_BLOCK;

  constructor(private readonly phy: Phy) {
    this.block = phy.bytes(LONGEST_RADIO_BLOCK);
    this.bursts = split(phy.bytes(BURSTS_PER_BLOCK * BURST_BITS), BURSTS_PER_BLOCK);
  }

  /** Its length gives its coding scheme. */
  load(block: Uint8Array, tsc: number): void {
    const scheme = SCHEME_OCTETS.indexOf(block.length);
    if (scheme < 0) throw new RangeError(`no coding scheme has blocks of ${block.length} octets`);
    this.block.set(block);
    this.phy.kernels.encodePacketBlock(this.bursts[0].byteOffset, this.block.byteOffset, scheme, tsc);
    this.next = 0;
  }

  /** Nothing if the block was not loaded in time for its first burst. */
  take(burst: number): Bytes | undefined {
    if (burst === this.next) return this.bursts[this.next++];
    this.abandon();
    return undefined;
  }

  abandon(): void {
    this.next = BURSTS_PER_BLOCK;
  }
}

export class RadioBlockReceiver {
  /** How many coded bits the last `decode` found wrong. */
  errors = 0;

  /** The same memory at each scheme's length. */
  private readonly blocks: Uint8Array[];
  private readonly soft: SoftBits[];
  private next = 0;

  constructor(private readonly phy: Phy) {
    const block = phy.bytes(LONGEST_RADIO_BLOCK);
    this.blocks = SCHEME_OCTETS.map((octets) => block.subarray(0, octets));
    this.soft = split(phy.softBits(BURSTS_PER_BLOCK * BURST_BITS), BURSTS_PER_BLOCK);
  }

  /** Where to put the soft bits of burst number `burst`. */
  slot(burst: number): SoftBits {
    this.next = burst === 0 || burst === this.next ? burst + 1 : 0;
    return this.soft[burst];
  }

  /** Whether all four bursts are in. */
  get complete(): boolean {
    return this.next === BURSTS_PER_BLOCK;
  }

  /** The block, valid until the next call, if its parity is right. */
  decode(): Uint8Array | undefined {
    const { kernels } = this.phy;
    const scheme = kernels.findCodingScheme(this.soft[0].byteOffset);
    const result = kernels.decodePacketBlock(this.blocks[scheme].byteOffset, this.soft[0].byteOffset, scheme);
    this.errors = result < 0 ? ~result : result;
    return result < 0 ? undefined : this.blocks[scheme];
  }
}
