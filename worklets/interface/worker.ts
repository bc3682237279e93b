// The real-time worker as the main thread sees it.

import type { ProxyMarked } from "comlink";
import type { AirConditions } from "./air";
import type { ScopeSetting } from "./analyser";
import type { BridgeAccess } from "./bridge";
import type { CellCommand, CellEvent } from "./cell";
import type { Journey } from "./journey";
import type { GatewayCommand } from "./media";
import type { Pace } from "./pace";
import type { PhoneCommand, PhoneEvent } from "./phone";
import type { ProbeMemory } from "./probe";
import type { TrxChoice, TrxControl } from "./trx";
import type { UsbRadioControl } from "./usb-radio";

/** In place of the virtual air. */
export type RadioChoice = { readonly kind: "usb" } | TrxChoice;

export interface EngineSetup {
  readonly radio?: RadioChoice;
  readonly seed: number;
  /** Of each cell. */
  readonly carriers: number;
  readonly startFrame: number;
  /** Cells and phones stand along one straight road; a position is in metres. */
  readonly cellPositions: readonly number[];
  readonly phonePositions: readonly number[];
  readonly probe: ProbeMemory;
}

export type Command =
  | { readonly to: "cell"; readonly index: number; readonly trx?: number; readonly command: CellCommand }
  | { readonly to: "phone"; readonly index: number; readonly command: PhoneCommand }
  | { readonly to: "road"; readonly index: number; readonly journey: Journey }
  /** It gets the next index. */
  | { readonly to: "newPhone"; readonly position: number }
  /** Without a setting, no samples are kept. */
  | { readonly to: "scope"; readonly setting?: ScopeSetting }
  | { readonly to: "air"; readonly conditions: AirConditions }
  | { readonly to: "gateway"; readonly command: GatewayCommand };

export type WorkerEvent =
  | { readonly from: "cell"; readonly index: number; readonly trx: number; readonly event: CellEvent }
  | { readonly from: "phone"; readonly index: number; readonly event: PhoneEvent };

/** The main thread's only clock. */
export interface Report {
  /** The frame that the radio has reached. */
  readonly frame: number;
  readonly events: readonly WorkerEvent[];
}

export interface BridgeRoutes {
  /** With a real BSC. */
  readonly rtp?: BridgeAccess;
  readonly trx?: BridgeAccess;
  readonly pcu?: BridgeAccess;
  readonly phone?: BridgeAccess;
}

export interface RealTimeWorker {
  /**
   * Runs at the pace that `deliver` answers with, until something fails, which rejects the promise. The next report waits until
   * the main thread has taken the last one. `routes` says what goes through a bridge.
   */
  run(
    wasm: ArrayBuffer,
    setup: EngineSetup,
    deliver: (report: Report) => Pace | Promise<Pace>,
    routes?: BridgeRoutes,
  ): Promise<void>;
  submit(command: Command): void;
  /** After `run` has been called with that choice. */
  usbRadio(): Promise<UsbRadioControl & ProxyMarked>;
  trxRadio(): Promise<TrxControl & ProxyMarked>;
}
