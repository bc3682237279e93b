// Sees to it that the FPGA runs an image that we can drive.

import { RadioFault } from "../../../interface/radio-fault";
import type { OpenContext } from "../device";
import { becomes } from "../waiting";
import type { Board } from "./boards";
import type { Control } from "./control";
import { howToSupply, misbehaved, missingImage } from "./faults";
import type { Firmware } from "./firmware";

const State = { erased: 1, loading: 2, running: 4 };
const LONGEST_STEP_MS = 5000;
const SIGNATURE = 0xace0ba5e;

/** The firmware keeps this for the image that runs. It is Boost's `hash_combine` over signed bytes, as with UHD. */
function hashOf(image: Uint8Array): number {
  return image.reduce(
    (hash, byte) => (hash ^ (((byte << 24) >> 24) + 0x9e3779b9 + (hash << 6) + (hash >>> 2))) >>> 0,
    0,
  );
}

/** Returns whether the FPGA has started. */
async function load(firmware: Firmware, image: Uint8Array, context: OpenContext): Promise<boolean> {
  const reaches = (state: number): Promise<boolean> =>
    becomes(
      async () => (await firmware.askByte("state")) === state,
      LONGEST_STEP_MS,
      (milliseconds) => context.pause(milliseconds),
    );
  const pieceBytes = (await firmware.askByte("usbGeneration")) === 3 ? 512 : 64;
  await firmware.tell("eraseFpga", new Uint8Array(1));
  if (!(await reaches(State.erased))) throw misbehaved("The USRP's FPGA was not erased.");
  await firmware.tell("beginImage", new Uint8Array(1));
  if (!(await reaches(State.loading))) throw misbehaved("The USRP's FPGA did not get ready for an image.");
  for (let at = 0; at < image.length; at += pieceBytes) {
    await firmware.tell("imagePiece", image.slice(at, at + pieceBytes));
    context.progress("Loading the FPGA", Math.min(1, (at + pieceBytes) / image.length));
  }
  return reaches(State.running);
}

/** An image that runs is kept, unless the user has supplied another. Either way the FPGA is then reset. */
export async function startFpga(firmware: Firmware, board: Board, context: OpenContext): Promise<void> {
  const setHash = (hash: number): Promise<void> =>
    firmware.tell("setImageHash", new Uint8Array(Uint32Array.of(hash).buffer));
  const isRunning = (await firmware.askByte("state")) === State.running;
  const runningHash = isRunning ? (await firmware.ask("imageHash", 4)).getUint32(0, true) : 0;
  const image = await context.image(board.image);
  if (!image && runningHash === 0) throw missingImage(board.image);

  const hash = image ? hashOf(image) : runningHash;
  if (image && (!isRunning || hash !== runningHash)) {
    // If loading is cut short, no program may take the old image to be there.
    await setHash(0);
    if (!(await load(firmware, image, context)))
      throw new RadioFault("wrongImage", `The FPGA did not start with ${board.image}.`, howToSupply(board.image));
    await setHash(hash);
  }
  await firmware.tell("resetFpga", new Uint8Array(4));
}

/** Returns the version. */
export async function checkFpga(control: Control, { image, fpgaMajorVersion }: Board): Promise<string> {
  const { high, low } = await control.read("version");
  if (high !== SIGNATURE) throw new RadioFault("wrongImage", "The FPGA's image is not a USRP's.", howToSupply(image));
  const version = `${low >>> 16}.${low & 0xffff}`;
  if (low >>> 16 === fpgaMajorVersion) return version;
  const cause = `The USRP's FPGA image has version ${version}, and version ${fpgaMajorVersion} is needed.`;
  throw new RadioFault("wrongVersion", cause, howToSupply(image));
}
