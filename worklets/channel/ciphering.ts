import type { CipherSetting } from "../interface/channel";
import type { Bytes, Phy } from "../phy/phy";
import { Cipher } from "./cipher";
import type { BlockReceiver } from "./control-block";

/**
 * Both directions of a channel's ciphering, and the change from one setting to the next
 * (TS 44.018 §3.4.7). A phone changes at once. The network cannot know when the phone will, so it
 * tries the new setting and then the old on each block, and changes with the first that needs the new.
 */
export class Ciphering {
  private readonly sending: Cipher;
  private readonly receiving: Cipher;
  private readonly awaited: Cipher;
  private awaitedSetting?: CipherSetting;
  private awaiting = false;
  private sendingSetting?: CipherSetting;
  private sendingIsCurrent = true;

  constructor(phy: Phy, sendsUplink: boolean) {
    this.sending = new Cipher(phy, sendsUplink);
    this.receiving = new Cipher(phy, !sendsUplink);
    this.awaited = new Cipher(phy, !sendsUplink);
  }

  change(setting: CipherSetting | undefined): void {
    this.awaiting = false;
    this.receiving.set(setting);
    this.sendingSetting = setting;
    this.sendingIsCurrent = false;
  }

  changeWithPeer(setting: CipherSetting | undefined): void {
    this.awaiting = true;
    this.awaitedSetting = setting;
    this.awaited.set(setting);
  }

  /** A change reaches the transmitter only between blocks. */
  startBlock(): void {
    if (!this.sendingIsCurrent) this.sending.set(this.sendingSetting);
    this.sendingIsCurrent = true;
  }

  encipher(burst: Bytes, fn: number): void {
    this.sending.encipher(burst, fn);
  }

  decode(receiver: BlockReceiver): boolean {
    if (!this.awaiting || !receiver.decode(this.awaited)) return receiver.decode(this.receiving);
    this.change(this.awaitedSetting);
    return true;
  }
}
