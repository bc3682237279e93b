import type { Layer3Message, Layer3Of } from "../../gsm/layer3/layer3";
import { type StateTable, stay, to } from "../../gsm/machine";
import type { CellName } from "../../worklets/interface/phone";
import type { RadioResource } from "./radio-resource";
import type { AccessCause } from "./random-access";
import type { ServingCell } from "./serving-cell";

export type RadioState =
  | "off"
  | "searching"
  | "reading"
  | "idle"
  | "accessing"
  | "holding"
  | "connecting"
  | "connected"
  | "moving"
  | "returning"
  | "releasing";

export interface RadioEvents {
  switchOn: undefined;
  switchOff: undefined;
  cellFound: ServingCell;
  cellRead: undefined;
  unsuitable: undefined;
  betterCell: CellName;
  cellLost: undefined;
  connect: { readonly cause: AccessCause; readonly message: Layer3Message };
  accessSent: { readonly ra: number; readonly fn: number };
  assigned: Layer3Of<"immediateAssignment">;
  /** With the seconds to wait. */
  rejected: number;
  linkUp: undefined;
  /** For the first time in this attempt, the channel went to another phone that had sent the same request. */
  lostContention: undefined;
  message: Layer3Message;
  /** For another channel, as the network said. */
  left: undefined;
  release: undefined;
  linkDown: undefined;
  timeout: undefined;
}

/** By way of reading the cell, which is over at once unless a handover has brought it to a new one. */
const backToIdle = to("reading", "camp", "indicateRelease", "checkCell");

export const RADIO_RESOURCE: StateTable<RadioState, RadioEvents, RadioResource> = {
  name: "Radio resource (phone)",
  spec: "TS 44.018 §3.2 to §3.4",
  initial: "off",
  states: {
    off: { switchOn: to("searching", "search"), cellLost: stay(), switchOff: stay() },
    searching: { cellFound: to("reading", "read"), timeout: stay("searchEverywhere") },
    reading: {
      cellRead: to("idle", "camp", "indicateIdle"),
      unsuitable: to("searching", "indicateNoCell", "searchElsewhere"),
      timeout: to("searching", "indicateNoCell", "searchElsewhere"),
    },
    idle: {
      connect: to("accessing", "startAccess"),
      betterCell: to("searching", "reselect"),
      unsuitable: to("searching", "indicateNoCell", "searchElsewhere"),
    },
    accessing: {
      accessSent: stay("continueAccess"),
      assigned: to("connecting", "enterChannel"),
      rejected: to("holding", "hold"),
      timeout: backToIdle,
    },
    holding: { assigned: to("connecting", "enterChannel"), timeout: backToIdle },
    connecting: {
      linkUp: to("connected", "indicateConnection"),
      lostContention: to("accessing", "camp", "repeatAccess"),
      linkDown: backToIdle,
      release: backToIdle,
    },
    connected: {
      message: stay("handle"),
      left: to("moving"),
      release: to("releasing", "disconnect"),
      linkDown: backToIdle,
    },
    moving: { linkUp: to("connected"), linkDown: to("returning", "moveBack") },
    returning: { linkUp: to("connected"), linkDown: backToIdle },
    releasing: { linkDown: backToIdle, timeout: backToIdle },
  },
  otherwise: {
    cellLost: to("searching", "indicateNoCell", "indicateRelease", "search"),
    switchOff: to("off", "indicateNoCell", "indicateRelease", "stopRadio"),
  },
};
