// Answers the BSC's OML requests and reports each object's state (TS 52.021 §6).

import { MOST_CARRIERS } from "../../gsm/carriers";
import { capitalised, DecodeError } from "../../gsm/codec/codec";
import { messageName } from "../../gsm/codec/protocol";
import { RSL_PORT } from "../../gsm/ipa";
import { type AttributeId, NACK_CAUSE_OF_FAULT, type NackCause } from "../../gsm/oml/attributes";
import type { Feature } from "../../gsm/oml/features";
import { btsObject, type ObjectClass, type ObjectId, objectName, SITE_MANAGER, UNUSED } from "../../gsm/oml/objects";
import { Oml, type OmlMessage, type OmlOf, type OmlType } from "../../gsm/oml/oml";
import type { Reporter } from "../trace/trace";
import { VERSION } from "../version";
import type { Problem } from "./diagnosis";
import type { Equipment } from "./equipment";
import type { ManagedObject } from "./managed-object";
import { type Refusal, SET_BTS_TYPE } from "./oml-refusal";

/** Only what works: the BSC relies on each of these. */
const FEATURES: Feature[] = [
  "gprs",
  "multiTsc",
  "omlAlerts",
  "agchPchSharing",
  "cbch",
  "fullRateSpeech",
  "halfRateSpeech",
  "enhancedFullRateSpeech",
  "amrFullRate",
  "amrHalfRate",
  "etws",
  "bcchPowerReduction",
  "dynamicSdcch8",
];
const SOFTWARE = [{ name: "webbts", version: VERSION }];
/** Osmocom's probable causes: a message that was not understood, and a full paging queue. */
const UNKNOWN_MESSAGE = { source: "manufacturer", value: 0x0002 } as const;
const QUEUE_FULL = { source: "manufacturer", value: 0x0401 } as const;
/** So that an answer fits the 255 octets of one message, whatever was asked. */
const MOST_NOT_REPORTED = 128;
const LONGEST_TEXT = 200;

/** The requests that only one class of object takes. */
const ADDRESSEE: Partial<Record<OmlType, ObjectClass>> = {
  setBtsAttributes: "bts",
  setRadioCarrierAttributes: "radioCarrier",
  setChannelAttributes: "channel",
  rslConnect: "basebandTransceiver",
};

export interface OmlHandlers {
  send(payload: Uint8Array): void;
  connectRsl(trx: number, port: number, stream: number): void;
}

export class OmlAgent {
  lastRefusal?: Problem;
  private readonly reported = new Map<ManagedObject, string>();

  constructor(
    private readonly equipment: Equipment,
    private readonly reporter: Reporter,
    private readonly handlers: OmlHandlers,
  ) {}

  /** Once the link is up: the BSC configures only the objects that it has heard from. */
  announce(): void {
    for (const { id } of this.equipment.allObjects) this.send({ type: "swActivatedReport", object: id });
    this.review();
  }

  /** Let every object follow what it depends on, and report the states that changed. */
  review(): void {
    for (const object of this.equipment.allObjects) {
      object.review();
      const { status } = object;
      const summary = Object.values(status).join();
      if (this.reported.get(object) === summary) continue;
      this.reported.set(object, summary);
      this.send({ type: "stateChangedEventReport", object: object.id, ...status, availability: [status.availability] });
    }
  }

  receive(payload: Uint8Array): void {
    const message = Oml.decode(payload);
    if (message instanceof DecodeError) {
      this.refuseUnreadable(message);
      return;
    }
    if (!hasNack(message.type)) {
      this.reportFailure(`${messageName(message.type)} is not a request`);
      return;
    }
    const object = this.find(message);
    const refusal = object instanceof Object ? this.perform(message, object) : noSuchObject(message.object, object);
    if (refusal) this.refuse(message, refusal);
    else if (message.type !== "getAttributes") this.send({ ...message, type: `${message.type}Ack` } as OmlMessage);
    this.review();
  }

  raiseAlarm(text: string): void {
    this.reporter.note("warning", `${capitalised(text)}.`);
    this.send({
      type: "failureEventReport",
      object: btsObject(0),
      eventType: "quality",
      severity: "minor",
      probableCause: QUEUE_FULL,
      text,
    });
  }

  private find({ type, object: wanted }: OmlMessage): ManagedObject | NackCause {
    const ofClass = this.equipment.allObjects.filter(({ id }) => id.class === wanted.class);
    if (ofClass.length === 0)
      return typeof wanted.class === "number" ? "invalidObjectClass" : "objectClassNotSupported";
    if ((ADDRESSEE[type] ?? wanted.class) !== wanted.class) return "invalidObjectClass";
    if (wanted.bts !== 0 && wanted.bts !== UNUSED) return "btsNumberUnknown";
    const ofTrx = ofClass.filter(({ id }) => id.trx === UNUSED || id.trx === wanted.trx);
    if (ofTrx.length === 0) return "trxNumberUnknown";
    return ofTrx.find(({ id }) => id.tn === UNUSED || id.tn === wanted.tn) ?? "objectInstanceUnknown";
  }

  private perform(message: OmlMessage, object: ManagedObject): Refusal | undefined {
    switch (message.type) {
      case "setBtsAttributes":
        return this.equipment.setBtsAttributes(message);
      case "setRadioCarrierAttributes":
        return this.equipment.trxs[object.id.trx].setRadioAttributes(message);
      case "setChannelAttributes":
        return this.equipment.trxs[object.id.trx].setChannelAttributes(message);
      case "setIpAccessAttributes":
        return this.equipment.gprs.setAttributes(object, message);
      case "changeAdministrativeState":
        if (message.state === "shuttingDown") return cannot("notSupported", "shut an object down gradually");
        object.administrative = message.state;
        return undefined;
      case "opstart":
        if (object.behaviour.isConfigured?.() === false)
          return cannot("cannotPerform", `start ${objectName(object.id)} without its attributes`);
        object.machine.fire("opstart");
        return undefined;
      case "rslConnect":
        if (message.port === 0) return cannot("parameterOutOfRange", "connect RSL to port 0");
        this.handlers.connectRsl(object.id.trx, message.port ?? RSL_PORT, message.stream ?? 0);
        return undefined;
      case "getAttributes":
        this.answerGetAttributes(message);
        return undefined;
      default:
        return cannot("notSupported", `take ${messageName(message.type)}`);
    }
  }

  private answerGetAttributes({ object, wanted }: OmlOf<"getAttributes">): void {
    const has = (id: AttributeId): boolean =>
      wanted.includes(id) && (id === "software" || (id === "features" && object.class === "bts"));
    const features: Feature[] = this.equipment.trxs.length > 1 ? [...FEATURES, "hopping"] : FEATURES;
    const info = {
      notReported: [...new Set(wanted)].filter((id) => !has(id)).slice(0, MOST_NOT_REPORTED),
      features: has("features") ? features : undefined,
      software: has("software") ? SOFTWARE : undefined,
    };
    this.send({ type: "getAttributesResponse", object, info });
  }

  private refuseUnreadable({ type, fault, message, partial }: DecodeError): void {
    const object = partial.object as ObjectId | undefined;
    if (!type || !object || !hasNack(type)) {
      this.reportFailure(`unreadable OML message: ${message}`);
      return;
    }
    const cause = `The BSC sent a ${messageName(type)} that cannot be read: ${message}.`;
    this.refuse({ type, object }, { nack: NACK_CAUSE_OF_FAULT[fault], cause, fix: SET_BTS_TYPE });
  }

  /** A NACK may repeat the request's attributes, but then a long request's would not fit. */
  private refuse({ type, object }: { type: string; object: ObjectId }, refusal: Refusal): void {
    this.lastRefusal = refusal;
    this.reporter.note("warning", refusal.cause);
    this.send({ type: `${type}Nack`, object, cause: refusal.nack } as OmlMessage);
  }

  private reportFailure(text: string): void {
    this.reporter.note("warning", `The BSC sent something unexpected: ${text}.`);
    this.send({
      type: "failureEventReport",
      object: SITE_MANAGER,
      eventType: "communication",
      severity: "minor",
      probableCause: UNKNOWN_MESSAGE,
      text: text.slice(0, LONGEST_TEXT),
    });
  }

  private send(message: OmlMessage): void {
    this.handlers.send(Oml.encode(message));
  }
}

function hasNack(type: string): boolean {
  return `${type}Nack` in Oml.messages;
}

function cannot(nack: NackCause, what: string): Refusal {
  return {
    nack,
    cause: `The BSC asked this BTS to ${what}, which it cannot do.`,
    fix: SET_BTS_TYPE,
  };
}

function noSuchObject(id: ObjectId, nack: NackCause): Refusal {
  return {
    nack,
    cause: `The BSC addressed "${objectName(id)}", which this BTS does not have.`,
    fix: `Give --carriers as many as this bts has trxs, up to ${MOST_CARRIERS}.`,
  };
}
