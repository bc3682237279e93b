// ip.access's managed objects for GPRS. The BTS only keeps their attributes for the PCU, so they run without one too.

import { PCU_NSVCS } from "../../gsm/gprs/pcu";
import { range } from "../../gsm/numbers";
import { type ObjectId, objectName, UNUSED } from "../../gsm/oml/objects";
import type { OmlOf } from "../../gsm/oml/oml";
import type { GprsSettings, NsvcSettings } from "../../worklets/interface/packet";
import type { BtsContext } from "./context";
import type { Behaviour, ManagedObject } from "./managed-object";
import { type Refusal, SET_BTS_TYPE } from "./oml-refusal";

type Attributes = Omit<OmlOf<"setIpAccessAttributes">, "type" | "object">;

/** CS-1 to CS-4. The other bits are EGPRS's. */
const GPRS_SCHEMES = 0x0f00;
/** What each class cannot start without. */
const NEEDED = {
  gprsNse: ["nsei", "nsTimers", "bssgpTimers"],
  gprsCell: ["bvci", "routingAreaCode", "rlcTimers"],
  gprsNsvc: ["nsvci"],
} as const;

export class GprsObjects {
  /** The NSE, the cell, and the NSVCs. A BSC that has no GPRS leaves them off line. */
  readonly objects: readonly ManagedObject[];
  private readonly attributes = new Map<ManagedObject, Attributes>();

  constructor(
    private readonly context: BtsContext,
    create: (id: ObjectId, behaviour: Behaviour) => ManagedObject,
  ) {
    const object = (objectClass: keyof typeof NEEDED, trx: number): ManagedObject => {
      const made: ManagedObject = create(
        { class: objectClass, bts: 0, trx, tn: UNUSED },
        {
          isConfigured: () => NEEDED[objectClass].every((name) => this.attributes.get(made)?.[name] !== undefined),
          start: () => {
            made.machine.fire("running");
            this.apply();
          },
          stop: () => this.apply(),
        },
      );
      return made;
    };
    this.objects = [
      object("gprsNse", UNUSED),
      object("gprsCell", 0),
      ...range(PCU_NSVCS).map((index) => object("gprsNsvc", index)),
    ];
  }

  setAttributes(object: ManagedObject, attributes: Attributes): Refusal | undefined {
    if (!this.objects.includes(object)) {
      return {
        nack: "invalidObjectClass",
        cause: `The BSC set GPRS attributes on "${objectName(object.id)}".`,
        fix: SET_BTS_TYPE,
      };
    }
    if ((attributes.codingSchemes ?? 0) & ~GPRS_SCHEMES) {
      return {
        nack: "notSupported",
        cause: "The BSC asked for the coding schemes of EGPRS, which this BTS lacks.",
        fix: "Set `gprs mode gprs` for this bts.",
      };
    }
    this.attributes.set(object, { ...this.attributes.get(object), ...attributes });
    this.apply();
    return undefined;
  }

  private apply(): void {
    this.context.command({ type: "setGprs", settings: this.settings() });
  }

  /** Nothing until the PCU could reach an SGSN with them. */
  private settings(): GprsSettings | undefined {
    const [nse, cell, ...circuits] = this.objects.map((object): Attributes => {
      const isRunning = object.enabled || object.machine.state === "starting";
      return (isRunning ? this.attributes.get(object) : undefined) ?? {};
    });
    const nsvcs = circuits.map(({ nsvci = 0, nsLink }): NsvcSettings | undefined =>
      nsLink?.remotePort ? { nsvci, ...nsLink } : undefined,
    );
    const { nsei = 0, nsTimers, bssgpTimers } = nse;
    const { bvci = 0, routingAreaCode = 0, rlcTimers, codingSchemes = GPRS_SCHEMES, gprsPaging, rlcTimers2 } = cell;
    if (!nsTimers || !bssgpTimers || !rlcTimers || !nsvcs.some(Boolean)) return undefined;
    return {
      nsei,
      nsTimers,
      bssgpTimers,
      bvci,
      routingAreaCode,
      rlcTimers,
      nsvcs,
      codingSchemes: codingSchemes >> 8,
      pagingRepeatMs: gprsPaging?.repeatTime ?? 0,
      pagingRepeats: gprsPaging?.repeats ?? 0,
      downlinkExtensionMs: rlcTimers2?.downlinkExtension ?? 0,
      uplinkExtensionMs: rlcTimers2?.uplinkExtension ?? 0,
      initialScheme: rlcTimers2?.initialScheme ?? 1,
    };
  }
}
