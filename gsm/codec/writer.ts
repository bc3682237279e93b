export class Writer {
  private readonly written: number[] = [];
  private position = 0;

  get bitPosition(): number {
    return this.position;
  }

  bits(count: number, value: number): void {
    if (!Number.isInteger(value) || value < 0 || value >= 2 ** count) {
      throw new RangeError(`${value} does not fit in ${count} bits`);
    }
    for (let bit = count - 1; bit >= 0; bit--, this.position++) {
      if ((this.position & 7) === 0) this.written.push(0);
      this.written[this.position >> 3] |= (Math.floor(value / 2 ** bit) & 1) << (7 - (this.position & 7));
    }
  }

  octets(bytes: Iterable<number>): void {
    for (const octet of bytes) this.bits(8, octet);
  }

  /** The bytes that `write` produces. */
  static collect(write: (writer: Writer) => void): Uint8Array {
    const writer = new Writer();
    write(writer);
    return Uint8Array.from(writer.written);
  }
}
