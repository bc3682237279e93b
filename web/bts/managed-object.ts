// The life of one of OML's managed objects (TS 52.021 §6.8, §6.9; TS 12.20's states).

import { Machine, type StateTable, to } from "../../gsm/machine";
import type { AdministrativeState } from "../../gsm/oml/attributes";
import type { ObjectId } from "../../gsm/oml/objects";
import type { Reporter } from "../trace/trace";

type State = "dependency" | "offLine" | "pending" | "starting" | "enabled";

interface Events {
  /** The objects that it rests on are enabled, or no longer. */
  supported: undefined;
  unsupported: undefined;
  opstart: undefined;
  /** It is unlocked and has all that it needs, or no longer. */
  ready: undefined;
  unready: undefined;
  running: undefined;
}

const MANAGED_OBJECT: StateTable<State, Events, ManagedObject> = {
  name: "Managed object",
  spec: "TS 52.021 §6.8",
  initial: "dependency",
  states: {
    dependency: { supported: to("offLine"), opstart: to("pending") },
    offLine: { unsupported: to("dependency"), opstart: to("pending") },
    pending: { unsupported: to("dependency"), ready: to("starting", "start") },
    starting: { unsupported: to("dependency", "stop"), unready: to("pending", "stop"), running: to("enabled") },
    enabled: { unsupported: to("dependency", "stop"), unready: to("pending", "stop") },
  },
};

/** What sets one kind of object apart. Without `start`, it runs as soon as it is ready. */
export interface Behaviour {
  isSupported?(): boolean;
  /** Whether the BSC has given the attributes that it cannot run without. */
  isConfigured?(): boolean;
  isReady?(): boolean;
  start?(): void;
  stop?(): void;
}

export interface ObjectStatus {
  readonly operational: "enabled" | "disabled";
  readonly availability: "ok" | "offLine" | "dependency";
  readonly administrative: AdministrativeState;
}

export class ManagedObject {
  readonly machine: Machine<State, Events, ManagedObject>;
  administrative: AdministrativeState;
  private supported = false;

  constructor(
    readonly id: ObjectId,
    readonly behaviour: Behaviour,
    reporter: Reporter,
  ) {
    this.machine = new Machine(MANAGED_OBJECT, this, reporter.stateChanged);
    // A BSC never unlocks the site manager.
    this.administrative = id.class === "siteManager" ? "unlocked" : "locked";
  }

  get enabled(): boolean {
    return this.machine.state === "enabled";
  }

  get status(): ObjectStatus {
    return {
      operational: this.enabled ? "enabled" : "disabled",
      availability: this.enabled ? "ok" : this.supported ? "offLine" : "dependency",
      administrative: this.administrative,
    };
  }

  /** Look at what it depends on again. */
  review(): void {
    const supported = this.behaviour.isSupported?.() ?? true;
    if (supported !== this.supported) this.machine.fire(supported ? "supported" : "unsupported");
    this.supported = supported;
    const ready = supported && this.administrative === "unlocked" && (this.behaviour.isReady?.() ?? true);
    this.machine.fire(ready ? "ready" : "unready");
  }

  start(): void {
    if (this.behaviour.start) this.behaviour.start();
    else this.machine.fire("running");
  }

  stop(): void {
    this.behaviour.stop?.();
  }
}
