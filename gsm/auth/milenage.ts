// Milenage as a GSM network uses it (TS 55.205; its functions f2 to f4 are in TS 35.206 §4.1).

import type { AuthenticationResult } from "./comp128v1";

function xor(...parts: Uint8Array[]): Uint8Array {
  return parts.reduce((sum, part) => sum.map((octet, index) => octet ^ part[index]));
}

/** `encrypt` is one block of AES-128 under the subscriber's key. */
export function gsmMilenage(
  encrypt: (block: Uint8Array) => Uint8Array,
  opc: Uint8Array,
  rand: Uint8Array,
): AuthenticationResult {
  const common = xor(encrypt(xor(rand, opc)), opc);
  const output = (rotation: number, constant: number): Uint8Array => {
    const input = common.map((_, index) => common[(index + rotation) % 16]);
    input[15] ^= constant;
    return xor(encrypt(input), opc);
  };
  const res = output(0, 1).subarray(8);
  const keys = xor(output(4, 2), output(8, 4));
  return { sres: xor(res.slice(0, 4), res.slice(4)), kc: xor(keys.slice(0, 8), keys.slice(8)) };
}
