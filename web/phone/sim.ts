import { type LocationArea, type MobileIdentity, NO_KEY } from "../../gsm/layer3/identities";
import { authenticate } from "../services/authentication";
import type { Subscriber } from "../network/plan";

/** A subscription, and what a phone keeps on its card (TS 51.011 §10.3). */
export class Sim {
  tmsi?: number;
  /** Where it last registered. */
  locationArea?: LocationArea;
  kc?: Uint8Array;
  keySequence = NO_KEY;

  readonly imsi: string;
  readonly msisdn: string;

  constructor(private readonly subscriber: Subscriber) {
    this.imsi = subscriber.imsi;
    this.msisdn = subscriber.msisdn;
  }

  get identity(): MobileIdentity {
    return this.tmsi === undefined ? { kind: "imsi", digits: this.imsi } : { kind: "tmsi", tmsi: this.tmsi };
  }

  /** Returns SRES, and keeps the key. */
  authenticate(rand: Uint8Array, keySequence: number): Uint8Array {
    const { sres, kc } = authenticate(this.subscriber, rand);
    this.kc = kc;
    this.keySequence = keySequence;
    return sres;
  }

  /** For GPRS, which runs unciphered here and so keeps no key. */
  respondTo(rand: Uint8Array): Uint8Array {
    return authenticate(this.subscriber, rand).sres;
  }

  forgetRegistration(): void {
    this.tmsi = this.locationArea = this.kc = undefined;
    this.keySequence = NO_KEY;
  }
}
