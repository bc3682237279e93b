// Hands each RSL message to its procedure, and says no in the way that the standard has for it (TS 48.058 §7).

import type { Channel } from "../../gsm/channel";
import { DecodeError } from "../../gsm/codec/codec";
import { messageName } from "../../gsm/codec/protocol";
import { CAUSE_OF_FAULT } from "../../gsm/rsl/causes";
import { Rsl, type RslMessage, type RslType } from "../../gsm/rsl/rsl";
import type { Reporter } from "../trace/trace";
import { CommonProcedures } from "./common-procedures";
import { DedicatedProcedures } from "./dedicated-procedures";
import { quoted, RslRefusal } from "./rsl-refusal";
import type { Trx } from "./trx";

const LACKING: readonly RslType[] = [
  "notificationCommand",
  "preprocessConfigure",
  "preHandoverNotification",
  "multirateCodecModificationRequest",
  "tfoModificationRequest",
];

const ONLY_WITH_BCCH: readonly RslType[] = [
  "bcchInformation",
  "immediateAssignCommand",
  "pagingCommand",
  "smsBroadcastCommand",
  "smsBroadcastRequest",
  "etwsCommand",
  "bcchPowerControl",
];

/** The answer to a message that this BTS takes in no form, well made or not. */
function neverTaken(type: RslType): RslRefusal | undefined {
  if (type === "locationInformation") return new RslRefusal("discriminatorError", "this BTS has no location services");
  if (Rsl.messages[type].from === "bts") return new RslRefusal("messageTypeError", "only a BTS sends it");
  return LACKING.includes(type)
    ? new RslRefusal("messageTypeError", "this BTS does not have that procedure")
    : undefined;
}

export class RslAgent {
  private readonly common: CommonProcedures;
  readonly dedicated: DedicatedProcedures;
  readonly send: (message: RslMessage) => void;

  constructor(
    private readonly trx: Trx,
    private readonly reporter: Reporter,
    transmit: (payload: Uint8Array) => void,
  ) {
    this.send = (message) => {
      transmit(Rsl.encode(message));
    };
    this.common = new CommonProcedures(trx.context, trx.equipment, reporter);
    this.dedicated = new DedicatedProcedures(trx.context, trx, this.send);
  }

  receive(payload: Uint8Array): void {
    const message = Rsl.decode(payload);
    const { channel } = (message instanceof DecodeError ? message.partial : message) as { channel?: Channel };
    try {
      const refusal = message.type && neverTaken(message.type as RslType);
      if (refusal) throw refusal;
      if (message instanceof DecodeError) throw new RslRefusal(CAUSE_OF_FAULT[message.fault], message.message);
      if (this.trx.number > 0 && ONLY_WITH_BCCH.includes(message.type))
        throw new RslRefusal("radioResourceNotAvailable", "only TRX 0 has common channels");
      this.perform(message);
    } catch (error) {
      if (!(error instanceof RslRefusal)) throw error;
      this.refuse(payload, message.type, channel, error);
    }
  }

  private perform(message: RslMessage): void {
    switch (message.type) {
      case "dataRequest":
      case "unitDataRequest":
      case "establishRequest":
      case "releaseRequest":
        return this.dedicated.passDown(message);
      case "channelActivation":
        return this.dedicated.activate(message);
      case "rfChannelRelease":
        return this.dedicated.release(message);
      case "deactivateSacch":
        return this.dedicated.deactivateSacch(message);
      case "encryptionCommand":
        return this.dedicated.startCiphering(message);
      case "msPowerControl":
        return this.dedicated.setPhonePower(message);
      case "bsPowerControl":
        return this.dedicated.setMastPower(message);
      case "powerControlDefaults":
        return this.dedicated.setPowerDefaults(message);
      case "modeModify":
        return this.dedicated.modifyMode(message);
      case "physicalContextRequest":
        return this.dedicated.reportContext(message);
      case "sacchInfoModify":
        return this.dedicated.modifySacchFilling(message);
      case "crcx":
      case "mdcx":
        return this.dedicated.setUpMedia(message);
      case "dlcx":
        return this.dedicated.deleteMedia(message);
      case "bcchInformation":
        return this.common.setBcch(message);
      case "sacchFilling":
        return this.common.setSacchFilling(message);
      case "immediateAssignCommand":
        return this.common.grantAccess(message);
      case "pagingCommand":
        return this.common.page(message);
      case "smsBroadcastCommand":
        return this.common.broadcastPage(message);
      case "smsBroadcastRequest":
        return this.common.broadcastBlock(message);
      case "etwsCommand":
        return this.common.warn(message);
      case "bcchPowerControl":
        return this.common.reduceCarrier(message);
      case "pdchActivation":
      case "pdchDeactivation":
        return this.dedicated.switchTimeslot(message);
      default:
        // `neverTaken` has turned all others away.
        return;
    }
  }

  private refuse(
    payload: Uint8Array,
    type: string | undefined,
    channel: Channel | undefined,
    { rslCause: cause, message: reason }: RslRefusal,
  ): void {
    this.reporter.note("warning", `Refused ${type ? messageName(type) : "an RSL message"}: ${reason}.`);
    const nack = `${type ?? ""}Nack`;
    if (channel && nack in Rsl.messages) this.send({ type: nack, channel, cause } as RslMessage);
    else
      this.send({
        type: "errorReport",
        cause,
        messageType: payload.at(1),
        channel,
        erroneous: quoted(payload),
      });
  }
}
