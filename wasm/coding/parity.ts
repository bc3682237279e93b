/**
 * The remainder of a cyclic code, as TS 45.003 writes them: the first bit is the highest power.
 * generator: the polynomial without its top term, D^degree.
 */
export function remainder(bits: usize, count: i32, generator: u64, degree: i32): u64 {
  const aligned = generator << (64 - degree);
  let register: u64 = 0;
  for (let i = 0; i < count; i++) {
    register ^= (<u64>load<u8>(bits + i)) << 63;
    register = (register << 1) ^ (aligned & (<u64>((<i64>register) >> 63)));
  }
  return register >> (64 - degree);
}

/** Most GSM parity bits are sent inverted, so that silence is no code word. */
export function invertedRemainder(bits: usize, count: i32, generator: u64, degree: i32): u64 {
  return remainder(bits, count, generator, degree) ^ (((<u64>1) << degree) - 1);
}
