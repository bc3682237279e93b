// One connection in the core: who is this, can they prove it, and what do they want (TS 24.008 §4.3, §4.4).

import { comp128v1, type AuthenticationResult } from "../../../gsm/auth/comp128v1";
import { sameBytes } from "../../../gsm/bytes";
import { formatTmsi, type MobileIdentity, NO_KEY, sameLocationArea } from "../../../gsm/layer3/identities";
import type { Layer3Message } from "../../../gsm/layer3/layer3";
import { Machine, type StateTable, to } from "../../../gsm/machine";
import { Timer } from "../../clock";
import type { Connection, ConnectionUser } from "../connection";
import type { Core } from "./core";
import type { Entry } from "./register";

type State = "new" | "identifying" | "authenticating" | "ciphering" | "reallocating" | "done";

interface Events {
  listed: Entry;
  unknownTmsi: undefined;
  unlisted: undefined;
  proven: undefined;
  wrongResponse: undefined;
  ciphered: undefined;
  tmsiTaken: undefined;
  serviceRequest: undefined;
  otherRequest: undefined;
  timeout: undefined;
  ended: undefined;
}

export const MOBILITY_MANAGER: StateTable<State, Events, MobilityManager> = {
  name: "Mobility management (network)",
  spec: "TS 24.008 §4.4.4",
  initial: "new",
  states: {
    new: {
      listed: to("authenticating", "challenge"),
      unknownTmsi: to("identifying", "askForImsi"),
      unlisted: to("done", "turnAway", "release"),
      serviceRequest: to("done", "refuseService", "release"),
      otherRequest: to("done", "release"),
    },
    identifying: { listed: to("authenticating", "challenge"), unlisted: to("done", "turnAway", "release") },
    authenticating: {
      proven: to("ciphering", "startCiphering"),
      wrongResponse: to("done", "noteWrongKey", "turnAway", "release"),
    },
    ciphering: { ciphered: to("reallocating", "accept") },
    reallocating: { tmsiTaken: to("done", "release") },
    done: {},
  },
  otherwise: { timeout: to("done", "release"), ended: to("done", "stopTimer") },
};

/** T3250, T3260 and T3270 are all this long. */
const ANSWER_MS = 12_000;

export class MobilityManager implements ConnectionUser {
  private readonly machine: Machine<State, Events, MobilityManager>;
  private readonly timer: Timer;
  private entry?: Entry;
  private expected?: AuthenticationResult;

  constructor(
    private readonly core: Core,
    private readonly connection: Connection,
  ) {
    this.machine = new Machine(MOBILITY_MANAGER, this, core.reporter.stateChanged);
    this.timer = new Timer(core.clock, () => this.machine.fire("timeout"));
    this.timer.start(ANSWER_MS);
  }

  receive(message: Layer3Message): void {
    switch (message.type) {
      case "locationUpdatingRequest":
        // A TMSI means something only in the area that gave it out.
        if (message.identity.kind === "tmsi" && !sameLocationArea(message.previousArea, this.core.locationArea))
          this.machine.fire("unknownTmsi");
        else this.identify(message.identity);
        return;
      case "identityResponse":
        if (this.machine.state === "identifying") this.identify(message.identity);
        return;
      case "authenticationResponse":
        return this.machine.fire(
          this.expected && sameBytes(message.sres, this.expected.sres) ? "proven" : "wrongResponse",
        );
      case "cipheringModeComplete":
        return this.machine.fire("ciphered");
      case "tmsiReallocationComplete":
        return this.machine.fire("tmsiTaken");
      case "cmServiceRequest":
        return this.machine.fire("serviceRequest");
      default:
        this.machine.fire("otherRequest");
    }
  }

  ended(): void {
    this.machine.fire("ended");
  }

  askForImsi(): void {
    this.ask({ type: "identityRequest", wanted: "imsi" });
  }

  challenge(entry: Entry): void {
    const rand = this.core.random.bytes(16);
    this.entry = entry;
    this.expected = comp128v1(entry.subscriber.ki, rand);
    entry.keySequence = (entry.keySequence + 1) % NO_KEY;
    this.ask({ type: "authenticationRequest", keySequence: entry.keySequence, rand });
  }

  startCiphering(): void {
    this.timer.start(ANSWER_MS);
    if (this.expected) this.connection.startCiphering(this.expected.kc);
  }

  accept(): void {
    if (!this.entry) return;
    const tmsi = this.core.register.newTmsi();
    Object.assign(this.entry, { tmsi, attached: true });
    this.ask({
      type: "locationUpdatingAccept",
      locationArea: this.core.locationArea,
      identity: { kind: "tmsi", tmsi },
    });
    this.core.reporter.note("info", `IMSI ${this.entry.subscriber.imsi} is attached, with TMSI ${formatTmsi(tmsi)}.`);
  }

  /**
   * This cause bars only our own location area, until the phone restarts. Most others, and
   * AUTHENTICATION REJECT, would leave a stranger's phone without its own network too (§4.4.4.7).
   */
  turnAway(): void {
    this.connection.send({ type: "locationUpdatingReject", cause: "roamingNotAllowedInThisArea" });
  }

  noteWrongKey(): void {
    this.core.reporter.note(
      "warning",
      `IMSI ${this.entry?.subscriber.imsi ?? ""} failed authentication: its SIM has another Ki or algorithm.`,
    );
  }

  refuseService(): void {
    this.connection.send({ type: "cmServiceReject", cause: "serviceNotSupported" });
  }

  release(): void {
    this.stopTimer();
    this.connection.release();
  }

  stopTimer(): void {
    this.timer.stop();
  }

  private identify(identity: MobileIdentity): void {
    const entry = this.core.register.find(identity);
    if (entry) this.machine.fire("listed", entry);
    else this.machine.fire(identity.kind === "tmsi" && this.machine.state === "new" ? "unknownTmsi" : "unlisted");
  }

  private ask(message: Layer3Message): void {
    this.timer.start(ANSWER_MS);
    this.connection.send(message);
  }
}
