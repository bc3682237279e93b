// The USRP B200, B210, B200mini and B205mini. Checked against a model, untested on hardware.

import type { Device, DeviceFacts, Driver, OpenContext } from "../device";
import type { Pause } from "../waiting";
import { Chip } from "./ad9361/chip";
import { MOST_GAIN_INDEX } from "./ad9361/gain-tables";
import { MOST_ATTENUATION_DB, Transceiver } from "./ad9361/transceiver";
import { B200 } from "./b200";
import { identify } from "./boards";
import { checkFirmware, hasFirmware, loadFirmware } from "./boot";
import { Control } from "./control";
import { Firmware } from "./firmware";
import { checkFpga, startFpga } from "./fpga";
import { Mainboard } from "./mainboard";
import { TICKS_PER_SYMBOL } from "./packets";
import { RadioCore } from "./radio-core";

/** The first has no endpoint, and the others one each. */
const INTERFACES = [0, 1, 2, 3, 4];

async function open(usb: USBDevice, context: OpenContext): Promise<Device> {
  await usb.open();
  if (!usb.configuration) await usb.selectConfiguration(1);
  const firmware = new Firmware(usb);
  if (!hasFirmware(usb)) return loadFirmware(firmware, context);
  for (const number of INTERFACES) await usb.claimInterface(number);

  const firmwareVersion = await checkFirmware(firmware);
  const board = await identify(usb.productId, firmware);
  await startFpga(firmware, board, context);
  const control = new Control(usb);
  const fpgaVersion = await checkFpga(control, board);

  const pause: Pause = (milliseconds) => context.pause(milliseconds);
  const mainboard = new Mainboard(control, board, pause);
  // A mini uses the chip's ports A. The others have their low bands on receive port C and transmit port B.
  const wiring = {
    channel: board.channel,
    receivePort: board.isMini ? "A" : "C",
    transmitPort: board.isMini ? "A" : "B",
  } as const;
  const transceiver = new Transceiver(new Chip(mainboard, pause), wiring);
  const samplesPerSymbol = context.isWide ? 12 : 4;
  const core = new RadioCore(control, TICKS_PER_SYMBOL / samplesPerSymbol);
  await mainboard.initialise();
  await transceiver.initialise((done) => context.progress("Setting up the transceiver", done));
  await core.initialise();

  const facts: DeviceFacts = {
    name: board.name,
    serial: usb.serialNumber ?? "",
    versions: `firmware ${firmwareVersion}, FPGA ${fpgaVersion}`,
    samplesPerSymbol,
    fullScale: 32767,
    // osmo-trx's figure for four samples a symbol and this master clock. At twelve it is a guess.
    loopDelaySamples: 67,
    // Between osmo-trx's measurements of the low and the high bands.
    fullScaleDbm: 9,
    mostReceiveGainDb: MOST_GAIN_INDEX,
    mostAttenuationDb: MOST_ATTENUATION_DB,
  };
  return new B200(facts, { usb, control, mainboard, transceiver, core });
}

export const b200Driver: Driver = { open };
