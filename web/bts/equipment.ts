// The BTS's managed objects, their attributes, and what those mean for the transceiver.

import { type Carrier, findCarrier } from "../../gsm/bands";
import { words } from "../../gsm/codec/codec";
import { range } from "../../gsm/numbers";
import type { NackCause } from "../../gsm/oml/attributes";
import { btsObject, channelObject, type ObjectId, objectName, SITE_MANAGER, trxObject } from "../../gsm/oml/objects";
import type { OmlOf } from "../../gsm/oml/oml";
import type { RslMessage } from "../../gsm/rsl/rsl";
import { alwaysCarries, isDynamic, isTimeslotKind, type TimeslotKind } from "../../gsm/tdma/dynamic";
import { colourCode } from "../../gsm/tdma/sync";
import { framesIn, TIMESLOTS } from "../../gsm/tdma/time";
import type { TimeslotSettings } from "../../worklets/interface/cell";
import type { BtsContext } from "./context";
import type { Problem } from "./diagnosis";
import { DynamicTimeslot } from "./dynamic-timeslot";
import { GprsObjects } from "./gprs-objects";
import { type Behaviour, ManagedObject } from "./managed-object";

export interface Refusal extends Problem {
  readonly nack: NackCause;
}

export type BtsAttributes = Omit<OmlOf<"setBtsAttributes">, "type" | "object">;

const HIGHEST_BSIC = 63;
const HIGHEST_TSC = 7;
const LONGEST_TIMING_ADVANCE = 63;
const SACCH_PERIOD_FRAMES = 104;

function outOfRange(what: string, value: number): Refusal {
  return {
    nack: "parameterOutOfRange",
    cause: `The BSC set ${what} to ${value}, which is out of range.`,
    fix: "Correct its configuration.",
  };
}

const STARTING_TIME: Refusal = {
  nack: "notSupported",
  cause: "The BSC asked for a change at a starting time, which this BTS cannot do.",
  fix: "Have it make the change at once.",
};

export interface EquipmentHandlers {
  isRslUp(): boolean;
  /** Its channels are gone. */
  timeslotStopped(tn: number): void;
  sendRsl(message: RslMessage): void;
}

/** A timeslot as OML has configured it. */
interface Timeslot {
  readonly combination: TimeslotKind;
  readonly tsc: number;
}

export class Equipment {
  /** Those that every cell needs. */
  readonly objects: readonly ManagedObject[];
  readonly gprs: GprsObjects;
  attributes: BtsAttributes = {};
  carrier?: Carrier;
  readonly timeslots: (Timeslot | undefined)[] = range(TIMESLOTS).map(() => undefined);

  private readonly dynamic = new Map<number, DynamicTimeslot>();
  private powerReductionDb = 0;
  readonly radioCarrier: ManagedObject;
  readonly channels: readonly ManagedObject[];

  constructor(
    private readonly context: BtsContext,
    private readonly handlers: EquipmentHandlers,
  ) {
    const object = (id: ObjectId, behaviour: Behaviour): ManagedObject =>
      new ManagedObject(id, behaviour, context.trace.reporter(`${context.name} · ${objectName(id)}`));

    const bts = object(btsObject(0), { isConfigured: () => this.attributes.bsic !== undefined });
    const baseband = object(trxObject("basebandTransceiver", 0, 0), { isReady: () => handlers.isRslUp() });
    this.radioCarrier = object(trxObject("radioCarrier", 0, 0), {
      isConfigured: () => this.carrier !== undefined,
      isReady: () => bts.enabled && baseband.enabled,
      start: this.applyCarrier.bind(this),
      stop: () => {
        context.command({ type: "setCarrier" });
      },
    });
    this.channels = range(TIMESLOTS).map((tn) =>
      object(channelObject(0, 0, tn), {
        isSupported: () => this.radioCarrier.enabled,
        isConfigured: () => this.timeslots[tn] !== undefined,
        start: this.applyTimeslot.bind(this, tn, true),
        stop: this.applyTimeslot.bind(this, tn, false),
      }),
    );
    // Each comes after those that it depends on, so that one pass settles them all.
    this.objects = [object(SITE_MANAGER, {}), bts, baseband, this.radioCarrier, ...this.channels];
    this.gprs = new GprsObjects(context, object);
  }

  get allObjects(): ManagedObject[] {
    return [...this.objects, ...this.gprs.objects];
  }

  /** The present settings of a timeslot that is in operation. */
  runningTimeslot(tn: number): TimeslotSettings | undefined {
    return this.channels[tn].enabled ? this.presentSettings(tn) : undefined;
  }

  /** Nothing unless it is dynamic and started. osmo-bsc 1.9 switches it as soon as OPSTART is acknowledged. */
  dynamicTimeslot(tn: number): DynamicTimeslot | undefined {
    return this.dynamic.get(tn);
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
    const refusal = this.setArfcn(bcchArfcn);
    if (refusal) return refusal;
    this.attributes = { ...this.attributes, ...attributes };
    this.refreshCarrier();
    return undefined;
  }

  setRadioAttributes({ arfcns, powerReduction }: OmlOf<"setRadioCarrierAttributes">): Refusal | undefined {
    const refusal = arfcns && arfcns.length > 1 ? hopping() : this.setArfcn(arfcns?.at(0));
    if (refusal) return refusal;
    this.powerReductionDb = powerReduction ?? this.powerReductionDb;
    this.refreshCarrier();
    return undefined;
  }

  setChannelAttributes(message: OmlOf<"setChannelAttributes">): Refusal | undefined {
    const { tn } = message.object;
    const before = this.timeslots[tn];
    const { combination = before?.combination, tsc = before?.tsc ?? colourCode(this.attributes.bsic ?? 0) } = message;
    if (message.startingTime) return STARTING_TIME;
    if (message.hsn !== undefined || message.maio !== undefined) return hopping();
    if (tsc > HIGHEST_TSC) return outOfRange(`the TSC of timeslot ${tn}`, tsc);
    if (
      combination === undefined ||
      !isTimeslotKind(combination) ||
      alwaysCarries(combination, "bcch") !== (tn === 0)
    ) {
      return {
        nack: "notSupported",
        cause: `The BSC configures timeslot ${tn} as "${words(String(combination ?? "nothing"))}", which this BTS cannot run there.`,
        fix: "Set its `phys_chan_config` to CCCH or CCCH+SDCCH4 on timeslot 0, and to SDCCH8, TCH/F, TCH/H, PDCH or a dynamic kind on the others.",
      };
    }
    this.timeslots[tn] = { combination, tsc };
    const changed = combination !== before?.combination || tsc !== before.tsc;
    if (changed && isApplied(this.channels[tn])) this.applyTimeslot(tn, true);
    return undefined;
  }

  private setArfcn(arfcn: number | undefined): Refusal | undefined {
    if (arfcn === undefined) return undefined;
    const carrier = findCarrier(arfcn, this.context.band);
    if (!carrier) {
      return {
        nack: "frequencyNotAvailable",
        cause: `The BSC asked for ARFCN ${arfcn}, which is in none of GSM 850, GSM 900, DCS 1800 and PCS 1900.`,
        fix: "Set another `arfcn` for this trx.",
      };
    }
    const { licensed } = this.context;
    if (licensed && carrier.downlinkHz !== licensed.downlinkHz) {
      return {
        nack: "frequencyNotAvailable",
        cause: `The BSC asked for ARFCN ${arfcn}, but --licensed-arfcn allows only ${licensed.arfcn}.`,
        fix: `Set \`arfcn ${licensed.arfcn}\` for this trx.`,
      };
    }
    this.carrier = carrier;
    return undefined;
  }

  private refreshCarrier(): void {
    if (isApplied(this.radioCarrier)) this.applyCarrier();
  }

  private applyCarrier(): void {
    const { carrier, powerReductionDb } = this;
    const {
      bsic = 0,
      maxTimingAdvance = LONGEST_TIMING_ADVANCE,
      rachBusyThreshold = -90,
      loadIndicationPeriod = 1,
      interferencePeriods = 6,
    } = this.attributes;
    const settings = carrier && {
      carrier,
      bsic,
      maxTimingAdvance,
      powerReductionDb,
      rachBusyDbm: rachBusyThreshold,
      // A period of zero makes no reports.
      loadPeriod: framesIn(1000 * loadIndicationPeriod),
      interferencePeriod: SACCH_PERIOD_FRAMES * interferencePeriods,
    };
    this.context.command({ type: "setCarrier", settings });
  }

  private applyTimeslot(tn: number, run: boolean): void {
    const { context, handlers } = this;
    const timeslot = this.timeslots[tn];
    this.dynamic.get(tn)?.machine.fire("reset");
    this.dynamic.delete(tn);
    if (run && isDynamic(timeslot?.combination))
      this.dynamic.set(
        tn,
        new DynamicTimeslot(timeslot.combination, tn, timeslot.tsc, context, (message) => handlers.sendRsl(message)),
      );
    context.command({ type: "setTimeslot", tn, settings: run ? this.presentSettings(tn) : undefined });
    handlers.timeslotStopped(tn);
  }

  private presentSettings(tn: number): TimeslotSettings | undefined {
    const { combination, tsc = 0 } = this.timeslots[tn] ?? {};
    return isDynamic(combination) ? this.dynamic.get(tn)?.settings : combination && { combination, tsc };
  }
}

function isApplied({ machine }: ManagedObject): boolean {
  return machine.state === "starting" || machine.state === "enabled";
}

function hopping(): Refusal {
  return {
    nack: "notSupported",
    cause: "The BSC asked for frequency hopping, which this BTS lacks.",
    fix: "Set `hopping enabled 0` on every timeslot.",
  };
}
