// A USRP has no firmware after power-up. Its boot loader takes it as an Intel HEX file's records.

import { RadioFault } from "../../../interface/radio-fault";
import type { OpenContext } from "../device";
import { howToSupply, missingImage } from "./faults";
import type { Firmware } from "./firmware";

const IMAGE = "usrp_b200_fw.hex";
const MAJOR_VERSION = 8;
/** The boot loader calls itself Cypress. */
const MANUFACTURERS = ["Ettus Research LLC", "National Instruments Corp.", "Free Software Folks"];
const RecordType = { data: 0, end: 1, upperAddress: 4, entryPoint: 5 };

interface Program {
  readonly pieces: readonly { readonly address: number; readonly data: Uint8Array<ArrayBuffer> }[];
  readonly entryPoint: number;
}

/** A record is a length, a 16-bit address, a type, the data, and a byte that makes the sum zero. */
function parseProgram(file: Uint8Array): Program | undefined {
  const pieces = [];
  let upperAddress = 0;
  let entryPoint: number | undefined;
  for (const line of new TextDecoder().decode(file).trim().split(/\s+/)) {
    if (!/^:([0-9a-f]{2}){5,}$/i.test(line)) return undefined;
    const bytes = Uint8Array.from(line.slice(1).match(/../g) ?? [], (pair) => parseInt(pair, 16));
    const fields = new DataView(bytes.buffer);
    const [length, , , type] = bytes;
    if (bytes.length !== length + 5 || bytes.reduce((sum, byte) => sum + byte) % 256 !== 0) return undefined;

    if (type === RecordType.end) return entryPoint === undefined ? undefined : { pieces, entryPoint };
    if (type === RecordType.upperAddress && length === 2) upperAddress = fields.getUint16(4) * 0x10000;
    else if (type === RecordType.entryPoint && length === 4) entryPoint = fields.getUint32(4);
    else if (type !== RecordType.data) return undefined;
    // The boot loader would take an empty write for the order to start.
    else if (length > 0) pieces.push({ address: upperAddress + fields.getUint16(1), data: bytes.slice(4, -1) });
  }
  return undefined;
}

export function hasFirmware({ manufacturerName }: USBDevice): boolean {
  return MANUFACTURERS.includes(manufacturerName ?? "");
}

/** The device then leaves the bus, and comes back with its own serial number. */
export async function loadFirmware(firmware: Firmware, context: OpenContext): Promise<never> {
  const file = await context.image(IMAGE);
  if (!file) throw missingImage(IMAGE);
  const program = parseProgram(file);
  if (!program) throw new RadioFault("wrongImage", `${IMAGE} is damaged, or is not firmware.`, howToSupply(IMAGE));

  for (const [index, { address, data }] of program.pieces.entries()) {
    await firmware.tell("writeMemory", data, address);
    context.progress("Loading the firmware", (index + 1) / program.pieces.length);
  }
  // It may be gone before it has answered.
  await firmware.tell("writeMemory", new Uint8Array(0), program.entryPoint).catch(() => undefined);
  throw new RadioFault("restarting", "The USRP is starting its firmware.", "Choose it once more when it is back.");
}

/** Returns the version. */
export async function checkFirmware(firmware: Firmware): Promise<string> {
  const answer = await firmware.ask("version", 2);
  const version = `${answer.getUint8(0)}.${answer.getUint8(1)}`;
  if (answer.getUint8(0) === MAJOR_VERSION) return version;
  const cause = `The USRP runs firmware ${version}, and version ${MAJOR_VERSION} is needed.`;
  throw new RadioFault("wrongVersion", cause, `${howToSupply(IMAGE)} Then take the USRP off its power for a moment.`);
}
