import type { Reader } from "./reader";
import type { Writer } from "./writer";

/** One wire layout, both ways. Bits go most significant first. */
export interface Codec<Value> {
  read(reader: Reader): Value;
  /** Throws a RangeError for a value that does not fit. */
  write(writer: Writer, value: Value): void;
  /** The value in words, for the field tree. */
  show?(value: Value): string;
  /** The clause that defines it. */
  readonly spec?: string;
}

export type Decoded<Declaration> = Declaration extends Codec<infer Value> ? Value : never;

/** A node of the tree that the page shows beside a message's bytes. */
export interface Field {
  readonly label: string;
  readonly spec?: string;
  text?: string;
  readonly startBit: number;
  endBit: number;
  readonly children: Field[];
}

/** The tree of a message that starts `bits` into another. */
export function shifted(field: Field, bits: number): Field {
  const children = field.children.map((child) => shifted(child, bits));
  return { ...field, startBit: field.startBit + bits, endBit: field.endBit + bits, children };
}

/** Each protocol has its own cause value for each of these. */
export type Fault =
  "tooShort" | "unknownDiscriminator" | "unknownType" | "unknownElement" | "missingElement" | "invalidElement";

export class DecodeError extends Error {
  override readonly name = "DecodeError";
  /** The message's type, if it got that far. */
  type?: string;
  /** What had been read before the fault, for addressing the refusal. */
  partial: Record<string, unknown> = {};

  constructor(
    readonly fault: Fault,
    message: string,
  ) {
    super(message);
  }
}

/** Bad input is expected, so the fault that `read` throws becomes its result. */
export function orFault<Value>(read: () => Value): Value | DecodeError {
  try {
    return read();
  } catch (error) {
    if (error instanceof DecodeError) return error;
    throw error;
  }
}

/** The same, for a caller that does not care what was wrong. */
export function orNothing<Value>(read: () => Value): Value | undefined {
  const result = orFault(read);
  return result instanceof DecodeError ? undefined : result;
}

const ACRONYMS = new Set(
  "rp cp ss dtmf tfo smma acch agch amr arfcn bcch bs bsic bssgp bts bvci cbch ccch ch dtx etws fr gprs hr hsn id imei imeisv imsi ip l1 l3 lac mac maio mcc mnc ms ncc ns nsei nsvci nsvc pcu pdch tbf tfi tlli usf bsn llc pdp gmm ra rach rand rf rlc rsl rtp sacch sapi sdcch si sms sres tch tmsi tn trx tsc ua dm ui rr sabm disc".split(
    " ",
  ),
);

/** A name in the code as words: "bcchArfcn" gives "BCCH ARFCN". */
export function words(name: string): string {
  return name
    .split(/(?<=[a-z0-9])(?=[A-Z])|(?<=[a-z]{3})(?=\d)/)
    .map((word) => (ACRONYMS.has(word.toLowerCase()) ? word.toUpperCase() : word.toLowerCase()))
    .join(" ");
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
