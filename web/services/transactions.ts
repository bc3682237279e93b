// Calls, short messages and USSD share one connection, each under a transaction identifier
// (TS 24.007 §11.2.3.1.3). This, like the rest of this folder, is the same in a phone and in the network.

import type { ProtocolName } from "../../gsm/layer3/header";
import { type Layer3Message, protocolOf } from "../../gsm/layer3/layer3";
import { range } from "../../gsm/numbers";

/** Set in what the side that did not start the transaction sends. */
const ANSWERING = 8;
const IDENTIFIERS = 7;

export interface Transaction {
  receive(message: Layer3Message): void;
  /** The connection is gone. */
  abort(): void;
}

/** A transaction's way to its peer. */
export interface Line {
  send(message: Layer3Message): void;
  end(): void;
}

export interface TransactionHost {
  send(message: Layer3Message): void;
  /** The peer starts a transaction with this message, which is then given to what is returned. */
  accept(first: Layer3Message, line: Line): Transaction | undefined;
  /** One has started or ended. */
  changed(): void;
}

export class Transactions {
  private readonly open = new Map<string, Transaction>();
  private started = 0;

  constructor(private readonly host: TransactionHost) {}

  get count(): number {
    return this.open.size;
  }

  /** Each user has at most one transaction going and one ending, so an identifier is free again long before its turn. */
  start<Started extends Transaction>(protocol: ProtocolName, create: (line: Line) => Started): Started {
    let identifier = this.started++ % IDENTIFIERS;
    if (this.open.has(keyOf(protocol, identifier))) identifier = this.started++ % IDENTIFIERS;
    const transaction = create(this.line(protocol, identifier));
    this.open.set(keyOf(protocol, identifier), transaction);
    this.host.changed();
    return transaction;
  }

  receive(message: Layer3Message): void {
    if (message.transaction === undefined) return;
    const protocol = protocolOf(message.type);
    const identifier = message.transaction ^ ANSWERING;
    const key = keyOf(protocol, identifier);
    const line = this.line(protocol, identifier);
    const isNew = !this.open.has(key) && (identifier & ANSWERING) !== 0;
    const transaction = isNew ? this.host.accept(message, line) : this.open.get(key);
    if (transaction) {
      if (isNew && protocol === "shortMessages") this.implyLastAck();
      this.open.set(key, transaction);
      this.host.changed();
      transaction.receive(message);
    } else if (protocol === "callControl" && message.type !== "releaseComplete") {
      // TS 24.008 §8.3.1
      line.send({ type: "releaseComplete", cause: { location: "user", value: "invalidTransaction" } });
    }
  }

  abortAll(): void {
    const all = [...this.open.values()];
    this.open.clear();
    for (const transaction of all) transaction.abort();
  }

  /** A peer's next short message stands for the last CP-ACK of the one before, which it may leave out (TS 24.011 §5.4). */
  private implyLastAck(): void {
    for (const identifier of range(IDENTIFIERS))
      this.open.get(keyOf("shortMessages", identifier | ANSWERING))?.receive({ type: "cpAck" });
  }

  private line(protocol: ProtocolName, transaction: number): Line {
    return {
      send: (message) => this.host.send({ ...message, transaction }),
      end: () => {
        if (this.open.delete(keyOf(protocol, transaction))) this.host.changed();
      },
    };
  }
}

function keyOf(protocol: ProtocolName, identifier: number): string {
  return `${protocol} ${identifier}`;
}
