// The page of flash that the factory wrote: records of a length byte, key and value run together, and a CRC.

export interface Calibration {
  /** Such as "A4". */
  readonly fpgaSize: string | undefined;
  readonly clockTrim: number;
}

const MIDDLE_TRIM = 0x1ffc;

function crc16Xmodem(bytes: Uint8Array): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return crc;
}

/** Ends at erased flash, or at the first damaged record. */
function records(page: Uint8Array): string[] {
  const view = new DataView(page.buffer, page.byteOffset, page.length);
  const found: string[] = [];
  for (let at = 0; at < page.length;) {
    const end = at + 1 + view.getUint8(at);
    if (end + 2 > page.length || view.getUint16(end, true) !== crc16Xmodem(page.subarray(at, end))) break;
    found.push(String.fromCharCode(...page.subarray(at + 1, end)));
    at = end + 2;
  }
  return found;
}

export function parseCalibration(page: Uint8Array): Calibration {
  const found = records(page);
  const valueOf = (key: string): string | undefined => found.find((text) => text.startsWith(key))?.slice(key.length);
  const trim = Number(valueOf("DAC"));
  return { fpgaSize: valueOf("B"), clockTrim: trim > 0 && trim < 0x4000 ? trim : MIDDLE_TRIM };
}
