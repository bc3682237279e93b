// The fixed parts of each burst (TS 45.002 §5.2).

import { writeMsbFirst } from "../bits";

export const BURST_BITS = 148;
export const TAIL_LENGTH = 3;

export const PAYLOAD_BITS = 114;
export const STEALING_FLAG_ODD = 60;
export const STEALING_FLAG_EVEN = 87;
export const NORMAL_TRAINING_START = 61;
export const NORMAL_TRAINING_BITS = 26;

export const SYNC_HALF_BITS = 39;
export const SYNC_TRAINING_START = 42;
export const SYNC_TRAINING_BITS = 64;
export const SYNC_SECOND_HALF = 106;

export const ACCESS_BITS = 88;
/** The extended tail and the synchronisation sequence. */
export const ACCESS_TRAINING_BITS = 49;

/** Table 5.2.3a: TSC set 1. */
const TRAINING_SEQUENCES = memory.data<u32>([
  0b00100101110000100010010111, 0b00101101110111100010110111, 0b01000011101110100100001110,
  0b01000111101101000100011110, 0b00011010111001000001101011, 0b01001110101100000100111010,
  0b10100111110110001010011111, 0b11101111000100101110111100,
]);

/** Where payload bit `j` (0 to 113) lies in a normal burst. */
export function payloadPosition(j: i32): i32 {
  return j < PAYLOAD_BITS / 2 ? TAIL_LENGTH + j : STEALING_FLAG_EVEN + 1 + j - PAYLOAD_BITS / 2;
}

function writeTail(bits: usize): void {
  store<u16>(bits, 0);
  store<u8>(bits, 0, 2);
}

function writeTails(burst: usize): void {
  writeTail(burst);
  writeTail(burst + BURST_BITS - TAIL_LENGTH);
}

/** §5.2.3: writes the tails and the training sequence, and leaves the rest. */
export function frameNormalBurst(burst: usize, tsc: i32): void {
  assert(<u32>tsc < 8);
  writeTails(burst);
  writeMsbFirst(burst + NORMAL_TRAINING_START, load<u32>(TRAINING_SEQUENCES + 4 * tsc), NORMAL_TRAINING_BITS);
}

/** §5.2.5 */
export function frameSyncBurst(burst: usize): void {
  writeTails(burst);
  writeMsbFirst(burst + SYNC_TRAINING_START, 0b10111001011000100000010000001111, 32);
  writeMsbFirst(burst + SYNC_TRAINING_START + 32, 0b00101101010001010111011000011011, 32);
}

/** §5.2.7 */
export function frameAccessBurst(burst: usize): void {
  writeMsbFirst(burst, 0b00111010, 8);
  writeMsbFirst(burst + 8, 0b01001011011111111001100110101010001111000, ACCESS_TRAINING_BITS - 8);
  writeTail(burst + ACCESS_BITS - TAIL_LENGTH);
}

/** §5.2.4: all zeros, which GMSK turns into a tone 67.7 kHz above the carrier. */
export function buildFrequencyBurst(burst: usize): void {
  memory.fill(burst, 0, BURST_BITS);
}

/** §5.2.6 */
export function buildDummyBurst(burst: usize): void {
  writeTails(burst);
  writeMsbFirst(burst + TAIL_LENGTH, 0b111110110111011000001010010011100000100100010000, 48);
  writeMsbFirst(burst + TAIL_LENGTH + 48, 0b000111110001110001011100010111000101011101001010, 48);
  writeMsbFirst(burst + TAIL_LENGTH + 96, 0b0011001100111001111010011111000100101111101010, 46);
}
