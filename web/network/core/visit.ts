// One connection in the core: who is this, can they prove it, and what do they want (TS 24.008 §4).

import type { AuthenticationResult } from "../../../gsm/auth/comp128v1";
import { sameBytes } from "../../../gsm/bytes";
import { isSequenced } from "../../../gsm/layer3/header";
import { formatTmsi, type MobileIdentity, NO_KEY, sameLocationArea } from "../../../gsm/layer3/identities";
import { type Layer3Message, type Layer3Of, protocolOf } from "../../../gsm/layer3/layer3";
import { encodeNetworkName } from "../../../gsm/layer3/network-name";
import { Machine, type StateTable, stay, to } from "../../../gsm/machine";
import { authenticate } from "../../services/authentication";
import { Timer } from "../../clock";
import { Transactions } from "../../services/transactions";
import type { Connection, ConnectionUser } from "../connection";
import type { Core } from "./core";
import type { Entry } from "./register";

type State = "new" | "identifying" | "authenticating" | "ciphering" | "reallocating" | "serving" | "done";

interface Events {
  listed: Entry;
  unknownTmsi: undefined;
  unlisted: undefined;
  /** A request from a phone that is not attached, or for something that is not offered. */
  unserved: Layer3Of<"cmServiceReject">["cause"];
  proven: undefined;
  wrongResponse: undefined;
  ciphered: undefined;
  cipheredForUpdate: undefined;
  tmsiTaken: undefined;
  serviceRequest: undefined;
  finished: undefined;
  ended: undefined;
}

const VISIT: StateTable<State, Events, Visit> = {
  name: "Mobility management (network)",
  spec: "TS 24.008 §4.4.4, §4.5.1",
  initial: "new",
  states: {
    new: {
      listed: to("authenticating", "challenge"),
      unknownTmsi: to("identifying", "askForImsi"),
      unlisted: to("done", "turnAway", "release"),
      unserved: to("done", "refuseService", "release"),
    },
    identifying: { listed: to("authenticating", "challenge"), unlisted: to("done", "turnAway", "release") },
    authenticating: {
      proven: to("ciphering", "startCiphering"),
      wrongResponse: to("done", "noteWrongKey", "turnAway", "release"),
    },
    ciphering: { ciphered: to("serving", "serve"), cipheredForUpdate: to("reallocating", "acceptUpdate") },
    reallocating: { tmsiTaken: to("serving", "serve") },
    serving: { serviceRequest: stay("acceptService"), unserved: stay("refuseService") },
    done: { finished: stay() },
  },
  otherwise: { finished: to("done", "release"), ended: to("done", "leave") },
};

/** T3250, T3260 and T3270 are all this long. So is the wait for what a phone has asked to send. */
const ANSWER_MS = 12_000;
/** The release would overtake the last acknowledgement of a short message, which has a lower priority. */
const LINGER_MS = 500;

export class Visit implements ConnectionUser {
  readonly transactions: Transactions;
  private readonly machine: Machine<State, Events, Visit>;
  private readonly timer: Timer;
  private isUpdate = false;
  private entry?: Entry;
  private expected?: AuthenticationResult;
  /** Whether the phone has been granted a service that it has not yet begun. */
  private isOwed = false;
  private lastSequenced?: Layer3Message;

  constructor(
    private readonly core: Core,
    readonly connection: Connection,
  ) {
    this.machine = new Machine(VISIT, this, core.context.reporter.stateChanged);
    this.timer = new Timer(core.context.clock, () => this.machine.fire("finished"));
    this.timer.start(ANSWER_MS);
    this.transactions = new Transactions({
      send: (message) => connection.send(message),
      accept: (first, line) => {
        const transaction = this.entry && core.accept(this.entry, this, first, line);
        if (transaction) this.isOwed = false;
        return transaction;
      },
      changed: () => this.watchForIdleness(),
    });
  }

  receive(message: Layer3Message): void {
    if (this.isRepeat(message)) return;
    const { register, context } = this.core;
    switch (message.type) {
      case "locationUpdatingRequest":
        this.isUpdate = true;
        // A TMSI means something only in the area that gave it out.
        if (message.identity.kind === "tmsi" && !sameLocationArea(message.previousArea, context.plan.locationArea))
          this.machine.fire("unknownTmsi");
        else this.identify(message.identity);
        return;
      case "identityResponse":
        if (this.machine.state === "identifying") this.identify(message.identity);
        return;
      case "cmServiceRequest":
        if (message.service === "emergencyCall" || typeof message.service === "number")
          return this.machine.fire("unserved", "serviceNotSupported");
        this.isOwed = true;
        return this.machine.state === "serving"
          ? this.machine.fire("serviceRequest")
          : this.identifyAttached(message.identity);
      case "pagingResponse":
        return this.identifyAttached(message.identity);
      case "cmReestablishmentRequest":
        return this.machine.fire("unserved", "serviceNotSupported");
      case "authenticationResponse":
        return this.machine.fire(
          this.expected && sameBytes(message.sres, this.expected.sres) ? "proven" : "wrongResponse",
        );
      case "cipheringModeComplete":
        return this.machine.fire(this.isUpdate ? "cipheredForUpdate" : "ciphered");
      case "tmsiReallocationComplete":
        return this.machine.fire("tmsiTaken");
      case "imsiDetachIndication":
        register.detach(message.identity);
        return this.machine.fire("finished");
      case "cmServiceAbort":
        this.isOwed = false;
        return this.watchForIdleness();
      default:
        if (this.machine.state === "serving") this.transactions.receive(message);
    }
  }

  ended(): void {
    this.machine.fire("ended");
  }

  /**
   * After a change of channel a phone sends again what was not acknowledged (TS 24.007 §11.2.3.2). The number alone does
   * not show it: a phone may count modulo 2, and the BSC drops what it cannot read.
   */
  private isRepeat(message: Layer3Message): boolean {
    if (!isSequenced(protocolOf(message.type))) return false;
    const last = this.lastSequenced;
    this.lastSequenced = message;
    return message.type === last?.type && (message.sequence ?? 0) === (last.sequence ?? 0);
  }

  private identify(identity: MobileIdentity): void {
    const entry = this.core.register.find(identity);
    if (entry) this.machine.fire("listed", entry);
    else this.machine.fire(identity.kind === "tmsi" && this.machine.state === "new" ? "unknownTmsi" : "unlisted");
  }

  /** This cause makes a phone register anew (§4.5.1.1). */
  private identifyAttached(identity: MobileIdentity): void {
    const entry = this.core.register.find(identity);
    if (entry?.attached) this.machine.fire("listed", entry);
    else this.machine.fire("unserved", "imsiUnknownInVlr");
  }

  private watchForIdleness(): void {
    if (this.transactions.count > 0) this.timer.stop();
    else this.timer.start(this.isOwed ? ANSWER_MS : LINGER_MS);
  }

  private ask(message: Layer3Message): void {
    this.timer.start(ANSWER_MS);
    this.connection.send(message);
  }

  // The effects that the table names.

  askForImsi(): void {
    this.ask({ type: "identityRequest", wanted: "imsi" });
  }

  challenge(entry: Entry): void {
    const rand = this.core.context.random.bytes(16);
    this.entry = entry;
    this.expected = authenticate(entry.subscriber, rand);
    entry.keySequence = (entry.keySequence + 1) % NO_KEY;
    this.ask({ type: "authenticationRequest", keySequence: entry.keySequence, rand });
  }

  /** To a phone that asked for a service, this is also the yes (§4.5.1.1). */
  startCiphering(): void {
    this.timer.start(ANSWER_MS);
    if (this.expected) this.connection.startCiphering(this.expected.kc);
  }

  acceptUpdate(): void {
    if (!this.entry) return;
    const { register, context } = this.core;
    const tmsi = register.newTmsi();
    Object.assign(this.entry, { tmsi, attached: true });
    this.ask({
      type: "locationUpdatingAccept",
      locationArea: context.plan.locationArea,
      identity: { kind: "tmsi", tmsi },
    });
    const name = context.plan.name && encodeNetworkName(context.plan.name);
    if (name) this.connection.send({ type: "mmInformation", fullName: name, shortName: name });
    context.reporter.note("info", `IMSI ${this.entry.subscriber.imsi} is attached, with TMSI ${formatTmsi(tmsi)}.`);
  }

  serve(): void {
    if (!this.entry) return;
    // A phone has one connection, so any other is one that it has lost.
    this.entry.visit?.machine.fire("finished");
    this.entry.visit = this;
    this.core.welcome(this.entry, this);
    if (this.transactions.count === 0 && !this.isOwed) this.machine.fire("finished");
    else this.watchForIdleness();
  }

  acceptService(): void {
    this.connection.send({ type: "cmServiceAccept" });
    this.watchForIdleness();
  }

  /**
   * This cause bars only our own location area, until the phone restarts. Most others, and
   * AUTHENTICATION REJECT, would leave a stranger's phone without its own network too (§4.4.4.7).
   */
  turnAway(): void {
    if (this.isUpdate) this.connection.send({ type: "locationUpdatingReject", cause: "roamingNotAllowedInThisArea" });
    else if (this.isOwed) this.refuseService("imsiUnknownInVlr");
  }

  noteWrongKey(): void {
    this.core.context.reporter.note(
      "warning",
      `IMSI ${this.entry?.subscriber.imsi ?? ""} failed authentication: its SIM has another Ki or algorithm.`,
    );
  }

  refuseService(cause: Events["unserved"]): void {
    this.connection.send({ type: "cmServiceReject", cause });
  }

  release(): void {
    this.leave();
    this.connection.release();
  }

  leave(): void {
    if (this.entry?.visit === this) this.entry.visit = undefined;
    this.transactions.abortAll();
    this.timer.stop();
  }
}
