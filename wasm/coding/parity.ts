import { readMsbFirst, readOctet, writeMsbFirst } from "../bits";

/** One step of long division. Register and generator have their highest power at the top. */
function divide(register: u64, generator: u64): u64 {
  return (register << 1) ^ (generator & (<u64>((<i64>register) >> 63)));
}

/** A cyclic code as TS 45.003 writes them: the first bit is the highest power. */
export class Parity {
  private readonly aligned: u64;
  /** Per octet, u64: what eight steps make of it. */
  private readonly remainders: usize;

  /**
   * generator: the polynomial without its top term. Most of GSM's parity bits are sent inverted,
   * so that silence is no code word.
   */
  constructor(
    readonly length: i32,
    generator: u64,
    private readonly inverted: bool = true,
  ) {
    const aligned = generator << (64 - length);
    const remainders = heap.alloc(8 * 256);
    for (let octet = 0; octet < 256; octet++) {
      let register = (<u64>octet) << 56;
      for (let step = 0; step < 8; step++) register = divide(register, aligned);
      store<u64>(remainders + 8 * octet, register);
    }
    this.aligned = aligned;
    this.remainders = remainders;
  }

  of(bits: usize, count: i32): u64 {
    let register: u64 = 0;
    let i = 0;
    for (; i + 8 <= count; i += 8)
      register = (register << 8) ^ load<u64>(this.remainders + 8 * ((<u32>(register >> 56)) ^ readOctet(bits + i)));
    for (; i < count; i++) register = divide(register ^ ((<u64>load<u8>(bits + i)) << 63), this.aligned);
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
