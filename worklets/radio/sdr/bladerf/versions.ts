// Which firmware goes with which FPGA image, from Nuand's `bladerf2/compatibility.c` and `hdl/CHANGELOG`.

import { RadioFault } from "../../../interface/radio-fault";

const OLDEST_FIRMWARE = "2.1.0";
/** Earlier ones have faults in FPGA tuning and in timestamps. */
const OLDEST_FPGA = "0.11.1";
/** Both sides went over to longer stream messages together. */
const LONG_MESSAGES = { firmware: "2.5.0", fpga: "0.16.0" };
/** Newest first. */
const FIRMWARE_NEEDED = [LONG_MESSAGES, { firmware: "2.4.0", fpga: "0.14.0" }, { firmware: "2.2.0", fpga: "0.12.0" }];

export const IMAGES_URL = "https://www.nuand.com/fpga_images/";
const UPDATE_FIRMWARE = "Get newer firmware from https://www.nuand.com/fx3_images/ and write it with `bladeRF-cli -f`.";

/** Whatever follows the three numbers, such as "-git-a3d5c55f", is ignored. */
function isAtLeast(version: string, least: string): boolean {
  const rank = (text: string): number =>
    /^(\d+)\.(\d+)\.(\d+)/
      .exec(text)
      ?.slice(1)
      .reduce((sum, part) => sum * 0x10000 + Number(part), 0) ?? 0;
  return rank(version) >= rank(least);
}

export function checkFirmware(firmware: string): void {
  if (isAtLeast(firmware, OLDEST_FIRMWARE)) return;
  const cause = `The bladeRF has firmware ${firmware}, and ${OLDEST_FIRMWARE} or later is needed.`;
  throw new RadioFault("wrongVersion", cause, UPDATE_FIRMWARE);
}

export function mismatch(firmware: string, fpga: string, imageName: string): RadioFault | undefined {
  const leastFpga = isAtLeast(firmware, LONG_MESSAGES.firmware) ? LONG_MESSAGES.fpga : OLDEST_FPGA;
  if (!isAtLeast(fpga, leastFpga)) {
    const cause = `The bladeRF's FPGA image is ${fpga}, and with firmware ${firmware} it must be ${leastFpga} or later.`;
    return new RadioFault("wrongVersion", cause, `Get a newer ${imageName} from ${IMAGES_URL} and supply it.`);
  }
  const needed = FIRMWARE_NEEDED.find((pair) => isAtLeast(fpga, pair.fpga))?.firmware ?? OLDEST_FIRMWARE;
  if (isAtLeast(firmware, needed)) return undefined;
  const cause = `The bladeRF has firmware ${firmware}, and its FPGA image ${fpga} needs ${needed} or later.`;
  return new RadioFault("wrongVersion", cause, `${UPDATE_FIRMWARE} Or supply an older ${imageName}.`);
}

export function messageBytes(firmware: string, isSuperSpeed: boolean): number {
  return (isAtLeast(firmware, LONG_MESSAGES.firmware) ? 4096 : 1024) * (isSuperSpeed ? 2 : 1);
}
