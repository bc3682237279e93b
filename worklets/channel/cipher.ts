import { cipherCount } from "../../gsm/tdma/time";
import type { CipherSetting } from "../interface/channel";
import type { Bytes, Phy, SoftBits } from "../phy/phy";

const KEYSTREAM_BITS = 114;
const KEY_OCTETS = 16;

/** One direction of a channel's A5 (TS 43.020 annex C). Without a setting it changes nothing. */
export class Cipher {
  private algorithm?: CipherSetting["algorithm"];
  private readonly key: Bytes;
  private readonly keystream: Bytes;

  constructor(
    private readonly phy: Phy,
    private readonly uplink: boolean,
  ) {
    this.key = phy.bytes(KEY_OCTETS);
    this.keystream = phy.bytes(2 * KEYSTREAM_BITS);
  }

  set(setting: CipherSetting | undefined): void {
    this.algorithm = setting?.algorithm;
    // A5/3 repeats Kc to fill KASUMI's key (TS 55.216 §4.3).
    for (let i = 0; i < KEY_OCTETS; i++) this.key[i] = setting ? setting.key[i % setting.key.length] : 0;
  }

  encipher(burst: Bytes, fn: number): void {
    if (this.algorithm) this.phy.kernels.applyKeystream(burst.byteOffset, this.generate(fn));
  }

  /** Doing it twice undoes it. */
  decipher(soft: SoftBits, fn: number): void {
    if (this.algorithm) this.phy.kernels.decipherSoftBurst(soft.byteOffset, this.generate(fn));
  }

  /** Returns the pointer to this direction's half. */
  private generate(fn: number): number {
    const { kernels } = this.phy;
    if (this.algorithm === "A5/1")
      kernels.a51Keystream(this.keystream.byteOffset, this.key.byteOffset, cipherCount(fn));
    else kernels.a53Keystream(this.keystream.byteOffset, this.key.byteOffset, cipherCount(fn));
    return this.keystream.byteOffset + (this.uplink ? KEYSTREAM_BITS : 0);
  }
}
