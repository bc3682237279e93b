// The FPGA's registers. Every command is answered, and the transmitter's reports come among the answers.

import { Reader } from "../endpoints";
import { misbehaved, refusesToSend } from "./faults";
import {
  Endpoint,
  Flag,
  isWhole,
  payloadWord,
  SEQUENCE_NUMBERS,
  sequenceOf,
  Stream,
  streamOf,
  writeHeader,
} from "./packets";

type Target = "board" | "radio";
export type Write = readonly [register: number, value: number];

export interface Answer {
  readonly high: number;
  readonly low: number;
}

/** Writing an index to this register chooses what its answer carries. */
const READBACK = 32;
const READBACKS = {
  version: ["board", 0],
  spi: ["board", 1],
  status: ["board", 2],
  time: ["radio", 1],
} as const;

const COMMAND_BYTES = 16;
/** The FPGA's queues for commands are short. */
const MOST_UNANSWERED = 3;
const MOST_STALLS = 3;
const BURST_ENDED = 1;

interface Command {
  readonly target: Target;
  readonly sequence: number;
  readonly write: Write;
  readonly resolve: (answer: Answer) => void;
  readonly reject: (error: unknown) => void;
}

/** An answer has the halves of its stream's number swapped. */
const answering = (stream: number): number => stream << 16;

export class Control {
  /** The transmitter ran out of samples, or dropped some. */
  onLate?: () => void;
  onFailure?: (error: unknown) => void;
  /** Calls of `watch` for which an answer has been due. */
  private overdue = 0;
  private readonly sequences = { board: 0, radio: 0 };
  private readonly unsent: Command[] = [];
  private readonly unanswered: Command[] = [];
  private readonly packet = new DataView(new ArrayBuffer(COMMAND_BYTES));
  private readonly reader: Reader;
  private isSending = false;
  private failure?: { readonly error: unknown };

  constructor(private readonly usb: USBDevice) {
    this.reader = new Reader(usb, { endpoint: Endpoint.replies, transfers: 8, bytes: 1024, lost: refusesToSend });
    this.reader.run((packet) => this.take(packet)).catch((error: unknown) => this.fail(error));
  }

  /** In order, and with no other command in between. */
  async write(target: Target, writes: readonly Write[]): Promise<void> {
    await Promise.all(writes.map((write) => this.command(target, write)));
  }

  read(name: keyof typeof READBACKS): Promise<Answer> {
    const [target, index] = READBACKS[name];
    return this.command(target, [READBACK, index]);
  }

  /** To be called regularly, since a transfer has no time limit. Fails after this many calls without an answer. */
  watch(mostCalls: number): void {
    if (this.unanswered.length > 0 && ++this.overdue > mostCalls)
      this.fail(misbehaved("The USRP no longer answers commands."));
  }

  close(): void {
    this.fail(misbehaved("The USRP has been closed."));
  }

  private async command(target: Target, write: Write): Promise<Answer> {
    if (this.failure) throw this.failure.error;
    return new Promise((resolve, reject) => {
      this.unsent.push({ target, sequence: this.sequences[target]++ % SEQUENCE_NUMBERS, write, resolve, reject });
      this.sendNext();
    });
  }

  /** One transfer at a time, so that a stall cannot change the order. */
  private sendNext(): void {
    const command = this.isSending || this.unanswered.length >= MOST_UNANSWERED ? undefined : this.unsent.shift();
    if (!command) return;
    this.isSending = true;
    this.unanswered.push(command);
    this.send(command).then(
      () => {
        this.isSending = false;
        this.sendNext();
      },
      (error: unknown) => this.fail(error),
    );
  }

  private async send({ target, sequence, write: [register, value] }: Command): Promise<void> {
    const { usb, packet } = this;
    writeHeader(packet, Flag.notSamples, sequence, COMMAND_BYTES, Stream[target]);
    packet.setUint32(8, register, true);
    packet.setUint32(12, value, true);
    for (let stalls = 0; (await usb.transferOut(Endpoint.commands, packet)).status !== "ok"; stalls++) {
      if (stalls === MOST_STALLS) throw misbehaved("The USRP keeps refusing commands.");
      await usb.clearHalt("out", Endpoint.commands);
    }
  }

  /** What nobody waits for, such as the sentences of a GPS module, is dropped. */
  private take(packet: DataView): void {
    if (!isWhole(packet, 2)) return;
    const stream = streamOf(packet);
    if (stream === answering(Stream.transmit) && payloadWord(packet, 0) !== BURST_ENDED) return this.onLate?.();
    const index = this.unanswered.findIndex(
      ({ target, sequence }) => stream === answering(Stream[target]) && sequence === sequenceOf(packet),
    );
    if (index < 0) return;
    this.overdue = 0;
    this.unanswered.splice(index, 1)[0].resolve({ high: payloadWord(packet, 0), low: payloadWord(packet, 1) });
    this.sendNext();
  }

  private fail(error: unknown): void {
    if (this.failure) return;
    this.failure = { error };
    this.reader.stop();
    for (const { reject } of [...this.unanswered.splice(0), ...this.unsent.splice(0)]) reject(error);
    this.onFailure?.(error);
  }
}
