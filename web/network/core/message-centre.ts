// The SMS service centre: it takes a message at once, and keeps it until its recipient has it (TS 23.040 §3).

import { sameBytes } from "../../../gsm/bytes";
import { decodeSms, SmsTransfer as SmsCodec } from "../../../gsm/sms/transfer";
import { FRAME_MS } from "../../../gsm/tdma/time";
import { Timer } from "../../clock";
import { type RelayCause, SmsTransfer } from "../../services/sms-transfer";
import type { Line } from "../../services/transactions";
import { SERVICE_CENTRE } from "../plan";
import type { Core } from "./core";
import type { Entry } from "./register";

const MOST_WAITING = 100;
const RETRY_MS = 30_000;
/** A message that a phone keeps refusing is dropped, or it would hold up all later ones. */
const MOST_REFUSALS = 3;
/** Within this time, the same octets again are a phone's second attempt. */
const REPEAT_MS = 120_000;

const twoDigits = "2-digit";
const STAMP = new Intl.DateTimeFormat("sv", {
  timeZone: "UTC",
  year: twoDigits,
  month: twoDigits,
  day: twoDigits,
  hour: twoDigits,
  minute: twoDigits,
  second: twoDigits,
});

interface Mailbox {
  readonly waiting: Uint8Array[];
  readonly retry: Timer;
  busy: boolean;
  /** Of the oldest message. */
  refusals: number;
  /** The time stamp of the last message for this phone, and the last that it sent. */
  stampMs: number;
  submitted?: { readonly bytes: Uint8Array; readonly ms: number };
}

export class MessageCentre {
  private readonly mailboxes = new Map<Entry, Mailbox>();
  private reference = 0;

  constructor(private readonly core: Core) {}

  waitingFor(entry: Entry): number {
    return this.mailbox(entry).waiting.length;
  }

  accept(sender: Entry, line: Line): SmsTransfer {
    return new SmsTransfer(this.core.context.clock, line, { take: (message) => this.submit(sender, message) });
  }

  /** Send the oldest message that waits, unless one is under way. */
  deliver(entry: Entry): void {
    const mailbox = this.mailbox(entry);
    const message = mailbox.waiting.at(0);
    if (!message || mailbox.busy || !entry.attached) return;
    const done = (failure?: string, refusal?: RelayCause): void => this.endDelivery(entry, failure, refusal);
    mailbox.busy = true;
    this.core.pager.reach(entry, (visit) => {
      if (!visit) return done("it does not answer");
      const transfer = visit.transactions.start(
        "shortMessages",
        (line) => new SmsTransfer(this.core.context.clock, line, { done }),
      );
      transfer.machine.fire("send", {
        type: "rpData",
        toPhone: true,
        reference: this.reference++ % 256,
        origin: SERVICE_CENTRE,
        destination: "",
        message,
      });
    });
  }

  private endDelivery(entry: Entry, failure?: string, refusal?: RelayCause): void {
    const mailbox = this.mailbox(entry);
    mailbox.busy = false;
    if (refusal !== undefined && refusal !== "memoryFull") mailbox.refusals++;
    if (failure && mailbox.refusals < MOST_REFUSALS) return mailbox.retry.start(RETRY_MS);
    if (failure)
      this.core.context.reporter.note("warning", `An SMS for ${entry.subscriber.msisdn} was dropped: ${failure}.`);
    mailbox.refusals = 0;
    mailbox.waiting.shift();
    // Not at once: this transfer's last CP-ACK is still to be sent.
    mailbox.retry.start(0);
  }

  private submit(sender: Entry, bytes: Uint8Array): RelayCause | undefined {
    const submission = decodeSms("smsSubmit", bytes);
    if (!submission) return "invalidMessage";
    const recipient = this.core.register.findNumber(submission.recipient);
    if (!recipient) return "unassignedNumber";
    const { epochMs, clock } = this.core.context;
    const now = epochMs + clock.frame * FRAME_MS;
    const [outbox, mailbox] = [this.mailbox(sender), this.mailbox(recipient)];
    if (outbox.submitted && now < outbox.submitted.ms + REPEAT_MS && sameBytes(bytes, outbox.submitted.bytes))
      return undefined;
    const { waiting } = mailbox;
    if (waiting.length >= MOST_WAITING) return "congestion";

    outbox.submitted = { bytes, ms: now };
    // A recipient tells messages apart by their stamps (TS 23.040 §9.2.3.11).
    mailbox.stampMs = Math.max(now, mailbox.stampMs + 1000);
    const time = `${STAMP.format(mailbox.stampMs).replace(/\D/g, "")}00`;
    waiting.push(SmsCodec.encode({ ...submission, type: "smsDeliver", sender: sender.subscriber.msisdn, time }));
    this.deliver(recipient);
    return undefined;
  }

  private mailbox(entry: Entry): Mailbox {
    const mailbox = this.mailboxes.get(entry) ?? {
      waiting: [],
      busy: false,
      refusals: 0,
      stampMs: -Infinity,
      retry: new Timer(this.core.context.clock, () => this.deliver(entry)),
    };
    this.mailboxes.set(entry, mailbox);
    return mailbox;
  }
}
