// A radio block on its way through four bursts of a PDCH, in either direction.

import { LONGEST_RADIO_BLOCK, SCHEME_OCTETS } from "../../gsm/gprs/coding-schemes";
import { BURSTS_PER_BLOCK } from "../../gsm/tdma/multiframe";
import { BlockSender } from "../channel/control-block";
import { type Phy, type SoftBits, split } from "../phy/phy";
import { BURST_BITS } from "../phy/sampling";

export class RadioBlockSender extends BlockSender {
  constructor(phy: Phy) {
    super(phy, LONGEST_RADIO_BLOCK);
  }

  /** Its length gives its coding scheme. */
  protected override encode(bursts: number, block: number, octets: number, tsc: number): void {
    const scheme = SCHEME_OCTETS.indexOf(octets);
    if (scheme < 0) throw new RangeError(`no coding scheme has blocks of ${octets} octets`);
    this.phy.kernels.encodePacketBlock(bursts, block, scheme, tsc);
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
