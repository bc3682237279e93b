// The members of the family, and how to tell them apart.

import { RadioFault } from "../../../interface/radio-fault";
import type { Firmware } from "./firmware";

export interface Board {
  readonly name: string;
  readonly image: string;
  readonly fpgaMajorVersion: number;
  /** A mini has no band switches, and its FPGA steers the oscillator. */
  readonly isMini: boolean;
  /** The AD9361's channel behind the sockets of side A, from 0. */
  readonly channel: 0 | 1;
}

/** The B200 and B210 of Ettus share USB product id 0x20, and differ only in their EEPROM. */
const PRODUCTS = [
  { name: "B200", usbId: 0x7813, eepromIds: [1, 0x7737, 0x7813] },
  { name: "B210", usbId: 0x7814, eepromIds: [2, 0x7738, 0x7814] },
  { name: "B200mini", usbId: 0x21, eepromIds: [3, 0x7739] },
  { name: "B205mini", usbId: 0x22, eepromIds: [4, 0x773a] },
];

/** Where the revision and the product are, by the EEPROM's first word. */
const IDENTITY_ADDRESSES = new Map([
  [0xb2145943, 0x04dc],
  [0xb01a5943, 0x7f0a],
]);
/** From here on the B200 has an AD9364, which has no second channel. */
const FIRST_SINGLE_CHANNEL_REVISION = 5;

async function readIdentity(firmware: Firmware): Promise<{ revision: number; eepromId: number } | undefined> {
  const address = IDENTITY_ADDRESSES.get((await firmware.ask("readEeprom", 4)).getUint32(0, true));
  if (address === undefined) return undefined;
  const words = await firmware.ask("readEeprom", 4, address);
  return { revision: words.getUint16(0, true), eepromId: words.getUint16(2, true) };
}

export async function identify(usbProductId: number, firmware: Firmware): Promise<Board> {
  const { revision, eepromId } = (await readIdentity(firmware)) ?? { revision: 0, eepromId: 0 };
  const product =
    PRODUCTS.find(({ usbId }) => usbId === usbProductId) ??
    PRODUCTS.find(({ eepromIds }) => eepromIds.includes(eepromId));
  if (!product) {
    const cause = "The USRP's EEPROM does not say which model it is.";
    throw new RadioFault("wrongVersion", cause, "Restore its product code with UHD's `usrp_burn_mb_eeprom`.");
  }
  const { name } = product;
  const isMini = name.endsWith("mini");
  return {
    name: `USRP ${name}`,
    image: `usrp_${name.toLowerCase()}_fpga.bin`,
    fpgaMajorVersion: isMini ? 7 : 16,
    isMini,
    channel: isMini || (name === "B200" && revision >= FIRST_SINGLE_CHANNEL_REVISION) ? 0 : 1,
  };
}
