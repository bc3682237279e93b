// What the BSC asks of the dedicated channels and their links (TS 48.058 §3, §4).

import { sameBytes } from "../../gsm/bytes";
import { type Channel, channelCode, channelName, isTraffic } from "../../gsm/channel";
import { DecodeError } from "../../gsm/codec/codec";
import { SIGNALLING_SAPI, SMS_SAPI } from "../../gsm/lapdm/lapdm";
import { Layer3 } from "../../gsm/layer3/layer3";
import type { LinkIdentifier } from "../../gsm/rsl/elements";
import type { RslMessage, RslOf } from "../../gsm/rsl/rsl";
import type { ChannelEvent } from "../../worklets/interface/cell";
import type { CipherSetting, LinkAddress } from "../../worklets/interface/channel";
import { activationSettings, cipherOf, PowerPolicy, trafficModeOf } from "./channel-settings";
import type { BtsContext } from "./context";
import type { SwitchRequest } from "./dynamic-timeslot";
import { LogicalChannel } from "./logical-channel";
import { mediaRequestOf } from "./media-connection";
import { RslRefusal } from "./rsl-refusal";
import { checkedSacchFilling } from "./system-information";
import type { Trx } from "./trx";

function addressOf({ channel, sapi }: LinkIdentifier): LinkAddress {
  if (sapi !== SIGNALLING_SAPI && sapi !== SMS_SAPI)
    throw new RslRefusal("invalidElementContents", `SAPI ${sapi} is reserved`);
  return { sapi, onSacch: channel === "sacch" };
}

function sameCipher(a: CipherSetting | undefined, b: CipherSetting | undefined): boolean {
  return a && b ? a.algorithm === b.algorithm && sameBytes(a.key, b.key) : a === b;
}

export class DedicatedProcedures {
  private readonly byCode = new Map<number, LogicalChannel>();
  private readonly phonePower = new PowerPolicy();
  private readonly mastPower = new PowerPolicy();

  constructor(
    private readonly bts: BtsContext,
    private readonly trx: Trx,
    private readonly send: (message: RslMessage) => void,
  ) {}

  get channels(): LogicalChannel[] {
    return [...this.byCode.values()];
  }

  activate(message: RslOf<"channelActivation">): void {
    const { channel, activation } = message;
    if (channel.kind === "pdch" && activation.purpose === "pdch") return this.switchTimeslot(message);
    const dynamic = this.trx.dynamicTimeslot(channel.tn);
    const timeslot = dynamic
      ? dynamic.settingsFor(channel, this.isBusy(channel.tn))
      : this.trx.runningTimeslot(channel.tn);
    const settings = activationSettings(message, this.trx, timeslot, this.phonePower, this.mastPower);
    if (timeslot) dynamic?.become(timeslot);
    this.logical(channel).machine.fire("activate", settings);
  }

  release(message: RslOf<"rfChannelRelease">): void {
    const { channel } = message;
    if (channel.kind === "pdch" && this.trx.dynamicTimeslot(channel.tn)) this.switchTimeslot(message);
    else this.logical(channel).machine.fire("release");
  }

  switchTimeslot(request: SwitchRequest): void {
    const { tn } = request.channel;
    const dynamic = this.trx.dynamicTimeslot(tn);
    if (!dynamic) throw new RslRefusal("serviceNotAvailable", `timeslot ${tn} is not a dynamic one in operation`);
    dynamic.request(request, this.isBusy(tn));
  }

  /** osmo-bsc also sends this for a channel whose activation failed, so an idle one is no error. */
  deactivateSacch({ channel }: RslOf<"deactivateSacch">): void {
    if (this.logical(channel).isUsable) this.logical(channel).order({ type: "deactivateSacch" });
  }

  modifyMode({ channel, mode: channelMode, multiRate, encryption }: RslOf<"modeModify">): void {
    const logical = this.usable(channel);
    const mode = trafficModeOf(channel, channelMode, multiRate);
    const cipher = encryption ? cipherOf(encryption) : logical.cipher;
    logical.order({ type: "changeMode", mode, ciphering: sameCipher(cipher, logical.cipher) ? undefined : { cipher } });
    logical.cipher = cipher;
  }

  /** §4.4: the command itself goes out under the old setting. */
  startCiphering({ channel, encryption, link, message }: RslOf<"encryptionCommand">): void {
    const [logical, cipher, address] = [this.usable(channel), cipherOf(encryption), addressOf(link)];
    logical.cipher = cipher;
    logical.order({ type: "changeCipher", cipher });
    logical.order({ type: "link", link: address, request: { type: "dataRequest", message } });
  }

  setPowerDefaults({ msParameters, bsParameters }: RslOf<"powerControlDefaults">): void {
    this.phonePower.setDefaults(msParameters);
    this.mastPower.setDefaults(bsParameters);
  }

  setPhonePower({ channel, msPower, parameters }: RslOf<"msPowerControl">): void {
    this.usable(channel).order({ type: "orderPhonePower", order: this.phonePower.order(msPower.level, parameters) });
  }

  setMastPower({ channel, bsPower, parameters }: RslOf<"bsPowerControl">): void {
    this.usable(channel).order({ type: "orderMastPower", order: this.mastPower.order(bsPower.reduction, parameters) });
  }

  reportContext({ channel }: RslOf<"physicalContextRequest">): void {
    this.usable(channel).order({ type: "reportContext" });
  }

  modifySacchFilling({ channel, infoType: type, message: content, startingTime }: RslOf<"sacchInfoModify">): void {
    if (startingTime) throw new RslRefusal("serviceNotImplemented", "this BTS cannot wait for a starting time");
    const [infoType, message] = checkedSacchFilling(type, content);
    this.usable(channel).order({ type: "setOwnSacchFilling", infoType, message });
  }

  passDown(request: RslOf<"dataRequest" | "unitDataRequest" | "establishRequest" | "releaseRequest">): void {
    this.usable(request.channel).order({ type: "link", link: addressOf(request.link), request });
  }

  setUpMedia(message: RslOf<"crcx" | "mdcx">): void {
    if (!isTraffic(message.channel)) throw new RslRefusal("serviceNotAvailable", "only a traffic channel has RTP");
    this.usable(message.channel).media.machine.fire(
      message.type === "crcx" ? "create" : "modify",
      mediaRequestOf(message),
    );
  }

  deleteMedia({ channel, connection }: RslOf<"dlcx">): void {
    this.logical(channel).media.machine.fire("delete", connection !== undefined);
  }

  onTimeslotStopped(tn: number): void {
    for (const logical of this.byCode.values()) if (logical.channel.tn === tn) logical.machine.fire("timeslotLost");
  }

  onEvent(event: ChannelEvent): void {
    if (event.type === "link" && event.indication.type === "dataIndication") this.copyToPcu(event.indication.message);
    this.logical(event.channel).onEvent(event);
  }

  /** TS 44.018 §3.4.25: this one is for the PCU, which the BSC has no way to. */
  private copyToPcu(bytes: Uint8Array): void {
    const request = Layer3.decode(bytes);
    if (!(request instanceof DecodeError) && request.type === "gprsSuspensionRequest")
      this.bts.command({ type: "suspendGprs", request });
  }

  private isBusy(tn: number): boolean {
    return this.channels.some(({ channel, machine }) => channel.tn === tn && machine.state !== "idle");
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
