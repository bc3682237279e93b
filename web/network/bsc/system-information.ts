// What the built-in network's cells broadcast.

import { type Band, findCarrier, fullPowerLevel } from "../../../gsm/bands";
import { BCCH, type Channel } from "../../../gsm/channel";
import { encodeFrequencyList, inReportOrder } from "../../../gsm/layer3/frequency-list";
import {
  BLOCK_OCTETS,
  encodeBroadcast,
  type Layer3Message,
  type Layer3Of,
  SACCH_MESSAGE_OCTETS,
} from "../../../gsm/layer3/layer3";
import type { RachControl } from "../../../gsm/layer3/radio-elements";
import type { SystemInfoType } from "../../../gsm/rsl/elements";
import type { RslMessage } from "../../../gsm/rsl/rsl";
import { alwaysCarries } from "../../../gsm/tdma/dynamic";
import { cbchChannel } from "../../../gsm/tdma/multiframe";
import { colourCode } from "../../../gsm/tdma/sync";
import type { CellPlan, NetworkPlan } from "../plan";
import { arfcnsOf } from "./trx-plan";

/** In SACCH blocks: about ten seconds. */
export const RADIO_LINK_TIMEOUT = 20;

/** Rest octets in which only the band indicator differs from padding (TS 44.018 §10.5.2.32, §10.5.2.35a). */
const PCS_INDICATORS: Partial<Record<SystemInfoType & string, number[]>> = { si1: [0x6b], si6: [0x3b] };

const RACH_CONTROL: RachControl = {
  maxRetransmissions: 4,
  spreadSlots: 14,
  cellBarred: false,
  noReestablishment: true,
  barredHighClasses: 0,
  // A lab cannot connect an emergency call, so no phone must try one here.
  noEmergencyCalls: true,
  barredClasses: 0,
};

export function bandOf({ arfcn, band }: CellPlan): Band {
  return findCarrier(arfcn, band)?.band ?? "gsm900";
}

export function neighboursOf({ cells }: NetworkPlan, cell: CellPlan): number[] {
  return inReportOrder(cells.filter((other) => other !== cell).map(({ arfcn }) => arfcn));
}

export function cbchOf({ timeslots }: CellPlan): Channel | undefined {
  const tn = timeslots.findIndex((kind) => alwaysCarries(kind, "cbch"));
  return tn < 0 ? undefined : cbchChannel(tn);
}

export function controlChannelOf(
  { updateMinutes }: NetworkPlan,
  cell: CellPlan,
): Layer3Of<"systemInformation3">["controlChannel"] {
  return {
    release99Msc: true,
    attachDetach: true,
    accessGrantBlocks: 1,
    ccchConfiguration: cell.timeslots[0] === "ccch" ? "one" : "combined",
    pagingMultiframes: 2,
    periodicUpdate: updateMinutes,
  };
}

export function systemInformation(plan: NetworkPlan, cell: CellPlan): RslMessage[] {
  const { locationArea } = plan;
  const identity = { cellIdentity: cell.identity, locationArea };
  const neighbours = encodeFrequencyList(neighboursOf(plan, cell));
  const controlChannel = controlChannelOf(plan, cell);
  const channel = cbchOf(cell);
  const cbch = channel && { channel, tsc: colourCode(cell.bsic), frequency: { arfcn: cell.arfcn } };
  const rachControl = RACH_CONTROL;
  const nccPermitted = 0xff;
  const cellOptions = {
    extension: 0,
    powerControl: false,
    dtx: plan.dtx ? "shall" : "shallNot",
    radioLinkTimeout: RADIO_LINK_TIMEOUT,
  } as const;
  const cellSelection = {
    reselectHysteresis: 4,
    maxPowerLevel: fullPowerLevel(bandOf(cell)),
    additionalParameters: false,
    halfRateCauses: false,
    minimumLevel: 0,
  };

  const restOctets = bandOf(cell) === "pcs1900" ? PCS_INDICATORS : {};
  const bcch = (infoType: SystemInfoType & string, message: Layer3Message): RslMessage => ({
    type: "bcchInformation",
    channel: BCCH,
    infoType,
    block: encodeBroadcast(message, BLOCK_OCTETS, restOctets[infoType]),
  });
  const sacch = (infoType: SystemInfoType & string, message: Layer3Message): RslMessage => ({
    type: "sacchFilling",
    infoType,
    message: encodeBroadcast(message, SACCH_MESSAGE_OCTETS, restOctets[infoType]),
  });
  return [
    bcch("si1", { type: "systemInformation1", cellChannels: encodeFrequencyList(arfcnsOf(cell)), rachControl }),
    bcch("si2", { type: "systemInformation2", neighbours, nccPermitted, rachControl }),
    bcch("si3", { type: "systemInformation3", ...identity, controlChannel, cellOptions, cellSelection, rachControl }),
    bcch("si4", { type: "systemInformation4", locationArea, cellSelection, rachControl, cbch }),
    sacch("si5", { type: "systemInformation5", neighbours }),
    sacch("si6", { type: "systemInformation6", ...identity, cellOptions, nccPermitted }),
  ];
}
