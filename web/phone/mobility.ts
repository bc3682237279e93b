// A phone's mobility management: it registers, and proves who it is (TS 24.008 §4.3, §4.4).

import { showNamed } from "../../gsm/codec/values";
import {
  formatLocationArea,
  type LocationArea,
  type MobileIdentity,
  sameLocationArea,
} from "../../gsm/layer3/identities";
import type { Layer3Message, Layer3Of } from "../../gsm/layer3/layer3";
import { Machine, type StateTable, stay, to } from "../../gsm/machine";
import { Timer } from "../clock";
import { classmark } from "./classmark";
import type { PhoneContext } from "./context";
import { RadioResource, type RadioUser } from "./radio-resource";
import { LOCATION_UPDATING } from "./random-access";
import type { ServingCell } from "./serving-cell";

export type MobilityState = "noCell" | "updating" | "attempting" | "registered" | "rejected";

interface Events {
  inKnownArea: undefined;
  inNewArea: undefined;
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
    noCell: { inKnownArea: to("registered"), inNewArea: to("updating", "requestUpdate") },
    updating: {
      accepted: to("registered", "storeArea", "awaitRelease"),
      refused: to("rejected", "forgetArea", "awaitRelease"),
      released: to("attempting", "scheduleRetry"),
    },
    attempting: { retry: to("updating", "requestUpdate") },
    registered: { released: stay("stopTimers") },
    rejected: { released: stay("stopTimers") },
  },
  otherwise: { cellLost: to("noCell", "stopTimers") },
};

/** For the network to decide. */
const T3210_MS = 20_000;
/** For it to release the channel afterwards. */
const T3240_MS = 10_000;
/** T3213, after no channel was had, and T3211, after a failure on one. */
const NO_CHANNEL_RETRY_MS = 4000;
const FAILURE_RETRY_MS = 15_000;
/** The LAC that stands for "none" (TS 23.003 §4.1). */
const DELETED_LAC = 0xfffe;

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

export class Mobility implements RadioUser {
  readonly machine: Machine<MobilityState, Events, Mobility>;
  readonly radio: RadioResource;
  /** Why it is in the state "rejected". */
  rejection?: string;

  private readonly guard: Timer;
  private readonly retry: Timer;
  private hadChannel = false;

  constructor(private readonly phone: PhoneContext) {
    this.machine = new Machine(MOBILITY, this, phone.reporter.stateChanged);
    this.radio = new RadioResource(phone, this);
    this.guard = new Timer(phone.clock, () => this.radio.machine.fire("release"));
    this.retry = new Timer(phone.clock, () => this.machine.fire("retry"));
  }

  camped({ parameters }: ServingCell): void {
    const known = this.phone.sim.locationArea;
    this.machine.fire(
      known && parameters && sameLocationArea(known, parameters.locationArea) ? "inKnownArea" : "inNewArea",
    );
  }

  cellLost(): void {
    this.machine.fire("cellLost");
  }

  connected(): void {
    this.hadChannel = true;
    this.guard.start(T3210_MS);
  }

  released(): void {
    this.machine.fire("released");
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
      default:
    }
  }

  requestUpdate(): void {
    const { sim } = this.phone;
    const { carrier, parameters } = this.radio.cell ?? {};
    if (!carrier || !parameters) return;
    this.hadChannel = false;
    const message: Layer3Message = {
      type: "locationUpdatingRequest",
      keySequence: sim.keySequence,
      followOn: false,
      reason: "normal",
      previousArea: sim.locationArea ?? { ...parameters.locationArea, lac: DELETED_LAC },
      classmark: classmark(carrier.band),
      identity: sim.identity,
    };
    this.radio.machine.fire("connect", { cause: LOCATION_UPDATING, message });
  }

  storeArea({ locationArea, identity }: Events["accepted"]): void {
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

  awaitRelease(): void {
    this.guard.start(T3240_MS);
  }

  scheduleRetry(): void {
    this.guard.stop();
    this.retry.start(this.hadChannel ? FAILURE_RETRY_MS : NO_CHANNEL_RETRY_MS);
  }

  stopTimers(): void {
    this.guard.stop();
    this.retry.stop();
  }

  private store(locationArea: LocationArea, identity: MobileIdentity | undefined): void {
    const { sim } = this.phone;
    sim.locationArea = locationArea;
    if (!identity) return;
    sim.tmsi = identity.kind === "tmsi" ? identity.tmsi : undefined;
    this.radio.send({ type: "tmsiReallocationComplete" });
  }

  private identity(wanted: string | number): MobileIdentity {
    const { sim, equipment } = this.phone;
    if (wanted === "imsi") return { kind: "imsi", digits: sim.imsi };
    // The check digit goes over the air as zero (TS 23.003 §6.2.1).
    if (wanted === "imei") return { kind: "imei", digits: `${equipment}0` };
    if (wanted === "imeisv") return { kind: "imeisv", digits: `${equipment}00` };
    return wanted === "tmsi" && sim.tmsi !== undefined ? sim.identity : { kind: "none" };
  }
}
