// Gets the network's leave for each call, message or USSD request, and a channel if there is none (TS 24.008 §4.5).

import type { Band } from "../../gsm/bands";
import { showNamed } from "../../gsm/codec/values";
import type { Layer3Message, Layer3Of } from "../../gsm/layer3/layer3";
import { Timer } from "../clock";
import { type TransactionHost, Transactions } from "../services/transactions";
import { classmark } from "./classmark";
import type { PhoneContext } from "./context";
import type { Mobility } from "./mobility";
import type { RadioResource } from "./radio-resource";
import { ACCESS_CAUSES } from "./random-access";

export interface ServiceRequest {
  readonly service: "call" | "sms" | "supplementaryService";
  /** Start the transaction. */
  granted(transactions: Transactions): void;
  failed(reason: string): void;
}

export const NO_SERVICE = "there is no service";

/** For the network to do something with the channel: T3210, which covers T3230 and T3240. */
const GUARD_MS = 20_000;

export class Connections {
  private readonly transactions: Transactions;
  private readonly guard: Timer;
  /** Each kind of user asks for one thing at a time, so there are at most three. */
  private readonly waiting: ServiceRequest[] = [];
  private asked?: ServiceRequest;

  constructor(
    private readonly phone: PhoneContext,
    private readonly radio: RadioResource,
    private readonly mobility: Mobility,
    accept: TransactionHost["accept"],
  ) {
    this.guard = new Timer(phone.clock, () => this.onSilence());
    this.transactions = new Transactions({
      send: (message) => radio.send(message),
      accept,
      changed: () => this.watch(),
    });
  }

  request(request: ServiceRequest): void {
    this.waiting.push(request);
    this.review();
  }

  /** Ask for what waits, if now is the time. A channel with nothing on it is about to be released (§4.5.1.1). */
  review(): void {
    const { radio, mobility } = this;
    const { state } = mobility.machine;
    if (state !== "registered" && state !== "updating")
      for (const request of this.waiting.splice(0)) request.failed(NO_SERVICE);
    const isIdle = radio.machine.state === "idle";
    if (
      this.asked ||
      state !== "registered" ||
      !radio.cell ||
      !(isIdle || (radio.isConnected && this.transactions.count > 0))
    )
      return;
    this.asked = this.waiting.shift();
    if (!this.asked) return;
    const { service } = this.asked;
    const message = { type: "cmServiceRequest", service, ...this.credentials(radio.cell.carrier.band) } as const;
    if (isIdle) return radio.machine.fire("connect", { cause: ACCESS_CAUSES.originating, message });
    radio.send(message);
    this.watch();
  }

  answerPaging(): void {
    const { cell } = this.radio;
    if (!cell || this.mobility.machine.state !== "registered") return;
    this.radio.machine.fire("connect", {
      cause: ACCESS_CAUSES.paging,
      message: { type: "pagingResponse", ...this.credentials(cell.carrier.band) },
    });
  }

  /** The start of ciphering is a yes too. */
  grant(): void {
    const { asked } = this;
    this.asked = undefined;
    asked?.granted(this.transactions);
    this.review();
  }

  /** What was granted is no longer wanted (§4.5.1.7). */
  abort(): void {
    this.radio.send({ type: "cmServiceAbort" });
  }

  receive(message: Layer3Message): void {
    if (message.type === "cmServiceAccept") this.grant();
    else if (message.type === "cmServiceReject") this.deny(showNamed(message.cause));
    else this.transactions.receive(message);
  }

  watch(): void {
    if (this.transactions.count > 0 && !this.asked) this.guard.stop();
    else this.guard.start(GUARD_MS);
  }

  released(): void {
    this.transactions.abortAll();
    this.deny("no channel could be had or kept");
    this.guard.stop();
  }

  private deny(reason: string): void {
    const { asked } = this;
    this.asked = undefined;
    asked?.failed(reason);
    this.watch();
  }

  private onSilence(): void {
    this.deny("the network did not answer");
    if (this.transactions.count === 0) this.radio.machine.fire("release");
  }

  private credentials(band: Band): Pick<Layer3Of<"pagingResponse">, "keySequence" | "classmark" | "identity"> {
    const { keySequence, identity } = this.phone.sim;
    return { keySequence, identity, classmark: classmark(band) };
  }
}
