// One short message crossing the air, from either side: RP-DATA one way and its report the other,
// each inside a CP-DATA that is acknowledged by itself (TS 24.011 §5, §6).

import { DecodeError, type Decoded } from "../../gsm/codec/codec";
import { showNamed } from "../../gsm/codec/values";
import type { Layer3Message } from "../../gsm/layer3/layer3";
import { Machine, type StateTable, stay, to } from "../../gsm/machine";
import { type relayCause, type RelayMessage, SmsRelay } from "../../gsm/sms/relay";
import { type Clock, Timer } from "../clock";
import type { Line, Transaction } from "./transactions";

export type RelayCause = Decoded<typeof relayCause>;

type State = "new" | "sending" | "awaitingReport" | "reporting" | "done";

interface Events {
  send: RelayMessage;
  data: Uint8Array;
  ack: undefined;
  timeout: undefined;
  failed: string;
}

const SMS_TRANSFER: StateTable<State, Events, SmsTransfer> = {
  name: "SMS transfer",
  spec: "TS 24.011 §5.2",
  initial: "new",
  states: {
    new: { send: to("sending", "sendData"), data: to("reporting", "acknowledge", "takeMessage") },
    sending: {
      ack: to("awaitingReport", "awaitReport"),
      data: to("done", "takeReport", "acknowledge", "finish"),
      timeout: stay("repeat"),
    },
    awaitingReport: { data: to("done", "takeReport", "acknowledge", "finish"), timeout: stay("giveUp") },
    reporting: { ack: to("done", "finish"), data: stay("acknowledge"), timeout: stay("repeat") },
    done: { failed: stay() },
  },
  otherwise: { failed: to("done", "reportFailure", "finish") },
};

/** TC1*, long enough for a full message on the SACCH of a call; TR1; and the most repeats. */
const ACK_MS = 15_000;
const REPORT_MS = 40_000;
const REPEATS = 2;

export interface SmsUser {
  /** The receiver's: take the message, or say why not. */
  take?(message: Uint8Array): RelayCause | undefined;
  /** The sender's: it arrived, or why not. Without a `refusal` it was cut off, and may have arrived all the same. */
  done?(failure?: string, refusal?: RelayCause): void;
}

export class SmsTransfer implements Transaction {
  readonly machine: Machine<State, Events, SmsTransfer> = new Machine(SMS_TRANSFER, this);
  private readonly timer: Timer;
  private last?: Layer3Message;
  private repeats = 0;

  constructor(
    clock: Clock,
    private readonly line: Line,
    private readonly user: SmsUser,
  ) {
    this.timer = new Timer(clock, () => this.machine.fire("timeout"));
  }

  receive(message: Layer3Message): void {
    if (message.type === "cpData") this.machine.fire("data", message.relayed);
    else if (message.type === "cpAck") this.machine.fire("ack");
    else if (message.type === "cpError") this.machine.fire("failed", showNamed(message.cause));
  }

  abort(): void {
    this.machine.fire("failed", "the connection was lost");
  }

  // The effects that the table names.

  sendData(message: RelayMessage): void {
    this.last = { type: "cpData", relayed: SmsRelay.encode(message) };
    this.timer.start(ACK_MS);
    this.line.send(this.last);
  }

  repeat(): void {
    if (!this.last || this.repeats++ === REPEATS) return this.giveUp();
    this.timer.start(ACK_MS);
    this.line.send(this.last);
  }

  acknowledge(): void {
    this.line.send({ type: "cpAck" });
  }

  takeMessage(bytes: Uint8Array): void {
    const message = SmsRelay.decode(bytes);
    // Even a message that cannot be read gets a report, with its reference and the other direction.
    const head = { toPhone: (bytes[0] & 1) === 0, reference: bytes.at(1) ?? 0 };
    const cause =
      message instanceof DecodeError
        ? "invalidMandatoryInformation"
        : message.type === "rpData"
          ? this.user.take?.(message.message)
          : message.type === "rpSmma"
            ? undefined
            : "messageTypeUnknown";
    this.sendData(cause === undefined ? { type: "rpAck", ...head } : { type: "rpError", ...head, reason: { cause } });
  }

  awaitReport(): void {
    this.timer.start(REPORT_MS);
  }

  /** Before the last CP-ACK, so that a sender with more to say can keep the connection (§5.4). */
  takeReport(bytes: Uint8Array): void {
    const report = SmsRelay.decode(bytes);
    if (report instanceof DecodeError) this.user.done?.("its report could not be read", "invalidMessage");
    else if (report.type === "rpAck") this.user.done?.();
    else if (report.type === "rpError") this.user.done?.(showNamed(report.reason.cause), report.reason.cause);
    else this.user.done?.(showNamed(report.type), "invalidMessage");
  }

  giveUp(): void {
    this.machine.fire("failed", "no answer came");
  }

  reportFailure(reason: string): void {
    this.user.done?.(reason);
  }

  finish(): void {
    this.timer.stop();
    this.line.end();
  }
}
