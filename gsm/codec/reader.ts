import { bitsAt } from "../bytes";
import { type Codec, DecodeError, type Field, shifted } from "./codec";

/** Steps over an information element that the message does not declare. The reader is at its tag. */
export type SkipElement = (reader: Reader) => void;

/** A position in a message. Given a root, it also builds the field tree. */
export class Reader {
  private position = 0;
  private limit: number;

  constructor(
    private readonly bytes: Uint8Array,
    readonly skipElement?: SkipElement,
    private parent?: Field,
  ) {
    this.limit = 8 * bytes.length;
  }

  get remainingOctets(): number {
    return (this.limit - this.position) >> 3;
  }

  get bitPosition(): number {
    return this.position;
  }

  get atEnd(): boolean {
    return this.position >= this.limit;
  }

  bits(count: number): number {
    this.need(count);
    const value = bitsAt(this.bytes, this.position, count);
    this.position += count;
    return value;
  }

  peekOctet(): number {
    this.need(8);
    return this.bytes[this.position >> 3];
  }

  /** A copy, so that a decoded message never shares memory with its buffer. */
  octets(count: number): Uint8Array {
    this.need(8 * count);
    const start = this.position >> 3;
    this.position += 8 * count;
    return new Uint8Array(this.bytes.subarray(start, start + count));
  }

  /** Ignore everything beyond the next `octets`. */
  truncate(octets: number): void {
    this.need(8 * octets);
    this.limit = this.position + 8 * octets;
  }

  /** Read a value of known length. Octets that a later release of the standard added are skipped. */
  within<Value>(octets: number, codec: Codec<Value>): Value {
    const outer = this.limit;
    this.truncate(octets);
    const value = codec.read(this);
    this.position = this.limit;
    this.limit = outer;
    return value;
  }

  /** Read a value and record it as a node of the tree. */
  field<Value>(label: string, codec: Codec<Value>): Value {
    const parent = this.parent;
    if (!parent) return codec.read(this);
    const node: Field = { label, spec: codec.spec, startBit: this.position, endBit: this.position, children: [] };
    parent.children.push(node);
    this.parent = node;
    try {
      const value = codec.read(this);
      node.text ??= codec.show?.(value);
      return value;
    } finally {
      node.endBit = this.position;
      this.parent = parent;
    }
  }

  /** Hang another protocol's view of the `octets` just read under the current node. */
  graft(octets: number, dissect: () => Field): void {
    if (!this.parent) return;
    const inner = shifted(dissect(), this.position - 8 * octets);
    this.parent.text = inner.label;
    this.parent.children.push(inner);
  }

  private need(bits: number): void {
    if (this.position + bits > this.limit) throw new DecodeError("tooShort", `it ends after ${this.limit >> 3} octets`);
  }
}
