// Takes a control block down through the coder and the cipher, and its recorded bursts back up, with the cell's own kernels.

import { BLOCK_OCTETS } from "../../gsm/layer3/layer3";
import { range } from "../../gsm/numbers";
import { BURST_BITS } from "../../gsm/tdma/burst";
import { BURSTS_PER_BLOCK } from "../../gsm/tdma/multiframe";
import { frameNumber } from "../../gsm/tdma/time";
import { Cipher } from "../channel/cipher";
import { CODED_BITS } from "../channel/control-block";
import type { BlockJourney, BlockRequest, BurstPicture, Place } from "../interface/analyser";
import type { CipherSetting } from "../interface/channel";
import { type Bytes, type Phy, type SoftBits, split } from "../phy/phy";
import type { BurstViewer } from "./burst-viewer";
import type { SampleSource } from "./scope";

export class BlockFollower {
  private readonly block: Bytes;
  private readonly plain: Bytes;
  private readonly coded: Bytes;
  private readonly bursts: Bytes;
  private readonly soft: SoftBits;
  private readonly ciphers: readonly Cipher[];

  constructor(
    private readonly phy: Phy,
    private readonly viewer: BurstViewer,
  ) {
    this.block = phy.bytes(BLOCK_OCTETS);
    this.plain = phy.bytes(CODED_BITS / 2);
    this.coded = phy.bytes(CODED_BITS);
    this.bursts = phy.bytes(BURSTS_PER_BLOCK * BURST_BITS);
    this.soft = phy.softBits(BURSTS_PER_BLOCK * BURST_BITS);
    this.ciphers = [new Cipher(phy, false), new Cipher(phy, true)];
  }

  /** A block that the phone did not listen to is received from the mast's own samples. */
  follow(source: SampleSource, request: BlockRequest): BlockJourney | undefined {
    const { uplink, frames, tn, tsc, cipher } = request;
    const places: Place[] = uplink ? ["heard"] : ["phone", "sent"];
    for (const place of places) {
      const received = frames.flatMap((frame) => this.viewer.view(source, place, { frame, tn }, "normal", tsc) ?? []);
      if (received.length < BURSTS_PER_BLOCK) continue;
      this.soft.fill(0);
      received.forEach(({ reading }, burst) => this.soft.set(reading?.soft ?? [], burst * BURST_BITS));
      // Ciphering starts between two blocks, and the bursts tell best on which side of that this one lies.
      const setting = this.agreement(request, cipher) > this.agreement(request, undefined) ? cipher : undefined;
      return { ...this.goDown(request, setting), place, ...this.comeUp(request, received) };
    }
    return undefined;
  }

  private agreement(request: BlockRequest, setting: CipherSetting | undefined): number {
    return this.goDown(request, setting).bursts.reduce((sum, bit, index) => sum + (1 - 2 * bit) * this.soft[index], 0);
  }

  private goDown(
    { bytes, tsc, uplink, frames }: BlockRequest,
    setting: CipherSetting | undefined,
  ): Pick<BlockJourney, "plain" | "coded" | "positions" | "clearBursts" | "algorithm" | "bursts" | "sent"> {
    const { kernels } = this.phy;
    const cipher = this.ciphers[Number(uplink)];
    this.block.set(bytes);
    kernels.encodeControlBlock(this.bursts.byteOffset, this.block.byteOffset, tsc);
    kernels.describeControlBlock(this.plain.byteOffset, this.coded.byteOffset);
    const clearBursts = this.bursts.slice();
    const bursts = split(this.bursts, BURSTS_PER_BLOCK);
    cipher.set(setting);
    bursts.forEach((burst, index) => cipher.encipher(burst, frameNumber(frames[index])));
    return {
      plain: this.plain.slice(),
      coded: this.coded.slice(),
      positions: range(CODED_BITS).map((bit) => kernels.controlBitPosition(bit)),
      clearBursts,
      algorithm: setting?.algorithm,
      bursts: this.bursts.slice(),
      sent: bursts.map((burst) => this.viewer.modulate(burst)),
    };
  }

  /** With the cipher as `goDown` left it. */
  private comeUp(
    { uplink, frames }: BlockRequest,
    received: readonly BurstPicture[],
  ): Pick<BlockJourney, "received" | "softCoded" | "decoded" | "parityHolds" | "bytes"> {
    const { kernels } = this.phy;
    const cipher = this.ciphers[Number(uplink)];
    split(this.soft, BURSTS_PER_BLOCK).forEach((soft, index) => cipher.decipher(soft, frameNumber(frames[index])));
    const parityHolds = kernels.decodeControlBlock(this.block.byteOffset, this.soft.byteOffset) >= 0;
    kernels.describeControlBlock(this.plain.byteOffset, this.coded.byteOffset);
    const softCoded = new Int8Array(this.coded.slice().buffer);
    return { received, softCoded, decoded: this.plain.slice(), parityHolds, bytes: this.block.slice() };
  }
}
