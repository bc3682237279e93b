// What the BTS on the main thread and its transceiver in the worker say to each other.

import type { Band, Carrier } from "../../gsm/bands";
import type { CellChannel, Channel } from "../../gsm/channel";
import type { StateChange } from "../../gsm/machine";
import type { T200Settings } from "../../gsm/oml/attributes";
import type { PowerLoop } from "../../gsm/rsl/power-parameters";
import type { BcchType, SacchType } from "../../gsm/tdma/broadcast-schedule";
import type { Hopping } from "../../gsm/tdma/hopping";
import type { Combination } from "../../gsm/tdma/multiframe";
import type { Page } from "../../gsm/layer3/paging";
import type { PagingLayout } from "../../gsm/tdma/paging";
import type { CipherSetting, LinkCommand, LinkEvent, Reception, TrafficMode } from "./channel";
import type { Endpoint, MediaSettings, MediaStatistics } from "./media";
import type { PacketCommand, PacketEvent } from "./packet";

export interface CarrierSettings {
  readonly carrier: Carrier;
  readonly bsic: number;
  readonly powerReductionDb: number;
  /** Access bursts that come later than this many symbols are ignored. */
  readonly maxTimingAdvance: number;
  /** A RACH slot with this much power counts as busy. */
  readonly rachBusyDbm: number;
  /** Frames between reports. */
  readonly loadPeriod: number;
  readonly interferencePeriod: number;
}

export interface TimeslotSettings {
  readonly combination: Combination;
  readonly tsc: number;
  readonly hopping?: Hopping;
}

/** A phone's power control level, or the mast's reduction in dB: fixed, or the limit of a loop. */
export interface PowerOrder {
  readonly value: number;
  readonly loop?: PowerLoop;
}

export interface HandoverSettings {
  readonly reference: number;
  readonly bsic: number;
  readonly synchronised: boolean;
  /** Frames between repeats of PHYSICAL INFORMATION, and the most repeats. */
  readonly t3105: number;
  readonly ny1: number;
}

export interface ChannelSettings {
  readonly band: Band;
  readonly tsc: number;
  readonly mode?: TrafficMode;
  readonly cipher?: CipherSetting;
  readonly timingAdvance?: number;
  readonly phonePower: PowerOrder;
  readonly mastPower: PowerOrder;
  readonly handover?: HandoverSettings;
  /** In SACCH blocks; Infinity for never. */
  readonly radioLinkTimeout: number;
  readonly t200?: T200Settings;
  /** System information for this channel alone, in place of the cell's. */
  readonly sacchFilling?: Partial<Record<SacchType, Uint8Array>>;
}

export type ChannelOrder =
  | { readonly type: "activate"; readonly settings: ChannelSettings }
  | { readonly type: "release" }
  | { readonly type: "deactivateSacch" }
  /** When the phone does. Without a cipher, ciphering stops. */
  | { readonly type: "changeCipher"; readonly cipher?: CipherSetting }
  /** At once. */
  | {
      readonly type: "changeMode";
      readonly mode?: TrafficMode;
      readonly ciphering?: { readonly cipher?: CipherSetting };
    }
  | { readonly type: "orderPhonePower" | "orderMastPower"; readonly order: PowerOrder }
  | { readonly type: "setOwnSacchFilling"; readonly infoType: SacchType; readonly message?: Uint8Array }
  | { readonly type: "reportContext" }
  /** `source` is the stream's SSRC. */
  | { readonly type: "openMedia"; readonly source: number }
  | { readonly type: "changeMedia"; readonly settings: MediaSettings }
  | { readonly type: "closeMedia" }
  | LinkCommand;

export type ChannelCommand = ChannelOrder & { readonly channel: Channel };

export type CommonCommand =
  /** The blocks take turns. None stops this type. */
  | { readonly type: "setBcch"; readonly infoType: BcchType; readonly blocks: readonly Uint8Array[] }
  | { readonly type: "setPagingLayout"; readonly layout: PagingLayout }
  /** It waits until the channel that it assigns is active. */
  | { readonly type: "grantAccess"; readonly block: Uint8Array; readonly assigned?: CellChannel }
  | { readonly type: "page"; readonly group: number; readonly page: Page }
  | { readonly type: "setWarning"; readonly blocks: readonly Uint8Array[] }
  | { readonly type: "broadcastPage"; readonly extended: boolean; readonly blocks: readonly Uint8Array[] }
  | { readonly type: "setDefaultBroadcast"; readonly extended: boolean; readonly blocks?: readonly Uint8Array[] }
  | { readonly type: "broadcastBlock"; readonly extended: boolean; readonly block: Uint8Array };

export type CellCommand =
  /** Go off the air and forget everything, on every TRX. */
  | { readonly type: "reset" }
  /** Without settings, the carrier goes off the air. */
  | { readonly type: "setCarrier"; readonly settings?: CarrierSettings }
  | { readonly type: "setTimeslot"; readonly tn: number; readonly settings?: TimeslotSettings }
  /** The same for a dynamic timeslot that stays in operation. */
  | { readonly type: "switchTimeslot"; readonly tn: number; readonly settings: TimeslotSettings }
  /** Lower the timeslots that carry no BCCH. */
  | { readonly type: "reduceCarrier"; readonly reductionDb: number }
  | { readonly type: "setSacchFilling"; readonly infoType: SacchType; readonly message?: Uint8Array }
  | PacketCommand
  | CommonCommand
  | ChannelCommand;

export interface SacchPeriod {
  readonly uplink: Reception;
  readonly reductionDb: number;
  readonly downlinkDtx: boolean;
  /** From the phone's SACCH block, if that was received. */
  readonly phone?: { readonly powerLevel: number; readonly timingAdvance: number };
  readonly report?: Uint8Array;
}

export interface PhysicalContext {
  readonly reductionDb: number;
  readonly powerLevel: number;
  readonly timingAdvance: number;
}

export type ChannelHappening =
  | { readonly type: "activated"; readonly fn: number }
  | { readonly type: "released" | "modeChanged" | "radioLinkFailed" | "handoverFailed" }
  | { readonly type: "measured"; readonly period: SacchPeriod }
  | { readonly type: "handoverDetected"; readonly delay: number }
  | ({ readonly type: "context" } & PhysicalContext)
  | { readonly type: "mediaOpened"; readonly local: Endpoint }
  | { readonly type: "mediaChanged"; readonly done: boolean }
  /** As asked, with the channel, or because the port failed. */
  | { readonly type: "mediaClosed"; readonly statistics: MediaStatistics }
  /** For the trace alone. */
  | { readonly type: "linkState"; readonly sapi: number; readonly change: Omit<StateChange, "chart"> }
  | LinkEvent;

export type ChannelEvent = ChannelHappening & { readonly channel: Channel };

export type CommonEvent =
  | { readonly type: "accessHeard"; readonly ra: number; readonly fn: number; readonly delay: number }
  | { readonly type: "grantDropped"; readonly block: Uint8Array }
  | { readonly type: "pageDropped" | "broadcastDropped" | "fellBehind" }
  | {
      readonly type: "ccchLoad";
      readonly pagesWaiting: number;
      readonly pagingCapacity: number;
      readonly rach: { readonly slots: number; readonly busy: number; readonly accesses: number };
    }
  /** How many more pages wait than should. */
  | { readonly type: "cbchLoad"; readonly cbch: Channel; readonly extended: boolean; readonly surplus: number }
  /** On the idle channels, in dBm. */
  | {
      readonly type: "interference";
      readonly levels: readonly { readonly channel: Channel; readonly level: number }[];
    };

export type CellEvent =
  /** No later event stems from before the reset. */
  | { readonly type: "wasReset" }
  | { readonly type: "carrierSet"; readonly onAir: boolean }
  | { readonly type: "timeslotSet"; readonly tn: number; readonly running: boolean }
  | { readonly type: "timeslotSwitched"; readonly tn: number; readonly fn: number }
  | PacketEvent
  | CommonEvent
  | ChannelEvent;
