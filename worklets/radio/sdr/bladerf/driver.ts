// The bladeRF 2.0 micro in FPGA tuning mode, in which the device sets up its AD9361 itself.
// Checked against a model, untested on hardware.

import type { Device, DeviceFacts, Driver, OpenContext } from "../device";
import { BladeRf, MOST_ATTENUATION_DB, RECEIVE_GAIN_DB } from "./bladerf";
import { parseCalibration } from "./calibration";
import { Commands } from "./commands";
import { Firmware, INTERFACE, misbehaved } from "./firmware";
import { startFpga } from "./fpga";
import { checkFirmware, messageBytes } from "./versions";

/** The firmware is busy while it loads an image from its flash. */
const LONGEST_BOOT_MS = 30_000;

async function open(usb: USBDevice, context: OpenContext): Promise<Device> {
  await usb.open();
  if (!usb.configuration) await usb.selectConfiguration(1);
  await usb.claimInterface(INTERFACE);
  const firmware = new Firmware(usb, (milliseconds) => context.pause(milliseconds));
  const commands = new Commands(firmware);

  const firmwareVersion = await firmware.version();
  checkFirmware(firmwareVersion);
  if (!(await firmware.becomes(async () => (await firmware.ask("isReady")) === 1, LONGEST_BOOT_MS)))
    throw misbehaved("The bladeRF's firmware did not get ready.");
  await firmware.select("idle");
  const { fpgaSize, clockTrim } = parseCalibration(await firmware.calibrationPage());
  const fpgaVersion = await startFpga({ firmware, commands, firmwareVersion, fpgaSize }, context);

  const facts: DeviceFacts = {
    name: `bladeRF 2.0 micro${fpgaSize ? ` x${fpgaSize}` : ""}`,
    serial: usb.serialNumber ?? "",
    versions: `firmware ${firmwareVersion}, FPGA ${fpgaVersion}`,
    // The device takes whole hertz only, which six times the symbol rate is and four times is not.
    samplesPerSymbol: context.isWide ? 12 : 6,
    // The converters have 12 bits, and 2048 would wrap round.
    fullScale: 2047,
    // osmo-trx's guess at four samples a symbol. The filters' delay is a number of samples, whatever the rate.
    loopDelaySamples: 60,
    fullScaleDbm: 0,
    mostReceiveGainDb: RECEIVE_GAIN_DB.most,
    mostAttenuationDb: MOST_ATTENUATION_DB,
  };
  const board = { clockTrim, messageBytes: messageBytes(firmwareVersion, firmware.isSuperSpeed) };
  const device = new BladeRf(facts, firmware, commands, board);
  context.progress("Setting up the transceiver", 0);
  await device.initialise();
  return device;
}

export const bladeRfDriver: Driver = { open };
