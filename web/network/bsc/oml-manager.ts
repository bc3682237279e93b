// Brings a BTS's objects into service, each as it reports that it can be (TS 52.021 §6.6, §6.8, §6.9).

import { DecodeError } from "../../../gsm/codec/codec";
import { messageName } from "../../../gsm/codec/protocol";
import { showNamed } from "../../../gsm/codec/values";
import { RSL_PORT } from "../../../gsm/ipa";
import { type ObjectId, objectName, UNUSED } from "../../../gsm/oml/objects";
import { Oml, type OmlMessage, type OmlOf } from "../../../gsm/oml/oml";
import { colourCode } from "../../../gsm/tdma/sync";
import { LONGEST_TIMING_ADVANCE } from "../../../worklets/interface/channel";
import type { Reporter } from "../../trace/trace";
import type { CellPlan } from "../plan";
import { RADIO_LINK_TIMEOUT } from "./system-information";
import { arfcnsOf, hoppingOf, timeslotsOf } from "./trx-plan";

export const RSL_STREAM = 0;

interface Progress {
  /** The requests still to be made before OPSTART. One is outstanding at a time. */
  readonly steps: OmlMessage[];
  awaitingAnswer: boolean;
  canStart: boolean;
  started: boolean;
  enabled: boolean;
}

export class OmlManager {
  private readonly objects = new Map<string, Progress>();

  constructor(
    private readonly plan: CellPlan,
    private readonly reporter: Reporter,
    private readonly transmit: (payload: Uint8Array) => void,
  ) {}

  isTimeslotEnabled(trx: number, tn: number): boolean {
    return this.objects.get(objectName({ class: "channel", bts: 0, trx, tn }))?.enabled ?? false;
  }

  receive(payload: Uint8Array): void {
    const message = Oml.decode(payload);
    if (message instanceof DecodeError) {
      this.reporter.note("warning", `Unreadable OML message: ${message.message}.`);
      return;
    }
    const progress = this.progressOf(message.object);
    if (!progress) return;
    if (message.type === "stateChangedEventReport") follow(progress, message);
    else if (message.type.endsWith("Ack") || message.type.startsWith("getAttributes")) progress.awaitingAnswer = false;
    else if ("cause" in message)
      this.reporter.note(
        "error",
        `${objectName(message.object)}: ${messageName(message.type)}, ${showNamed(message.cause)}.`,
      );
    this.advance(message.object, progress);
  }

  private advance(object: ObjectId, progress: Progress): void {
    if (progress.awaitingAnswer) return;
    let request = progress.steps.shift();
    if (!request && progress.canStart && !progress.started) {
      progress.started = true;
      request = { type: "opstart", object };
    }
    progress.awaitingAnswer = request !== undefined;
    if (request) this.transmit(Oml.encode(request));
  }

  private progressOf(object: ObjectId): Progress | undefined {
    const name = objectName(object);
    const steps = this.objects.has(name) ? undefined : this.configuration(object);
    if (steps)
      this.objects.set(name, { steps, awaitingAnswer: false, canStart: false, started: false, enabled: false });
    return this.objects.get(name);
  }

  /** Nothing for an object that the plan has no use for. */
  private configuration(object: ObjectId): OmlMessage[] | undefined {
    const { plan } = this;
    const { arfcn, bsic } = plan;
    const arfcns = arfcnsOf(plan);
    const unlock: OmlMessage = { type: "changeAdministrativeState", object, state: "unlocked" };
    if (object.trx >= arfcns.length && object.trx !== UNUSED) return undefined;
    switch (object.class) {
      case "siteManager":
        return [];
      case "bts":
        return [
          { type: "getAttributes", object, wanted: ["features", "software"] },
          {
            type: "setBtsAttributes",
            object,
            connectionFailure: { criterion: "sacchErrors", limit: RADIO_LINK_TIMEOUT },
            maxTimingAdvance: LONGEST_TIMING_ADVANCE,
            bcchArfcn: arfcn,
            bsic,
          },
          unlock,
        ];
      case "basebandTransceiver":
        return [unlock, { type: "rslConnect", object, stream: RSL_STREAM, port: RSL_PORT }];
      case "radioCarrier":
        return [{ type: "setRadioCarrierAttributes", object, powerReduction: 0, arfcns: [arfcns[object.trx]] }, unlock];
      case "channel": {
        const combination = timeslotsOf(plan, object.trx).at(object.tn);
        const hopping = combination && hoppingOf(plan, object.trx, object.tn);
        return (
          combination && [
            {
              type: "setChannelAttributes",
              object,
              combination,
              tsc: colourCode(bsic),
              ...(hopping && { ...hopping, arfcns: [...hopping.arfcns] }),
            },
            unlock,
          ]
        );
      }
      default:
        return undefined;
    }
  }
}

function follow(progress: Progress, { operational, availability }: OmlOf<"stateChangedEventReport">): void {
  // An object that falls out of service needs a new OPSTART.
  if (progress.enabled && operational === "disabled") progress.started = false;
  progress.enabled = operational === "enabled";
  progress.canStart = availability?.includes("offLine") ?? false;
}
