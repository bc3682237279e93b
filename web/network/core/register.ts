import { type MobileIdentity, NO_KEY } from "../../../gsm/layer3/identities";
import type { Random } from "../../../gsm/random";
import type { Subscriber } from "../plan";
import type { Visit } from "./visit";

export interface Entry {
  readonly subscriber: Subscriber;
  attached: boolean;
  tmsi?: number;
  /** The number of the key that was last made. It starts at the highest, so that the first key is 0. */
  keySequence: number;
  /** Its connection, once that is authenticated. */
  visit?: Visit;
  inCall?: boolean;
}

/** The HLR and VLR in one. It knows the listed subscribers, and keeps nothing about anyone else. */
export class Register {
  readonly entries: Entry[] = [];

  constructor(
    subscribers: readonly Subscriber[],
    private readonly random: Random,
  ) {
    for (const subscriber of subscribers) this.list(subscriber);
  }

  /** One that is listed already stays as it is. */
  list(subscriber: Subscriber): void {
    if (!this.find({ kind: "imsi", digits: subscriber.imsi }))
      this.entries.push({ subscriber, attached: false, keySequence: NO_KEY - 1 });
  }

  find(identity: MobileIdentity): Entry | undefined {
    return this.entries.find(({ subscriber, tmsi }) =>
      identity.kind === "tmsi"
        ? identity.tmsi === tmsi
        : identity.kind === "imsi" && identity.digits === subscriber.imsi,
    );
  }

  findNumber(number: string): Entry | undefined {
    return this.entries.find(({ subscriber }) => subscriber.msisdn === number.replace("+", ""));
  }

  detach(identity: MobileIdentity): void {
    const entry = this.find(identity);
    if (entry) entry.attached = false;
  }

  /** The top two bits set would make it a packet-switched one (TS 23.003 §2.4). */
  newTmsi(): number {
    const tmsi = this.random.below(0xc0000000);
    return this.find({ kind: "tmsi", tmsi }) ? this.newTmsi() : tmsi;
  }
}
