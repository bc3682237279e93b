import type { CipherSetting } from "../interface/channel";
import type { Bytes, Phy, SoftBits } from "../phy/phy";
import { Cipher } from "./cipher";
import type { BlockReceiver } from "./control-block";
import type { TrafficReceiver } from "./traffic-receiver";

/**
 * Both directions of a channel's ciphering, and the change from one setting to the next
 * (TS 44.018 §3.4.7). A phone changes at once. The network cannot know when the phone will, so it
 * tries both settings on each block, and changes with the first that needs the new.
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

  /** Traffic is deciphered as it comes, since each burst serves two frames. */
  decipher(soft: SoftBits, fn: number): void {
    this.receiving.decipher(soft, fn);
  }

  decodeFacch(receiver: TrafficReceiver): boolean {
    if (receiver.decodeFacch()) return true;
    if (!this.awaiting) return false;
    this.swapCiphers(receiver);
    const good = receiver.decodeFacch();
    if (good) this.change(this.awaitedSetting);
    else this.swapCiphers(receiver);
    return good;
  }

  private swapCiphers(receiver: TrafficReceiver): void {
    receiver.toggle(this.receiving);
    receiver.toggle(this.awaited);
  }

  decode(receiver: BlockReceiver): boolean {
    if (!this.awaiting || !receiver.decode(this.awaited)) return receiver.decode(this.receiving);
    this.change(this.awaitedSetting);
    return true;
  }
}
