// Sees to it that the FPGA runs an image that goes with the firmware.

import { RadioFault } from "../../../interface/radio-fault";
import type { OpenContext } from "../device";
import type { Commands } from "./commands";
import { type Firmware, misbehaved } from "./firmware";
import { IMAGES_URL, mismatch } from "./versions";

/** An image has the same length in every release. */
const IMAGE_BYTES: Readonly<Record<string, number | undefined>> = { A4: 2_632_660, A5: 4_244_820, A9: 12_858_972 };
/** A whole number of USB packets, so that the firmware sees one transfer. */
const PIECE_BYTES = 1 << 18;
const LONGEST_START_MS = 2000;
const STEP = "Loading the FPGA";

export interface Board {
  readonly firmware: Firmware;
  readonly commands: Commands;
  readonly firmwareVersion: string;
  readonly fpgaSize: string | undefined;
}

async function isLoaded(firmware: Firmware): Promise<boolean> {
  return (await firmware.ask("isFpgaLoaded")) === 1;
}

async function load(firmware: Firmware, image: Uint8Array, context: OpenContext): Promise<boolean> {
  await firmware.select("fpgaLoad");
  if ((await firmware.ask("beginLoad")) !== 0) throw misbehaved("The bladeRF's FPGA did not get ready for an image.");
  for (let at = 0; at < image.length; at += PIECE_BYTES) {
    context.progress(STEP, at / image.length);
    await firmware.send(image.slice(at, at + PIECE_BYTES));
  }
  context.progress(STEP, 1);
  return firmware.becomes(() => isLoaded(firmware), LONGEST_START_MS);
}

/** Returns the image's version. One that already runs is kept if it fits. */
export async function startFpga(board: Board, context: OpenContext): Promise<string> {
  const { firmware, commands, firmwareVersion, fpgaSize = "" } = board;
  const name = `hostedx${fpgaSize}.rbf`;
  const running = async (): Promise<{ version: string; fault?: RadioFault | undefined }> => {
    await firmware.select("radio");
    const version = await commands.fpgaVersion();
    return { version, fault: mismatch(firmwareVersion, version, name) };
  };
  const before = (await isLoaded(firmware)) ? await running() : undefined;
  if (before && !before.fault) return before.version;

  const bytes = IMAGE_BYTES[fpgaSize];
  if (bytes === undefined) {
    const cause = "The bladeRF's calibration data do not say which FPGA it has.";
    throw new RadioFault("failed", cause, "Load its image with `bladeRF-cli -l`, or restore the calibration data.");
  }
  const fix = `Get ${name} from ${IMAGES_URL} and supply it.`;
  const image = await context.image(name);
  if (!image) throw before?.fault ?? new RadioFault("missingImage", `The bladeRF needs the image ${name}.`, fix);
  if (image.length !== bytes)
    throw new RadioFault("wrongImage", `${name} has ${image.length} bytes, and should have ${bytes}.`, fix);
  if (!(await load(firmware, image, context)))
    throw new RadioFault("wrongImage", `The bladeRF's FPGA did not start with ${name}.`, fix);

  const { version, fault } = await running();
  if (fault) throw fault;
  return version;
}
