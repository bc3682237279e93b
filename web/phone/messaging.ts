// A phone's short messages and USSD.

import { sameBytes } from "../../gsm/bytes";
import { readText, type Content, decodeSms, SmsTransfer as SmsCodec, splitText } from "../../gsm/sms/transfer";
import { SERVICE_CENTRE } from "../network/plan";
import { type RelayCause, SmsTransfer } from "../services/sms-transfer";
import type { Line, Transaction } from "../services/transactions";
import { type Connections, NO_SERVICE } from "./connections";
import type { PhoneContext } from "./context";
import type { Inbox } from "./inbox";
import { Parts } from "./parts";

const MOST_PARTS = 10;
const MOST_UNSENT = 16;
const MOST_ATTEMPTS = 4;
const USSD_MS = 30_000;

interface Unsent {
  readonly recipient: string;
  readonly text: string;
  readonly parts: Content[];
  /** These two are the first part's. It keeps its reference when it is sent again (TS 23.040 §9.2.3.6). */
  attempts: number;
  reference: number;
}

export class Messaging {
  private readonly unsent: Unsent[] = [];
  private readonly parts = new Parts((key, text) =>
    this.inbox.add("sms", `${text} (parts are missing)`, key.split("\n")[0]),
  );
  private reference = 0;
  private isAsking = false;
  private lastDelivered: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly phone: PhoneContext,
    private readonly connections: Connections,
    private readonly inbox: Inbox,
  ) {}

  /** Throws a RangeError if the text is too long, or too many wait. */
  send(recipient: string, text: string): void {
    const parts = splitText(text, this.reference++ % 256);
    if (parts.length > MOST_PARTS)
      throw new RangeError(`A message has at most ${MOST_PARTS} parts, and this text needs ${parts.length}.`);
    if (this.unsent.length >= MOST_UNSENT)
      throw new RangeError(`${MOST_UNSENT} messages are still waiting to be sent.`);
    if (this.unsent.push({ recipient, text, parts, attempts: 0, reference: 0 }) === 1) this.sendNextPart();
  }

  accept(line: Line): Transaction {
    return new SmsTransfer(this.phone.clock, line, { take: (message) => this.take(message) });
  }

  /** One request and one answer. Throws a RangeError while another is open. */
  askUssd(text: string): void {
    if (this.isAsking) throw new RangeError("The last code has not been answered yet.");
    this.isAsking = true;
    const finish = (answer: string): void => {
      if (this.isAsking) this.inbox.add("ussd", answer, text);
      this.isAsking = false;
    };
    this.connections.request({
      service: "supplementaryService",
      failed: (reason) => finish(`Not sent: ${reason}.`),
      granted: (transactions) =>
        transactions.start("supplementaryServices", (line) => this.runUssd(line, text, finish)),
    });
  }

  private runUssd(line: Line, text: string, finish: (answer: string) => void): Transaction {
    const end = (answer: string, tellNetwork: boolean): void => {
      cancel();
      if (tellNetwork) line.send({ type: "ssReleaseComplete" });
      line.end();
      finish(answer);
    };
    const cancel = this.phone.clock.after(USSD_MS, () => end("No answer came.", true));
    line.send({ type: "ssRegister", facility: { id: 1, kind: "request", text }, version: 0 });
    return {
      receive: (message) => {
        const facility = "facility" in message ? message.facility : undefined;
        end(
          facility && "text" in facility ? facility.text : "The network does not know this code.",
          message.type !== "ssReleaseComplete",
        );
      },
      abort: () => end("The connection was lost.", false),
    };
  }

  private sendNextPart(): void {
    const message = this.unsent.at(0);
    if (!message) return;
    const { recipient, text, parts } = message;
    if (message.attempts++ === 0) message.reference = this.reference++ % 256;
    const done = (failure?: string, cutOff = false): void => {
      if (cutOff && message.attempts < MOST_ATTEMPTS) return void this.phone.clock.after(0, () => this.sendNextPart());
      message.attempts = 0;
      parts.shift();
      if (failure) this.inbox.add("notice", `Not sent (${failure}): ${text}`, recipient);
      else if (parts.length === 0) this.inbox.add("notice", "Message sent.", recipient);
      if (failure || parts.length === 0) this.unsent.shift();
      this.sendNextPart();
    };
    this.connections.request({
      service: "sms",
      failed: (reason) => done(reason, reason !== NO_SERVICE),
      granted: (transactions) => {
        const { reference } = message;
        const submission = SmsCodec.encode({ type: "smsSubmit", reference, recipient, protocol: 0, ...parts[0] });
        const transfer = transactions.start(
          "shortMessages",
          (line) =>
            new SmsTransfer(this.phone.clock, line, {
              done: (failure, refusal) => done(failure, failure !== undefined && refusal === undefined),
            }),
        );
        transfer.machine.fire("send", {
          type: "rpData",
          toPhone: false,
          reference,
          origin: "",
          destination: SERVICE_CENTRE,
          message: submission,
        });
      },
    });
  }

  private take(bytes: Uint8Array): RelayCause | undefined {
    const message = decodeSms("smsDeliver", bytes);
    if (!message) return "invalidMessage";
    // It comes again if our report was lost. No two have the same time stamp (TS 23.040 §9.2.3.11).
    if (sameBytes(bytes, this.lastDelivered)) return undefined;
    this.lastDelivered = bytes;
    const { text, reference, number, count } = readText(message);
    const whole = this.parts.add(`${message.sender}\n${reference ?? ""} ${count}`, number, count, text);
    if (whole !== undefined) this.inbox.add("sms", whole, message.sender);
    return undefined;
  }
}
