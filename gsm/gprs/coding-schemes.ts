// What the real-time worker must know of GPRS without decoding anything.

/** The octets of a radio block in CS-1 to CS-4, whose spare bits fill a last octet (TS 44.060 §10.2). */
export const SCHEME_OCTETS: readonly number[] = [23, 34, 40, 54];
export const LONGEST_RADIO_BLOCK = 54;

/** A radio block's first two bits (TS 44.060 §10.4.7). */
export const DATA_PAYLOAD = 0;
export const CONTROL_PAYLOAD = 1;
const DUMMY_TYPES = { downlink: 0b100101, uplink: 0b000011 };

/** Whether it only fills its place, and perhaps carries a USF (TS 44.060 §11.2.8, §11.2.8b). */
export function isDummyBlock(block: Uint8Array, uplink: boolean): boolean {
  return block[0] >> 6 === CONTROL_PAYLOAD && block[1] >> 2 === (uplink ? DUMMY_TYPES.uplink : DUMMY_TYPES.downlink);
}

/** Whether a CHANNEL REQUEST asks for a single block or for one-phase packet access (TS 44.018 table 9.1.8.1). */
export function isPacketAccess(reference: number): boolean {
  return reference >> 4 === 0b0111 && reference !== 0x7f;
}
