import { readMsbFirst, writeMsbFirst } from "../bits";

/** A cyclic code as TS 45.003 writes them: the first bit is the highest power. */
export class Parity {
  /**
   * generator: the polynomial without its top term. Most of GSM's parity bits are sent inverted,
   * so that silence is no code word.
   */
  constructor(
    readonly length: i32,
    private readonly generator: u64,
    private readonly inverted: bool = true,
  ) {}

  of(bits: usize, count: i32): u64 {
    const aligned = this.generator << (64 - this.length);
    let register: u64 = 0;
    for (let i = 0; i < count; i++) {
      register ^= (<u64>load<u8>(bits + i)) << 63;
      register = (register << 1) ^ (aligned & (<u64>((<i64>register) >> 63)));
    }
    return (this.inverted ? ~register : register) >> (64 - this.length);
  }

  /** `added` changes the parity: on purpose, to make a bad frame, or to colour it. */
  write(parity: usize, bits: usize, count: i32, added: u64 = 0): void {
    writeMsbFirst(parity, this.of(bits, count) ^ added, this.length);
  }

  matches(parity: usize, bits: usize, count: i32, added: u64 = 0): bool {
    return readMsbFirst(parity, this.length) == (this.of(bits, count) ^ added);
  }
}

/** What a decoder returns: the number of mended bits, or for a bad frame its complement, which is negative. */
export function verdict(good: bool, errors: i32): i32 {
  return good ? errors : ~errors;
}
