// A phone's registration, and the proofs of who it is (TS 24.008 §4.3, §4.4).

import { showNamed } from "../../gsm/codec/values";
import {
  formatLocationArea,
  type LocationArea,
  type MobileIdentity,
  sameLocationArea,
} from "../../gsm/layer3/identities";
import type { Layer3Message, Layer3Of } from "../../gsm/layer3/layer3";
import { decodeNetworkName } from "../../gsm/layer3/network-name";
import { Machine, type StateTable, stay, to } from "../../gsm/machine";
import { Timer } from "../clock";
import { classmark } from "./classmark";
import type { PhoneContext } from "./context";
import { DELETED_LAC, lastingIdentity } from "./identity";
import type { RadioResource } from "./radio-resource";
import { ACCESS_CAUSES } from "./random-access";
import type { ServingCell } from "./serving-cell";

export type MobilityState = "noCell" | "updating" | "attempting" | "registered" | "rejected";
type Reason = "normal" | "periodic" | "imsiAttach";

interface Events {
  /** The radio is idle, and an update is due or is not. */
  updateDue: Reason;
  upToDate: undefined;
  cellLost: undefined;
  accepted: Layer3Of<"locationUpdatingAccept">;
  /** For good, with the reason. */
  refused: string;
  released: undefined;
  retry: undefined;
}

export const MOBILITY: StateTable<MobilityState, Events, Mobility> = {
  name: "Mobility management (phone)",
  spec: "TS 24.008 §4.1.2.1",
  initial: "noCell",
  states: {
    noCell: { upToDate: to("registered"), updateDue: to("updating", "requestUpdate") },
    updating: {
      accepted: to("registered", "storeArea"),
      refused: to("rejected", "forgetArea"),
      released: to("attempting", "scheduleRetry"),
    },
    attempting: { retry: to("noCell", "review") },
    registered: {
      updateDue: to("updating", "requestUpdate"),
      refused: to("rejected", "forgetArea"),
      released: stay("restartPeriod"),
    },
    rejected: {},
  },
  otherwise: { cellLost: to("noCell") },
};

/** T3213, after no channel was had, and T3211, after a failure on one. */
const NO_CHANNEL_RETRY_MS = 4000;
const FAILURE_RETRY_MS = 15_000;

/** §4.4.4.7: any other cause is a passing failure. */
const LASTING_CAUSES: readonly (string | number)[] = [
  "imsiUnknownInHlr",
  "illegalPhone",
  "illegalEquipment",
  "networkNotAllowed",
  "locationAreaNotAllowed",
  "roamingNotAllowedInThisArea",
  "noSuitableCells",
];

export class Mobility {
  readonly machine: Machine<MobilityState, Events, Mobility>;
  /** Why it is in the state "rejected". */
  rejection?: string;
  networkName?: string;
  /** Whether the last attempt got as far as a channel. */
  hadChannel = false;
  /** An update that is owed even in the area where it is registered. */
  owed?: Reason;

  private readonly retry: Timer;
  /** T3212 */
  private readonly period: Timer;

  constructor(
    private readonly phone: PhoneContext,
    private readonly radio: RadioResource,
  ) {
    this.machine = new Machine(MOBILITY, this, phone.reporter.stateChanged);
    this.retry = new Timer(phone.clock, () => this.machine.fire("retry"));
    this.period = new Timer(phone.clock, () => {
      this.owed ??= "periodic";
      this.review();
    });
  }

  /** See whether to update, if the radio is idle. */
  review(): void {
    const parameters = this.radio.machine.state === "idle" && this.radio.cell?.parameters;
    if (!parameters) return;
    const known = this.phone.sim.locationArea;
    if (this.owed === "imsiAttach" && !parameters.controlChannel.attachDetach) this.owed = undefined;
    const reason = known && sameLocationArea(known, parameters.locationArea) ? this.owed : "normal";
    if (reason) this.machine.fire("updateDue", reason);
    else this.machine.fire("upToDate");
  }

  receive(message: Layer3Message): void {
    switch (message.type) {
      case "authenticationRequest":
        return this.radio.send({
          type: "authenticationResponse",
          sres: this.phone.sim.authenticate(message.rand, message.keySequence),
        });
      case "identityRequest":
        return this.radio.send({ type: "identityResponse", identity: this.identity(message.wanted) });
      case "tmsiReallocationCommand":
        return this.store(message.locationArea, message.identity);
      case "locationUpdatingAccept":
        return this.machine.fire("accepted", message);
      case "locationUpdatingReject":
        if (LASTING_CAUSES.includes(message.cause)) this.machine.fire("refused", showNamed(message.cause));
        return;
      case "authenticationReject":
        return this.machine.fire("refused", "authentication failed");
      case "mmInformation":
        if (message.fullName) this.networkName = decodeNetworkName(message.fullName);
        return;
      case "cmServiceReject":
        if (message.cause === "imsiUnknownInVlr") this.phone.sim.forgetRegistration();
        return;
      default:
    }
  }

  /** IMSI DETACH INDICATION, if the cell wants to be told (§4.3.4). */
  farewell({ parameters, carrier }: ServingCell): Layer3Message | undefined {
    const isWanted = this.machine.state === "registered" && parameters?.controlChannel.attachDetach;
    return isWanted
      ? { type: "imsiDetachIndication", classmark: classmark(carrier.band), identity: this.phone.sim.identity }
      : undefined;
  }

  // The effects that the table names.

  requestUpdate(reason: Reason): void {
    const { sim } = this.phone;
    const { carrier, parameters } = this.radio.cell ?? {};
    if (!carrier || !parameters) return;
    this.hadChannel = false;
    const message: Layer3Message = {
      type: "locationUpdatingRequest",
      keySequence: sim.keySequence,
      followOn: false,
      reason,
      previousArea: sim.locationArea ?? { ...parameters.locationArea, lac: DELETED_LAC },
      classmark: classmark(carrier.band),
      identity: sim.identity,
    };
    this.radio.machine.fire("connect", { cause: ACCESS_CAUSES.locationUpdate, message });
  }

  storeArea({ locationArea, identity }: Events["accepted"]): void {
    this.owed = undefined;
    this.store(locationArea, identity);
    this.phone.reporter.note("info", `The network accepted it in ${formatLocationArea(locationArea)}.`);
  }

  forgetArea(reason: string): void {
    this.rejection = reason;
    this.phone.sim.forgetRegistration();
    this.phone.reporter.note(
      "warning",
      `Rejected by the network: ${reason}. Check that it lists IMSI ${this.phone.sim.imsi} with this phone's key.`,
    );
  }

  scheduleRetry(): void {
    this.retry.start(this.hadChannel ? FAILURE_RETRY_MS : NO_CHANNEL_RETRY_MS);
  }

  restartPeriod(): void {
    const minutes = this.radio.cell?.parameters?.controlChannel.periodicUpdate;
    if (minutes) this.period.start(60_000 * minutes);
  }

  private store(locationArea: LocationArea, identity: MobileIdentity | undefined): void {
    const { sim } = this.phone;
    sim.locationArea = locationArea;
    if (!identity) return;
    sim.tmsi = identity.kind === "tmsi" ? identity.tmsi : undefined;
    this.radio.send({ type: "tmsiReallocationComplete" });
  }

  private identity(wanted: string | number): MobileIdentity {
    const { sim } = this.phone;
    if (wanted === "imsi" || wanted === "imei" || wanted === "imeisv") return lastingIdentity(this.phone, wanted);
    return wanted === "tmsi" && sim.tmsi !== undefined ? sim.identity : { kind: "none" };
  }
}
