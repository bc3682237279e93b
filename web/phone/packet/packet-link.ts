// A phone's LLC, and its packet access on the CCCH (TS 44.064 §8.4, TS 44.018 §3.5).

import { DecodeError } from "../../../gsm/codec/codec";
import { announcesGprs } from "../../../gsm/gprs/indicator";
import { decodeLlc, encodeLlc, LLC_NUMBERS } from "../../../gsm/gprs/llc";
import {
  assignmentRestOctets,
  type GprsCellOptions,
  readRestOctets,
  si13RestOctets,
} from "../../../gsm/gprs/rest-octets";
import { decodeBroadcast, type Layer3Of } from "../../../gsm/layer3/layer3";
import type { PacketIdentity, PacketNews, PacketOrder } from "../../../worklets/interface/phone-packets";
import { Timer } from "../../clock";
import type { PhoneContext } from "../context";
import type { RadioResource } from "../radio-resource";
import { RandomAccess } from "../random-access";

/** One-phase access. Its last three bits may not all be ones, so the first of them is zero (table 9.1.8.1). */
const ONE_PHASE_ACCESS = { prefix: 0b011110, bits: 6 };
const MOST_WAITING = 8;
/** TS 44.060 §7.1.2.3 */
const MOST_ATTEMPTS = 4;
const RETRY_MS = 500;
const ASSIGNS_TBF = 1;

export class PacketLink {
  private options?: GprsCellOptions;
  private identity: PacketIdentity = { tlli: 0 };
  private readonly numbers = new Map<number, number>();
  /** The first is on its way, unless the phone is busy. */
  private waiting: Uint8Array[] = [];
  private attempts = 0;
  private access?: RandomAccess;
  private readonly accessTimer: Timer;
  private readonly retry: Timer;

  constructor(
    private readonly phone: PhoneContext,
    private readonly radio: RadioResource,
    private readonly deliver: (sapi: number, content: Uint8Array) => void,
  ) {
    this.accessTimer = new Timer(phone.clock, () => this.abandonAccess());
    this.retry = new Timer(phone.clock, () => this.sendFirst());
  }

  /** Whether the cell announces GPRS, and has said how to use it. */
  get isAvailable(): boolean {
    return this.options !== undefined;
  }

  /** A new TLLI in place of the last, or, `afresh`, with nothing kept. */
  assign(tlli: number, afresh: boolean): void {
    this.identity = { tlli, oldTlli: afresh ? undefined : this.identity.tlli };
    if (afresh) this.stop();
    this.configure();
  }

  stop(): void {
    this.numbers.clear();
    this.waiting = [];
    this.attempts = 0;
    this.retry.stop();
    this.endAccess();
    this.order({ what: "stop" });
  }

  forgetCell(): void {
    this.options = undefined;
  }

  /** LLC is unconfirmed, so a frame for which there is no room is just lost. */
  send(sapi: number, content: Uint8Array): void {
    if (this.waiting.length === MOST_WAITING) return;
    const number = this.numbers.get(sapi) ?? 0;
    this.numbers.set(sapi, (number + 1) % LLC_NUMBERS);
    if (this.waiting.push(encodeLlc({ fromNetwork: false, sapi, number, content })) === 1) this.sendFirst();
  }

  onNews(news: PacketNews): void {
    if (news.what === "needsAccess") return this.startAccess();
    if (news.what !== "received") return this.finishAttempt(news.what === "sent");
    const frame = decodeLlc(news.frame);
    if (frame) this.deliver(frame.sapi, frame.content);
  }

  onAccessSent(ra: number, fn: number): void {
    if (this.radio.machine.state !== "idle") return;
    if (this.access && !this.access.onSent(ra, fn)) this.accessTimer.start(this.access.finalWaitMs);
  }

  onBroadcast(block: Uint8Array): void {
    const message = decodeBroadcast(block);
    if (message instanceof DecodeError) return;
    if (message.type === "systemInformation3" && !announcesGprs("si3", block)) this.forgetCell();
    if (message.type === "systemInformation13") this.options = readRestOctets(si13RestOctets, block);
    if (message.type === "immediateAssignment" && message.packetMode & ASSIGNS_TBF) this.onAssignment(message, block);
  }

  private onAssignment(
    { description, reference, timingAdvance }: Layer3Of<"immediateAssignment">,
    block: Uint8Array,
  ): void {
    const rest = readRestOctets(assignmentRestOctets, block);
    const { channel, tsc, frequency } = description;
    if (!rest || !("arfcn" in frequency) || this.radio.machine.state !== "idle") return;
    const place = { arfcn: frequency.arfcn, tn: channel.tn, tsc };
    if (rest.kind === "uplink") {
      if (!this.access?.isOurs(reference)) return;
      this.endAccess();
      const uplink = { usf: rest.usf, scheme: rest.codingScheme };
      this.order({ what: "assign", assignment: { ...place, tfi: rest.tfi, timingAdvance, uplink } });
    } else if (rest.flow && (rest.tlli === this.identity.tlli || rest.tlli === this.identity.oldTlli)) {
      const { tfi, hasTimingAdvance } = rest.flow;
      this.order({
        what: "assign",
        assignment: { ...place, tfi, timingAdvance: hasTimingAdvance ? timingAdvance : undefined },
      });
    }
  }

  private sendFirst(): void {
    const frame = this.waiting.at(0);
    if (!frame) return;
    // A call goes first.
    if (this.radio.machine.state !== "idle" || !this.isAvailable) return this.retry.start(RETRY_MS);
    this.configure();
    this.order({ what: "send", frame });
  }

  private finishAttempt(succeeded: boolean): void {
    this.endAccess();
    if (!succeeded && ++this.attempts < MOST_ATTEMPTS) return this.retry.start(RETRY_MS);
    this.attempts = 0;
    this.waiting.shift();
    this.sendFirst();
  }

  private startAccess(): void {
    const parameters = this.radio.cell?.parameters;
    if (!parameters || this.radio.machine.state !== "idle") return this.abandonAccess();
    this.access = new RandomAccess(this.phone, parameters, ONE_PHASE_ACCESS);
  }

  private abandonAccess(): void {
    this.order({ what: "stop" });
    this.finishAttempt(false);
  }

  private endAccess(): void {
    this.access = undefined;
    this.accessTimer.stop();
  }

  private configure(): void {
    const { identity, options } = this;
    const powerLevel = this.radio.cell?.parameters?.cellSelection.maxPowerLevel;
    if (options && powerLevel !== undefined)
      this.order({ what: "configure", identity, options: { ...options, powerLevel } });
  }

  private order(order: PacketOrder): void {
    this.phone.command({ type: "packets", order });
  }
}
