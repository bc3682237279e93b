// A control channel's block on its way through four bursts, in either direction.

import { BLOCK_OCTETS } from "../../gsm/layer3/layer3";
import { BURST_BITS } from "../../gsm/tdma/burst";
import { BURSTS_PER_BLOCK } from "../../gsm/tdma/multiframe";
import { frameNumber } from "../../gsm/tdma/time";
import { errorsIn } from "../phy/kernels";
import { type Bytes, type Phy, type SoftBits, split } from "../phy/phy";
import type { Cipher } from "./cipher";

export const CODED_BITS = 456;

export class BlockSender {
  private readonly block: Bytes;
  private readonly bursts: Bytes[];
  /** The burst that must be asked for next. */
  private next = BURSTS_PER_BLOCK;

  constructor(
    protected readonly phy: Phy,
    longestBlock = BLOCK_OCTETS,
  ) {
    this.block = phy.bytes(longestBlock);
    this.bursts = split(phy.bytes(BURSTS_PER_BLOCK * BURST_BITS), BURSTS_PER_BLOCK);
  }

  load(block: Uint8Array, tsc: number): void {
    this.block.set(block);
    this.encode(this.bursts[0].byteOffset, this.block.byteOffset, block.length, tsc);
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

  protected encode(bursts: number, block: number, _octets: number, tsc: number): void {
    this.phy.kernels.encodeControlBlock(bursts, block, tsc);
  }
}

/** Gathers a block's four bursts, which lie end to end from `soft[0]` on. */
export class BlockGatherer {
  protected readonly soft: SoftBits[];
  private next = 0;

  constructor(protected readonly phy: Phy) {
    this.soft = split(phy.softBits(BURSTS_PER_BLOCK * BURST_BITS), BURSTS_PER_BLOCK);
  }

  /** Whether all four bursts are in. */
  get complete(): boolean {
    return this.next === BURSTS_PER_BLOCK;
  }

  abandon(): void {
    this.next = 0;
  }

  protected admit(burst: number): SoftBits {
    this.next = burst === 0 || burst === this.next ? burst + 1 : 0;
    return this.soft[burst];
  }
}

export class BlockReceiver extends BlockGatherer {
  /** Valid after a successful `decode`. */
  readonly block: Bytes;
  /** How many coded bits the last `decode` found wrong. */
  errors = 0;
  /** The frame of the block's first burst. */
  firstFrame = 0;

  private readonly frames = new Float64Array(BURSTS_PER_BLOCK);

  constructor(phy: Phy) {
    super(phy);
    this.block = phy.bytes(BLOCK_OCTETS);
  }

  /** Where to put the soft bits of burst number `burst`, received in `frame`. */
  slot(burst: number, frame: number): SoftBits {
    if (burst === 0) this.firstFrame = frame;
    this.frames[burst] = frame;
    return this.admit(burst);
  }

  /** Returns whether the parity is right. After a failure, another cipher may be tried. */
  decode(cipher?: Cipher): boolean {
    this.decipher(cipher);
    const verdict = this.phy.kernels.decodeControlBlock(this.block.byteOffset, this.soft[0].byteOffset);
    this.errors = errorsIn(verdict);
    if (verdict < 0) this.decipher(cipher);
    return verdict >= 0;
  }

  private decipher(cipher: Cipher | undefined): void {
    for (let burst = 0; burst < BURSTS_PER_BLOCK; burst++)
      cipher?.decipher(this.soft[burst], frameNumber(this.frames[burst]));
  }
}
