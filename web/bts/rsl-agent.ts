// Hands each RSL message to its procedure, and says no in the way that the standard has for it (TS 48.058 §7).

import type { Channel } from "../../gsm/channel";
import { DecodeError } from "../../gsm/codec/codec";
import { messageName } from "../../gsm/codec/protocol";
import { CAUSE_OF_FAULT, type RslCause } from "../../gsm/rsl/causes";
import { Rsl, type RslMessage } from "../../gsm/rsl/rsl";
import type { Reporter } from "../trace";
import { CommonProcedures } from "./common-procedures";
import type { BtsContext } from "./context";
import { DedicatedProcedures } from "./dedicated-procedures";
import type { Equipment } from "./equipment";
import { RslRefusal } from "./refusal";

/** The Erroneous Message element has a one-octet length. */
const LONGEST_QUOTE = 255;

export class RslAgent {
  readonly common: CommonProcedures;
  readonly dedicated: DedicatedProcedures;
  private readonly send: (message: RslMessage) => void;

  constructor(
    bts: BtsContext,
    equipment: Equipment,
    private readonly reporter: Reporter,
    transmit: (payload: Uint8Array) => void,
  ) {
    this.send = (message) => {
      transmit(Rsl.encode(message));
    };
    this.common = new CommonProcedures(bts, reporter, this.send);
    this.dedicated = new DedicatedProcedures(bts, equipment, this.send);
  }

  receive(payload: Uint8Array): void {
    const message = Rsl.decode(payload);
    if (message instanceof DecodeError) {
      this.refuse(
        payload,
        message.type,
        message.partial.channel as Channel | undefined,
        CAUSE_OF_FAULT[message.fault],
        message.message,
      );
      return;
    }
    try {
      this.perform(message);
    } catch (error) {
      if (!(error instanceof RslRefusal)) throw error;
      this.refuse(
        payload,
        message.type,
        "channel" in message ? message.channel : undefined,
        error.rslCause,
        error.message,
      );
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
      case "bcchInformation":
        return this.common.setBcch(message);
      case "sacchFilling":
        return this.common.setSacchFilling(message);
      case "immediateAssignCommand":
        return this.common.grantAccess(message);
      case "powerControlDefaults":
        // It has no answer, and without a power control loop there is nothing to apply it to.
        return;
      default:
        throw Rsl.messages[message.type].from === "bts"
          ? new RslRefusal("messageTypeError", "only a BTS sends it")
          : new RslRefusal("serviceNotImplemented", "this BTS does not have that procedure");
    }
  }

  private refuse(
    payload: Uint8Array,
    type: string | undefined,
    channel: Channel | undefined,
    cause: RslCause,
    reason: string,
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
        erroneous: payload.slice(0, LONGEST_QUOTE),
      });
  }
}
