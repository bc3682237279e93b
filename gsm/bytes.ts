export function toHex(bytes: Uint8Array, separator = ""): string {
  return Array.from(bytes, (octet) => octet.toString(16).padStart(2, "0")).join(separator);
}

/** White space between octets is allowed. */
export function fromHex(text: string): Uint8Array {
  const digits = text.replace(/\s/g, "");
  if (!/^([0-9a-f]{2})*$/i.test(digits)) throw new RangeError(`not a whole number of hex octets: "${text}"`);
  return new Uint8Array(digits.length / 2).map((_, at) => parseInt(digits.slice(2 * at, 2 * at + 2), 16));
}

export function concat(...parts: readonly ArrayLike<number>[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Bits count from the highest of the first octet. */
export function bitAt(bytes: Uint8Array, position: number): number {
  return (bytes[position >> 3] >> (7 - (position & 7))) & 1;
}

/** `count` bits as a number, the first highest. */
export function bitsAt(bytes: Uint8Array, start: number, count: number): number {
  let value = 0;
  for (let position = start; position < start + count; position++) value = 2 * value + bitAt(bytes, position);
  return value;
}

export function setBit(bytes: Uint8Array, position: number, bit: number): void {
  const shift = 7 - (position & 7);
  bytes[position >> 3] = (bytes[position >> 3] & ~(1 << shift)) | (bit << shift);
}

/** What fills the unused end of a block on the air (TS 44.006 §5.2). */
export const PADDING = 0x2b;

export function padded(bytes: ArrayLike<number>, length: number): Uint8Array {
  const block = new Uint8Array(length).fill(PADDING);
  block.set(bytes);
  return block;
}
