// What the FPGA drives on the board: the switches, the SPI bus, and the reference for the 40 MHz oscillator.

import { RadioFault } from "../../../interface/radio-fault";
import { becomes, type Pause } from "../waiting";
import type { SpiPort } from "./ad9361/chip";
import type { Board } from "./boards";
import type { Control, Write } from "./control";

const Register = { spiDivider: 8, spiFormat: 9, spiData: 10, pins: 16, pulseSource: 48 };
const Pin = { miniReference: 1, resetChip: 1 << 2, receiveLowBand: 1 << 3, transmitLowBand: 1 << 6, swapSides: 1 << 8 };
/** With "external" a mini would take its reference socket for a pulse per second. */
const INTERNAL_PULSE = 2;

const BUS_CLOCK_HZ = 100e6;
const SPI_BITS = 24;
/** The ADF4001's lines have slow filters. */
const SPI_CHIPS = {
  ad9361: { select: 1, edges: 1 << 31, hz: 1e6 },
  adf4001: { select: 2, edges: 1 << 30, hz: 10e3 },
};
type SpiChip = keyof typeof SPI_CHIPS;

const LONGEST_LOCK_MS = 3000;

/** The ADF4001's latches, the initialising one first, each with its address in the low bits: 40 MHz / 4 = 10 MHz / 1. */
function referenceLatches(isSteering: boolean): number[] {
  const [lockDetectOutput, positiveSlope, floating, mostCurrent] = [1 << 4, 1 << 7, 1 << 8, 0o77 << 15];
  const mode = lockDetectOutput | positiveSlope | mostCurrent | (isSteering ? 0 : floating);
  return [mode | 3, mode | 2, 1 << 2, (4 << 8) | 1];
}

export class Mainboard implements SpiPort {
  private readonly pins: number;
  private selected?: SpiChip;

  constructor(
    private readonly control: Control,
    private readonly board: Board,
    private readonly pause: Pause,
  ) {
    // The low bands reach up to 2.2 GHz.
    const bands = board.isMini ? 0 : Pin.receiveLowBand | Pin.transmitLowBand;
    this.pins = bands | (board.channel === 1 ? Pin.swapSides : 0);
  }

  /** Resets the AD9361, which another program may have left transmitting. */
  async initialise(): Promise<void> {
    await this.control.write("board", [
      [Register.pins, this.pins | Pin.resetChip],
      [Register.pins, this.pins],
      [Register.pulseSource, INTERNAL_PULSE],
    ]);
    await this.useReference(false);
  }

  async useReference(isUsed: boolean): Promise<void> {
    const { control, board } = this;
    if (board.isMini) await control.write("board", [[Register.pins, this.pins | (isUsed ? Pin.miniReference : 0)]]);
    else await this.shiftOut("adf4001", referenceLatches(isUsed));
    const isLocked = async (): Promise<boolean> => ((await control.read("status")).low & 1) === 1;
    if (!isUsed || (await becomes(isLocked, LONGEST_LOCK_MS, this.pause))) return;
    const fix = "Connect 10 MHz to its REF socket, or use its own clock.";
    throw new RadioFault("noLock", "The USRP does not lock to the external reference.", fix);
  }

  send(words: readonly number[]): Promise<void> {
    return this.shiftOut("ad9361", words);
  }

  async exchange(word: number): Promise<number> {
    const [, { low }] = await Promise.all([this.send([word]), this.control.read("spi")]);
    return low;
  }

  private shiftOut(chip: SpiChip, words: readonly number[]): Promise<void> {
    const { select, edges, hz } = SPI_CHIPS[chip];
    const selection: Write[] = [
      [Register.spiDivider, BUS_CLOCK_HZ / hz / 2 - 1],
      [Register.spiFormat, edges | (SPI_BITS << 24) | select],
    ];
    const data = words.map((word): Write => [Register.spiData, word << (32 - SPI_BITS)]);
    const writes = chip === this.selected ? data : [...selection, ...data];
    this.selected = chip;
    return this.control.write("board", writes);
  }
}
