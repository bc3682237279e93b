// What a simulated phone's layer 3 on the main thread and its layers 1 and 2 in the worker say to each other.

import type { Carrier } from "../../gsm/bands";
import type { Channel } from "../../gsm/channel";
import type { Hopping } from "../../gsm/tdma/hopping";
import type { CipherSetting, LinkCommand, LinkEvent, Reception, TrafficMode } from "./channel";
import type { HeadsetMemory } from "./headset";
import type { PacketNews, PacketOrder } from "./phone-packets";

export interface CellName {
  readonly arfcn: number;
  readonly bsic: number;
}

export interface Assignment {
  readonly cell: CellName;
  readonly channel: Channel;
  readonly tuning: Hopping;
  readonly tsc: number;
  readonly mode?: TrafficMode;
  readonly cipher?: CipherSetting;
  /** Without one, the last one stands, or the handover finds it. */
  readonly timingAdvance?: number;
  readonly powerLevel: number;
  /** In SACCH blocks. */
  readonly radioLinkTimeout: number;
}

export interface Handover {
  readonly reference: number;
  readonly synchronised: boolean;
}

export interface Neighbour extends CellName {
  /** dBm */
  readonly level: number;
}

/** Counts of speech frames since the phone began to talk. Silence descriptors are not counted. */
export interface SpeechCounts {
  readonly sent: number;
  /** Those that are, bit for bit and in order, what a phone of this lab sent. */
  readonly intact: number;
  readonly damaged: number;
  /** Those that the talker sent between two intact ones, and that never came. */
  readonly missed: number;
  /** Of the sound that full-rate speech decoded to, dBFS. */
  readonly loudness?: number;
}

export type PhoneCommand =
  /** Scan all bands and follow the strongest cell, leaving out the carriers named. */
  | { readonly type: "search"; readonly avoid: readonly Carrier[] }
  | { readonly type: "reselect"; readonly cell: CellName }
  | { readonly type: "switchOff" }
  /** Listen to the BCCH and CCCH, and to the CBCH if there is one. */
  | {
      readonly type: "camp";
      readonly combined: boolean;
      readonly cbch?: Pick<Assignment, "channel" | "tuning" | "tsc">;
    }
  /** In the order in which reports number them. */
  | { readonly type: "setNeighbours"; readonly arfcns: readonly number[]; readonly version: number }
  /** Send one access burst, after letting `skipSlots` RACH slots pass. */
  | { readonly type: "access"; readonly ra: number; readonly skipSlots: number; readonly powerLevel: number }
  | { readonly type: "dedicate"; readonly assignment: Assignment }
  /** Go to another channel and set up the link there: `first` goes ahead of what was still unacknowledged. */
  | { readonly type: "move"; readonly assignment: Assignment; readonly first: Uint8Array; readonly handover?: Handover }
  | { readonly type: "changeCipher"; readonly cipher?: CipherSetting }
  | { readonly type: "changeMode"; readonly mode?: TrafficMode }
  | { readonly type: "talk"; readonly on: boolean }
  | { readonly type: "plugIn"; readonly headset?: HeadsetMemory }
  | { readonly type: "packets"; readonly order: PacketOrder }
  | LinkCommand;

export type PhoneEvent =
  | { readonly type: "cellFound"; readonly carrier: Carrier; readonly bsic: number }
  | { readonly type: "cellLost" }
  /** A block other than filling, the frame and CCCH block that it started in, and its level in dBm. */
  | {
      readonly type: "broadcast";
      readonly logical: "bcch" | "ccch" | "cbch";
      readonly block: Uint8Array;
      readonly fn: number;
      readonly number: number;
      readonly level: number;
    }
  | { readonly type: "neighboursMeasured"; readonly neighbours: readonly Neighbour[] }
  | { readonly type: "accessSent"; readonly ra: number; readonly fn: number }
  | {
      readonly type: "measured";
      readonly downlink: Reception;
      readonly timingAdvance: number;
      readonly powerLevel: number;
      readonly speech: SpeechCounts;
    }
  /** Also when a move cannot be made: the cell is not known, or sends no timing advance. */
  | { readonly type: "radioLinkFailed" }
  | { readonly type: "packets"; readonly news: PacketNews }
  | LinkEvent;
