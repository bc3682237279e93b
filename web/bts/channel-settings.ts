// From what RSL asks for to what the transceiver does. Whatever it cannot do is refused here.

import { fullPowerLevel } from "../../gsm/bands";
import { type Channel, channelCode, isTraffic } from "../../gsm/channel";
import { showNamed } from "../../gsm/codec/values";
import type { ChannelMode, Encryption } from "../../gsm/rsl/elements";
import { DEFAULT_POWER_LOOP, type PowerLoop, readPowerLoop } from "../../gsm/rsl/power-parameters";
import type { RslOf } from "../../gsm/rsl/rsl";
import { speechModeOf } from "../../gsm/speech/codecs";
import type { MultiRate } from "../../gsm/speech/multi-rate";
import { channelsOf } from "../../gsm/tdma/multiframe";
import { framesIn } from "../../gsm/tdma/time";
import type { ChannelSettings, HandoverSettings, PowerOrder, TimeslotSettings } from "../../worklets/interface/cell";
import { type CipherSetting, LONGEST_TIMING_ADVANCE, type TrafficMode } from "../../worklets/interface/channel";
import { RslRefusal } from "./rsl-refusal";
import { checkedSacchFilling } from "./system-information";
import type { Trx } from "./trx";

const KEY_OCTETS = { "A5/1": 8, "A5/3": 8, "A5/4": 16 };
const DEFAULTS = { radioLinkTimeout: 32, t3105: 100, ny1: 17 };

export function cipherOf(encryption: Encryption | undefined): CipherSetting | undefined {
  if (!encryption || encryption.algorithm === "A5/0") return undefined;
  const { algorithm, key } = encryption;
  if (algorithm !== "A5/1" && algorithm !== "A5/3" && algorithm !== "A5/4") {
    throw new RslRefusal("encryptionNotImplemented", `this BTS has no ${showNamed(algorithm)}`);
  }
  if (key.length !== KEY_OCTETS[algorithm])
    throw new RslRefusal("invalidElementContents", `${algorithm} takes a key of ${KEY_OCTETS[algorithm]} octets`);
  return { algorithm, key };
}

/** Nothing for signalling. */
export function trafficModeOf(
  channel: Channel,
  mode: ChannelMode,
  multiRate: MultiRate | undefined,
): TrafficMode | undefined {
  if (mode.use === "signalling") return undefined;
  if (!isTraffic(channel)) throw new RslRefusal("serviceNotAvailable", "an SDCCH carries only signalling");
  if (mode.use !== "speech") throw new RslRefusal("serviceNotImplemented", "this BTS has no data calls");
  const halfRate = channel.kind === "tchH";
  if (mode.rate !== (halfRate ? "halfRate" : "fullRate"))
    throw new RslRefusal("serviceNotAvailable", "its channel rate is not that of the channel");
  if (mode.coding === "version3" && !multiRate)
    throw new RslRefusal("mandatoryElementError", "AMR needs a MultiRate Configuration");
  const speech = speechModeOf(mode.coding, halfRate, multiRate);
  if (!speech) throw new RslRefusal("serviceNotImplemented", "that codec or AMR mode does not exist at this rate");
  return { speech, dtx: mode.downlinkDtx };
}

/** One direction's power control. Parameters turn a fixed value into the limit of a loop (TS 48.058 §4.9, §4.10). */
export class PowerPolicy {
  private defaults: PowerLoop = DEFAULT_POWER_LOOP;

  setDefaults(parameters: Uint8Array | undefined): void {
    if (parameters) this.defaults = readPowerLoop(parameters, DEFAULT_POWER_LOOP);
  }

  order(value: number, parameters: Uint8Array | undefined): PowerOrder {
    return { value, loop: parameters && readPowerLoop(parameters, this.defaults) };
  }
}

function handoverOf(
  { activation, handoverReference }: RslOf<"channelActivation">,
  { attributes }: Trx,
): HandoverSettings | undefined {
  const { purpose, reactivation } = activation;
  if (!reactivation && (purpose === "immediateAssignment" || purpose === "assignment")) return undefined;
  if (reactivation || (purpose !== "asynchronousHandover" && purpose !== "synchronousHandover")) {
    throw new RslRefusal("serviceNotImplemented", "this BTS activates channels only for assignment and handover");
  }
  if (handoverReference === undefined) throw new RslRefusal("mandatoryElementError", "Handover Reference is missing");
  const { bsic = 0, t3105 = DEFAULTS.t3105, ny1 = DEFAULTS.ny1 } = attributes;
  return {
    reference: handoverReference,
    bsic,
    synchronised: purpose === "synchronousHandover",
    t3105: framesIn(t3105),
    ny1,
  };
}

export function activationSettings(
  message: RslOf<"channelActivation">,
  trx: Trx,
  timeslot: TimeslotSettings | undefined,
  phone: PowerPolicy,
  mast: PowerPolicy,
): ChannelSettings {
  const { channel, mode, timingAdvance, identification, sacchInformation } = message;
  const { carrier, attributes } = trx;
  if (
    !carrier ||
    !timeslot ||
    !channelsOf(timeslot.combination, channel.tn).some((offered) => channelCode(offered) === channelCode(channel))
  ) {
    throw new RslRefusal("radioResourceNotAvailable", `timeslot ${channel.tn} has no such channel in operation`);
  }
  const missing = trx.missingCarrier(channel.tn);
  if (missing !== undefined)
    throw new RslRefusal("radioResourceNotAvailable", `it would hop over ARFCN ${missing}, which is not on the air`);
  const handover = handoverOf(message, trx);
  if (!mode) throw new RslRefusal("mandatoryElementError", "Channel Mode is missing");
  if ((timingAdvance ?? 0) > LONGEST_TIMING_ADVANCE)
    throw new RslRefusal("invalidElementContents", "its timing advance is too long");
  if (message.trainingSequence)
    throw new RslRefusal("serviceNotImplemented", "this BTS has only the first set of training sequences");

  const { criterion, limit = DEFAULTS.radioLinkTimeout } = attributes.connectionFailure ?? {};
  return {
    band: carrier.band,
    tsc: identification?.description.tsc ?? timeslot.tsc,
    mode: trafficModeOf(channel, mode, message.multiRate),
    cipher: cipherOf(message.encryption),
    timingAdvance,
    handover,
    phonePower: phone.order(message.msPower?.level ?? fullPowerLevel(carrier.band), message.msPowerParameters),
    mastPower: mast.order(message.bsPower?.reduction ?? 0, message.bsPowerParameters),
    radioLinkTimeout: criterion === "never" ? Infinity : limit,
    t200: attributes.t200,
    sacchFilling:
      sacchInformation &&
      Object.fromEntries(sacchInformation.messages.map(({ type, content }) => checkedSacchFilling(type, content))),
  };
}
