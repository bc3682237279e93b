// A protocol is a header and a set of message declarations. From those come its type, encoder,
// decoder and field tree.

import { type Codec, type Decoded, DecodeError, type Field, words } from "./codec";
import { Reader, type SkipElement } from "./reader";
import { type Flatten, type Members, struct, type Struct } from "./struct";
import { octets } from "./values";
import { Writer } from "./writer";

export interface Declaration<Body> {
  readonly spec: string;
  /** What the header says for this message. */
  readonly code: number;
  readonly from: "bts" | "bsc" | "phone" | "network" | "either";
  readonly body: Codec<Body>;
  /** Whole messages in hex, each with what it must decode to. One test checks them all, both ways. */
  readonly examples: readonly Example<Body>[];
}

export type Example<Body> = readonly [hex: string, decoded: Body & Record<string, unknown>];
export type Examples<M> = readonly Example<NoInfer<Struct<M>>>[];

export function declare<M extends Members>(
  spec: string,
  code: number,
  from: Declaration<unknown>["from"],
  members: M,
  examples: Examples<M> = [],
): Declaration<Struct<M>> {
  return { spec, code, from, body: struct(members), examples };
}

/** `Head` is whatever the header holds beside the code. */
export interface Header<Head> {
  read(reader: Reader): Head & { code: number };
  write(writer: Writer, code: number, head: Head, body: Uint8Array): void;
  /** The bits of a code that tell messages apart; all by default. */
  readonly codeMask?: number;
  readonly skipElement: SkipElement;
}

type Declarations = Readonly<Record<string, Declaration<unknown>>>;

type Message<Head, All extends Declarations> = {
  [Type in keyof All]: Flatten<{ type: Type } & Head & Decoded<All[Type]["body"]>>;
}[keyof All];

export type MessageOf<P> = P extends Protocol<infer Head, infer All> ? Message<Head, All> : never;

/** A message's name as the standards print it. */
export function messageName(type: string): string {
  return words(type).toUpperCase();
}

export class Protocol<Head extends object, All extends Declarations> {
  private readonly types: ReadonlyMap<number, string>;

  constructor(
    readonly name: string,
    private readonly header: Header<Head>,
    readonly messages: All,
  ) {
    this.types = new Map(Object.entries(messages).map(([type, { code }]) => [code & (header.codeMask ?? -1), type]));
  }

  encode(message: Message<Head, All>): Uint8Array {
    const { code, body } = this.messages[(message as { type: string }).type];
    const content = Writer.collect((writer) => {
      body.write(writer, message);
    });
    return Writer.collect((writer) => {
      this.header.write(writer, code, message, content);
    });
  }

  /** Bad input is expected, so it is a result and not an exception. */
  decode(bytes: Uint8Array): Message<Head, All> | DecodeError {
    return this.read(new Reader(bytes, this.header.skipElement));
  }

  /** The field tree. Its root is labelled with the message's name; the root's text is the fault, if any. */
  readonly dissect = (bytes: Uint8Array): Field => {
    const root: Field = { label: "", startBit: 0, endBit: 8 * bytes.length, children: [] };
    const result = this.read(new Reader(bytes, this.header.skipElement, root));
    const { type } = result as { type?: string };
    return {
      ...root,
      label: type ? messageName(type) : `Unknown ${this.name} message`,
      spec: type && this.messages[type].spec,
      text: result instanceof DecodeError ? result.message : undefined,
    };
  };

  private read(reader: Reader): Message<Head, All> | DecodeError {
    let head = {};
    let type: string | undefined;
    try {
      const { code, ...rest } = this.header.read(reader);
      head = rest;
      type = this.types.get(code & (this.header.codeMask ?? -1));
      if (!type) throw new DecodeError("unknownType", `type 0x${(code & 0xff).toString(16)} is unknown`);
      const body = this.messages[type].body.read(reader) as object;
      if (!reader.atEnd) reader.field("Not decoded", octets());
      return { type, ...head, ...body } as Message<Head, All>;
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      error.type = type;
      error.partial = { ...head, ...error.partial };
      return error;
    }
  }
}
