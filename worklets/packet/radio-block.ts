// A radio block on its way through four bursts of a PDCH, in either direction.

import { LONGEST_RADIO_BLOCK, SCHEME_OCTETS } from "../../gsm/gprs/coding-schemes";
import { BlockGatherer, BlockSender } from "../channel/control-block";
import { errorsIn } from "../phy/kernels";
import type { Phy, SoftBits } from "../phy/phy";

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

export class RadioBlockReceiver extends BlockGatherer {
  /** How many coded bits the last `decode` found wrong. */
  errors = 0;

  /** The same memory at each scheme's length. */
  private readonly blocks: Uint8Array[];

  constructor(phy: Phy) {
    super(phy);
    const block = phy.bytes(LONGEST_RADIO_BLOCK);
    this.blocks = SCHEME_OCTETS.map((octets) => block.subarray(0, octets));
  }

  /** Where to put the soft bits of burst number `burst`. */
  slot(burst: number): SoftBits {
    return this.admit(burst);
  }

  /** The block, valid until the next call, if its parity is right. */
  decode(): Uint8Array | undefined {
    const { kernels } = this.phy;
    const scheme = kernels.findCodingScheme(this.soft[0].byteOffset);
    const verdict = kernels.decodePacketBlock(this.blocks[scheme].byteOffset, this.soft[0].byteOffset, scheme);
    this.errors = errorsIn(verdict);
    return verdict < 0 ? undefined : this.blocks[scheme];
  }
}
