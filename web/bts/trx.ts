// One TRX's managed objects, their attributes, and what those mean for its transceiver.

import type { Carrier } from "../../gsm/bands";
import { words } from "../../gsm/codec/codec";
import { range } from "../../gsm/numbers";
import { channelObject, trxObject } from "../../gsm/oml/objects";
import type { OmlOf } from "../../gsm/oml/oml";
import { alwaysCarries, isDynamic, isTimeslotKind, type TimeslotKind } from "../../gsm/tdma/dynamic";
import type { Hopping } from "../../gsm/tdma/hopping";
import { colourCode } from "../../gsm/tdma/sync";
import { framesIn, TIMESLOTS } from "../../gsm/tdma/time";
import type { TimeslotSettings } from "../../worklets/interface/cell";
import { LONGEST_TIMING_ADVANCE } from "../../worklets/interface/channel";
import { type BtsContext, contextOfTrx } from "./context";
import { DynamicTimeslot } from "./dynamic-timeslot";
import type { BtsAttributes, Equipment, EquipmentHandlers } from "./equipment";
import { cannotHop, carrierFor, checkHopping, checkPlan } from "./frequency-plan";
import type { ManagedObject } from "./managed-object";
import { outOfRange, type Refusal, STARTING_TIME } from "./oml-refusal";

const HIGHEST_TSC = 7;
const SACCH_PERIOD_FRAMES = 104;

/** A timeslot as OML has configured it. */
interface Timeslot {
  readonly combination: TimeslotKind;
  readonly tsc: number;
  readonly hopping?: Hopping;
}

export class Trx {
  readonly context: BtsContext;
  readonly objects: readonly ManagedObject[];
  readonly radioCarrier: ManagedObject;
  readonly channels: readonly ManagedObject[];
  readonly timeslots: (Timeslot | undefined)[] = range(TIMESLOTS).map(() => undefined);
  carrier?: Carrier;

  private readonly dynamic = new Map<number, DynamicTimeslot>();
  /** Timeslots that have been configured to carry nothing. */
  private readonly unused = new Set<number>();
  private powerReductionDb = 0;

  constructor(
    readonly number: number,
    readonly equipment: Equipment,
    bts: BtsContext,
    private readonly handlers: EquipmentHandlers,
  ) {
    this.context = contextOfTrx(bts, number);
    const baseband = equipment.createObject(trxObject("basebandTransceiver", 0, number), {
      isReady: () => handlers.isRslUp(number),
    });
    this.radioCarrier = equipment.createObject(trxObject("radioCarrier", 0, number), {
      isConfigured: () => this.carrier !== undefined,
      // The radio is tuned to the BCCH carrier, and is off without it.
      isReady: () =>
        equipment.bts.enabled && baseband.enabled && (number === 0 || equipment.trxs[0].radioCarrier.enabled),
      start: this.applyCarrier.bind(this),
      stop: () => this.context.command({ type: "setCarrier" }),
    });
    this.channels = range(TIMESLOTS).map((tn) =>
      equipment.createObject(channelObject(0, number, tn), {
        isSupported: () => this.radioCarrier.enabled,
        isConfigured: () => this.timeslots[tn] !== undefined || this.unused.has(tn),
        start: this.applyTimeslot.bind(this, tn, true),
        stop: this.applyTimeslot.bind(this, tn, false),
      }),
    );
    this.objects = [baseband, this.radioCarrier, ...this.channels];
  }

  get attributes(): BtsAttributes {
    return this.equipment.attributes;
  }

  /** The present settings of a timeslot that is in operation. */
  runningTimeslot(tn: number): TimeslotSettings | undefined {
    return this.channels[tn].enabled ? this.presentSettings(tn) : undefined;
  }

  /** Nothing unless it is dynamic and started. osmo-bsc 1.9 switches it as soon as OPSTART is acknowledged. */
  dynamicTimeslot(tn: number): DynamicTimeslot | undefined {
    return this.dynamic.get(tn);
  }

  /** One of the carriers that this timeslot hops over, if that is not on the air. */
  missingCarrier(tn: number): number | undefined {
    const isOnAir = (arfcn: number): boolean =>
      this.equipment.trxs.some(({ carrier, radioCarrier }) => carrier?.arfcn === arfcn && radioCarrier.enabled);
    return this.timeslots[tn]?.hopping?.arfcns.find((arfcn) => !isOnAir(arfcn));
  }

  setRadioAttributes({ arfcns, powerReduction }: OmlOf<"setRadioCarrierAttributes">): Refusal | undefined {
    if (arfcns && arfcns.length > 1) return cannotHop("by retuning a TRX", "Give each trx one `arfcn`.");
    const refusal = this.setArfcn(arfcns?.at(0));
    if (refusal) return refusal;
    this.powerReductionDb = powerReduction ?? this.powerReductionDb;
    this.refreshCarrier();
    return undefined;
  }

  /** Without an HSN and a MAIO, the timeslot does not hop. */
  setChannelAttributes(message: OmlOf<"setChannelAttributes">): Refusal | undefined {
    const { tn } = message.object;
    const before = this.timeslots[tn];
    const { combination = before?.combination, tsc = before?.tsc ?? colourCode(this.attributes.bsic ?? 0) } = message;
    const { hsn = 0, maio = 0, arfcns = [] } = message;
    const hops = message.hsn !== undefined || message.maio !== undefined;
    const hopping = hops ? { hsn, maio, arfcns: [...new Set(arfcns)].sort((a, b) => a - b) } : undefined;
    if (message.startingTime) return STARTING_TIME;
    if (combination === "none" && (tn > 0 || this.number > 0)) {
      this.setTimeslot(tn, undefined);
      return undefined;
    }
    if (hops && this.equipment.trxs.length === 1)
      return cannotHop("with one carrier", "Give --carriers 2 or more, or set `hopping enabled 0` on every timeslot.");
    if (tsc > HIGHEST_TSC) return outOfRange(`the TSC of timeslot ${tn}`, tsc);
    if (combination === undefined || !isTimeslotKind(combination) || !this.canRun(combination, tn)) {
      return {
        nack: "notSupported",
        cause: `The BSC configures timeslot ${tn}${this.number > 0 ? ` of TRX ${this.number}` : ""} as "${words(String(combination ?? "nothing"))}", which this BTS cannot run there.`,
        fix: "Set its `phys_chan_config` to CCCH or CCCH+SDCCH4 on timeslot 0 of trx 0, and to SDCCH8, TCH/F, TCH/H, PDCH or a dynamic kind on the others. Only trx 0 can have the CBCH.",
      };
    }
    const timeslot = { combination, tsc, ...(hopping && { hopping }) };
    const refusal =
      hopping &&
      (checkHopping(hopping, tn, combination, this.equipment.carrier?.arfcn) ??
        this.checkPlanWith(this.carrier, this.timeslots.with(tn, timeslot)));
    if (!refusal) this.setTimeslot(tn, timeslot);
    return refusal;
  }

  setArfcn(arfcn: number | undefined): Refusal | undefined {
    if (arfcn === undefined) return undefined;
    const carrier = carrierFor(arfcn, this.context);
    if ("nack" in carrier) return carrier;
    const refusal = this.checkPlanWith(carrier, this.timeslots);
    if (!refusal) this.carrier = carrier;
    return refusal;
  }

  refreshCarrier(): void {
    if (isApplied(this.radioCarrier)) this.applyCarrier();
  }

  private setTimeslot(tn: number, timeslot: Timeslot | undefined): void {
    const changed = JSON.stringify(timeslot) !== JSON.stringify(this.timeslots[tn]);
    this.timeslots[tn] = timeslot;
    if (!timeslot) this.unused.add(tn);
    if (changed && isApplied(this.channels[tn])) this.applyTimeslot(tn, true);
  }

  private canRun(kind: TimeslotKind, tn: number): boolean {
    const isFirst = this.number === 0;
    return alwaysCarries(kind, "bcch") === (isFirst && tn === 0) && (isFirst || !alwaysCarries(kind, "cbch"));
  }

  private checkPlanWith(carrier: Carrier | undefined, timeslots: Trx["timeslots"]): Refusal | undefined {
    const trxs = this.equipment.trxs.map((trx) => (trx === this ? { carrier, timeslots } : trx));
    return checkPlan(
      trxs.map((trx) => trx.carrier),
      trxs.flatMap((trx) => trx.timeslots.flatMap((timeslot) => timeslot?.hopping ?? [])),
    );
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
        new DynamicTimeslot(timeslot.combination, tn, timeslot.tsc, context, (message) =>
          handlers.sendRsl(this.number, message),
        ),
      );
    context.command({ type: "setTimeslot", tn, settings: run ? this.presentSettings(tn) : undefined });
    handlers.timeslotStopped(this.number, tn);
  }

  private presentSettings(tn: number): TimeslotSettings | undefined {
    const { combination, tsc = 0, hopping } = this.timeslots[tn] ?? {};
    return isDynamic(combination)
      ? this.dynamic.get(tn)?.settings
      : combination && { combination, tsc, ...(hopping && { hopping }) };
  }
}

function isApplied({ machine }: ManagedObject): boolean {
  return machine.state === "starting" || machine.state === "enabled";
}
