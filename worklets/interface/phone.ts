// What a simulated phone's layer 3 on the main thread and its layers 1 and 2 in the worker say to each other.

import type { Carrier } from "../../gsm/bands";
import type { Channel } from "../../gsm/channel";
import type { CipherSetting, LinkCommand, LinkEvent, Reception } from "./channel";

export interface Assignment {
  readonly channel: Channel;
  readonly tsc: number;
  readonly timingAdvance: number;
  readonly powerLevel: number;
  /** In SACCH blocks. */
  readonly radioLinkTimeout: number;
}

export type PhoneCommand =
  /** Scan all bands and follow the strongest cell, leaving out the carriers named. */
  | { readonly type: "search"; readonly avoid: readonly Carrier[] }
  | { readonly type: "switchOff" }
  /** Listen to the BCCH and CCCH. */
  | { readonly type: "camp"; readonly combined: boolean }
  /** Send one access burst, after letting `skipSlots` RACH slots pass. */
  | { readonly type: "access"; readonly ra: number; readonly skipSlots: number; readonly powerLevel: number }
  | { readonly type: "dedicate"; readonly assignment: Assignment }
  | { readonly type: "changeCipher"; readonly cipher?: CipherSetting }
  | LinkCommand;

export type PhoneEvent =
  | { readonly type: "cellFound"; readonly carrier: Carrier; readonly bsic: number }
  | { readonly type: "cellLost" }
  /** A BCCH or CCCH block, and its level in dBm. */
  | { readonly type: "broadcast"; readonly block: Uint8Array; readonly level: number }
  | { readonly type: "accessSent"; readonly ra: number; readonly fn: number }
  | { readonly type: "measured"; readonly downlink: Reception; readonly timingAdvance: number }
  | { readonly type: "radioLinkFailed" }
  | LinkEvent;
