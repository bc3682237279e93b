// The BTS's managed objects, and the attributes that all its TRXs share.

import type { Carrier } from "../../gsm/bands";
import { range } from "../../gsm/numbers";
import { btsObject, type ObjectId, objectName, SITE_MANAGER } from "../../gsm/oml/objects";
import type { OmlOf } from "../../gsm/oml/oml";
import type { RslMessage } from "../../gsm/rsl/rsl";
import type { Hopping } from "../../gsm/tdma/hopping";
import type { TimeslotSettings } from "../../worklets/interface/cell";
import { LONGEST_TIMING_ADVANCE } from "../../worklets/interface/channel";
import type { BtsContext } from "./context";
import { GprsObjects } from "./gprs-objects";
import { type Behaviour, ManagedObject } from "./managed-object";
import { outOfRange, type Refusal, STARTING_TIME } from "./oml-refusal";
import { Trx } from "./trx";

export type BtsAttributes = Omit<OmlOf<"setBtsAttributes">, "type" | "object">;

const HIGHEST_BSIC = 63;

export interface EquipmentHandlers {
  isRslUp(trx: number): boolean;
  /** Its channels are gone. */
  timeslotStopped(trx: number, tn: number): void;
  sendRsl(trx: number, message: RslMessage): void;
}

export class Equipment {
  /** Those that every cell needs. */
  readonly objects: readonly ManagedObject[];
  readonly bts: ManagedObject;
  readonly trxs: readonly Trx[];
  readonly gprs: GprsObjects;
  attributes: BtsAttributes = {};

  constructor(
    private readonly context: BtsContext,
    handlers: EquipmentHandlers,
  ) {
    this.bts = this.createObject(btsObject(0), { isConfigured: () => this.attributes.bsic !== undefined });
    this.trxs = range(context.carriers).map((number) => new Trx(number, this, context, handlers));
    // Each comes after those that it depends on, so that one pass settles them all.
    this.objects = [this.createObject(SITE_MANAGER, {}), this.bts, ...this.trxs.flatMap(({ objects }) => objects)];
    this.gprs = new GprsObjects(context, this.createObject.bind(this));
  }

  get allObjects(): ManagedObject[] {
    return [...this.objects, ...this.gprs.objects];
  }

  /** That of the BCCH. */
  get carrier(): Carrier | undefined {
    return this.trxs[0].carrier;
  }

  /** Those that the BSC has given, by TRX. */
  get carriers(): Carrier[] {
    return this.trxs.flatMap(({ carrier }) => carrier ?? []);
  }

  /** The present settings of a timeslot that is in operation. */
  runningTimeslot(tn: number, trx = 0): TimeslotSettings | undefined {
    return this.trxs.at(trx)?.runningTimeslot(tn);
  }

  /** Which TRX a phone is on, from where it was told to go. */
  trxAt(tn: number, { hsn, maio, arfcns }: Omit<Hopping, "arfcns"> & Partial<Hopping>): number | undefined {
    return this.trxs.find(({ carrier, timeslots }) => {
      const hopping = timeslots[tn]?.hopping;
      if (!hopping) return arfcns?.length === 1 && arfcns[0] === carrier?.arfcn;
      return hopping.hsn === hsn && hopping.maio === maio && (!arfcns || arfcns.join() === hopping.arfcns.join());
    })?.number;
  }

  createObject(id: ObjectId, behaviour: Behaviour): ManagedObject {
    const { trace, name } = this.context;
    return new ManagedObject(id, behaviour, trace.reporter(`${name} · ${objectName(id)}`));
  }

  setBtsAttributes(attributes: BtsAttributes): Refusal | undefined {
    const { bsic = 0, maxTimingAdvance = 0, bcchArfcn, startingTime, connectionFailure } = attributes;
    if (startingTime) return STARTING_TIME;
    if (bsic > HIGHEST_BSIC) return outOfRange("the BSIC", bsic);
    if (maxTimingAdvance > LONGEST_TIMING_ADVANCE) return outOfRange("the maximum timing advance", maxTimingAdvance);
    if (
      connectionFailure &&
      connectionFailure.criterion !== "never" &&
      !(connectionFailure.criterion === "sacchErrors" && connectionFailure.limit)
    ) {
      return {
        nack: "notSupported",
        cause: "The BSC asked for a connection failure criterion other than a count of SACCH errors.",
        fix: "Set `radio-link-timeout` for this bts.",
      };
    }
    const refusal = this.trxs[0].setArfcn(bcchArfcn);
    if (refusal) return refusal;
    this.attributes = { ...this.attributes, ...attributes };
    for (const trx of this.trxs) trx.refreshCarrier();
    return undefined;
  }
}
