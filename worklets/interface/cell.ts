// What the BTS on the main thread and its transceiver in the worker say to each other.

import type { Carrier } from "../../gsm/bands";
import type { Channel } from "../../gsm/channel";
import type { T200Settings } from "../../gsm/oml/attributes";
import type { BcchType, SacchType } from "../../gsm/tdma/broadcast-schedule";
import type { Combination } from "../../gsm/tdma/multiframe";
import type { CipherSetting, LinkCommand, LinkEvent, Reception } from "./channel";

export interface CarrierSettings {
  readonly carrier: Carrier;
  readonly bsic: number;
  readonly powerReductionDb: number;
  /** Access bursts that come later than this many symbols are ignored. */
  readonly maxTimingAdvance: number;
}

export interface TimeslotSettings {
  readonly combination: Combination;
  readonly tsc: number;
}

export interface ChannelSettings {
  readonly tsc: number;
  readonly cipher?: CipherSetting;
  readonly timingAdvance: number;
  /** The power control level that the phone is told to use. */
  readonly phonePowerLevel: number;
  /** In SACCH blocks; Infinity for never. */
  readonly radioLinkTimeout: number;
  readonly t200?: T200Settings;
  /** System information for this channel alone, in place of the cell's. */
  readonly sacchFilling?: Partial<Record<SacchType, Uint8Array>>;
}

export type ChannelCommand = { readonly channel: Channel } & (
  | { readonly type: "activate"; readonly settings: ChannelSettings }
  | { readonly type: "release" }
  | { readonly type: "deactivateSacch" }
  /** Without a cipher, ciphering stops. */
  | { readonly type: "changeCipher"; readonly cipher?: CipherSetting }
  | { readonly type: "setPhonePower"; readonly level: number }
  | LinkCommand
);

export type CellCommand =
  /** Go off the air and forget everything. */
  | { readonly type: "reset" }
  /** Without settings, the carrier goes off the air. */
  | { readonly type: "setCarrier"; readonly settings?: CarrierSettings }
  | { readonly type: "setTimeslot"; readonly tn: number; readonly settings?: TimeslotSettings }
  /** The blocks take turns. None stops this type. */
  | { readonly type: "setBcch"; readonly infoType: BcchType; readonly blocks: readonly Uint8Array[] }
  | { readonly type: "setSacchFilling"; readonly infoType: SacchType; readonly message?: Uint8Array }
  | { readonly type: "grantAccess"; readonly block: Uint8Array }
  | ChannelCommand;

export interface SacchPeriod {
  readonly uplink: Reception;
  /** From the phone's SACCH block, if that was received. */
  readonly phone?: { readonly powerLevel: number; readonly timingAdvance: number };
  readonly report?: Uint8Array;
}

export type ChannelEvent = { readonly channel: Channel } & (
  | { readonly type: "activated"; readonly fn: number }
  | { readonly type: "released" }
  | { readonly type: "measured"; readonly period: SacchPeriod }
  | { readonly type: "radioLinkFailed" }
  | LinkEvent
);

export type CellEvent =
  /** No later event stems from before the reset. */
  | { readonly type: "wasReset" }
  | { readonly type: "carrierSet"; readonly onAir: boolean }
  | { readonly type: "timeslotSet"; readonly tn: number; readonly running: boolean }
  | { readonly type: "accessHeard"; readonly ra: number; readonly fn: number; readonly delay: number }
  | { readonly type: "grantDropped"; readonly block: Uint8Array }
  | ChannelEvent;
