// Radio link layer and dedicated channel management (TS 48.058 §3, §4).

import { type Channel, channelCode, channelName } from "../../gsm/channel";
import { showNamed } from "../../gsm/codec/values";
import { SIGNALLING_SAPI, SMS_SAPI } from "../../gsm/lapdm/lapdm";
import type { Encryption, LinkIdentifier } from "../../gsm/rsl/elements";
import type { RslMessage, RslOf } from "../../gsm/rsl/rsl";
import { MULTIFRAMES } from "../../gsm/tdma/multiframe";
import type { ChannelEvent } from "../../worklets/interface/cell";
import type { CipherSetting, LinkAddress } from "../../worklets/interface/channel";
import { checkedSacchFilling } from "./common-procedures";
import type { BtsContext } from "./context";
import type { Equipment } from "./equipment";
import { LogicalChannel } from "./logical-channel";
import { RslRefusal } from "./refusal";

const KEY_OCTETS = 8;
const LONGEST_TIMING_ADVANCE = 63;
const DEFAULT_RADIO_LINK_TIMEOUT = 32;

function cipherOf(encryption: Encryption | undefined): CipherSetting | undefined {
  if (!encryption || encryption.algorithm === "A5/0") return undefined;
  const { algorithm, key } = encryption;
  if (algorithm !== "A5/1" && algorithm !== "A5/3")
    throw new RslRefusal("encryptionNotImplemented", `this BTS has no ${showNamed(algorithm)}`);
  if (key.length !== KEY_OCTETS)
    throw new RslRefusal("invalidElementContents", `${algorithm} takes a key of ${KEY_OCTETS} octets`);
  return { algorithm, key };
}

function addressOf({ channel, sapi }: LinkIdentifier): LinkAddress {
  if (sapi !== SIGNALLING_SAPI && sapi !== SMS_SAPI)
    throw new RslRefusal("invalidElementContents", `SAPI ${sapi} is reserved`);
  return { sapi, onSacch: channel === "sacch" };
}

export class DedicatedProcedures {
  private readonly byCode = new Map<number, LogicalChannel>();

  constructor(
    private readonly bts: BtsContext,
    private readonly equipment: Equipment,
    private readonly send: (message: RslMessage) => void,
  ) {}

  get channels(): LogicalChannel[] {
    return [...this.byCode.values()];
  }

  activate(message: RslOf<"channelActivation">): void {
    const { channel, activation, mode, msPower, timingAdvance = 0, sacchInformation } = message;
    if (channel.kind !== "sdcch4" && channel.kind !== "sdcch8")
      throw new RslRefusal("serviceNotImplemented", "this BTS has only signalling channels");
    const timeslot = this.equipment.runningTimeslot(channel.tn);
    const offered = timeslot && MULTIFRAMES[timeslot.combination].dedicated;
    if (!timeslot || offered?.kind !== channel.kind || !offered.subs.includes(channel.sub)) {
      throw new RslRefusal("radioResourceNotAvailable", `timeslot ${channel.tn} has no such channel in operation`);
    }
    if (
      activation.reactivation ||
      (activation.purpose !== "immediateAssignment" && activation.purpose !== "assignment")
    ) {
      throw new RslRefusal("serviceNotImplemented", "this BTS activates channels only for assignment");
    }
    if (!mode) throw new RslRefusal("mandatoryElementError", "Channel Mode is missing");
    if (mode.use !== "signalling") throw new RslRefusal("serviceNotAvailable", "an SDCCH carries only signalling");
    if (timingAdvance > LONGEST_TIMING_ADVANCE)
      throw new RslRefusal("invalidElementContents", `timing advance ${timingAdvance} is too long`);

    const { connectionFailure, t200 } = this.equipment.attributes;
    this.logical(channel).machine.fire("activate", {
      tsc: message.identification?.description.tsc ?? timeslot.tsc,
      cipher: cipherOf(message.encryption),
      timingAdvance,
      phonePowerLevel: msPower?.level ?? 0,
      radioLinkTimeout:
        connectionFailure?.criterion === "never" ? Infinity : (connectionFailure?.limit ?? DEFAULT_RADIO_LINK_TIMEOUT),
      t200,
      sacchFilling:
        sacchInformation &&
        Object.fromEntries(sacchInformation.messages.map(({ type, content }) => checkedSacchFilling(type, content))),
    });
  }

  release({ channel }: RslOf<"rfChannelRelease">): void {
    this.logical(channel).machine.fire("release");
  }

  /** osmo-bsc also sends this for a channel whose activation failed, so an idle one is no error. */
  deactivateSacch({ channel }: RslOf<"deactivateSacch">): void {
    if (this.logical(channel).isUsable) this.bts.command({ type: "deactivateSacch", channel });
  }

  setPhonePower({ channel, msPower }: RslOf<"msPowerControl">): void {
    this.usable(channel);
    this.bts.command({ type: "setPhonePower", channel, level: msPower.level });
  }

  /** §4.4: the command itself goes out under the old setting. */
  startCiphering({ channel, encryption, link, message }: RslOf<"encryptionCommand">): void {
    const cipher = cipherOf(encryption);
    const address = addressOf(link);
    this.usable(channel).cipher = cipher?.algorithm;
    this.bts.command({ type: "changeCipher", channel, cipher });
    this.bts.command({ type: "link", channel, link: address, request: { type: "dataRequest", message } });
  }

  passDown(request: RslOf<"dataRequest" | "unitDataRequest" | "establishRequest" | "releaseRequest">): void {
    this.usable(request.channel);
    this.bts.command({ type: "link", channel: request.channel, link: addressOf(request.link), request });
  }

  onTimeslotStopped(tn: number): void {
    for (const logical of this.byCode.values()) if (logical.channel.tn === tn) logical.machine.fire("timeslotLost");
  }

  onEvent(event: ChannelEvent): void {
    const { machine } = this.logical(event.channel);
    switch (event.type) {
      case "activated":
        machine.fire("phyStarted", event.fn);
        break;
      case "released":
        machine.fire("phyStopped");
        break;
      case "measured":
        machine.fire("measured", event.period);
        break;
      case "radioLinkFailed":
        machine.fire("radioLinkFailed");
        break;
      case "link":
        machine.fire("link", event);
    }
  }

  private logical(channel: Channel): LogicalChannel {
    const logical = this.byCode.get(channelCode(channel)) ?? new LogicalChannel(channel, this.bts, this.send);
    this.byCode.set(channelCode(channel), logical);
    return logical;
  }

  private usable(channel: Channel): LogicalChannel {
    const logical = this.logical(channel);
    if (!logical.isUsable) throw new RslRefusal("messageSequenceError", `${channelName(channel)} is not active`);
    return logical;
  }
}
