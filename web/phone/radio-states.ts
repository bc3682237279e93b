import type { Layer3Message, Layer3Of } from "../../gsm/layer3/layer3";
import { type StateTable, stay, to } from "../../gsm/machine";
import type { RadioResource } from "./radio-resource";
import type { AccessCause } from "./random-access";
import type { ServingCell } from "./serving-cell";

export type RadioState =
  "off" | "searching" | "reading" | "idle" | "accessing" | "holding" | "connecting" | "connected" | "releasing";

export interface RadioEvents {
  switchOn: undefined;
  switchOff: undefined;
  cellFound: ServingCell;
  cellRead: undefined;
  unsuitable: undefined;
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
  release: undefined;
  linkDown: undefined;
  timeout: undefined;
}

const backToIdle = to("idle", "camp", "indicateRelease");

export const RADIO_RESOURCE: StateTable<RadioState, RadioEvents, RadioResource> = {
  name: "Radio resource (phone)",
  spec: "TS 44.018 §3.2 to §3.4",
  initial: "off",
  states: {
    off: { switchOn: to("searching", "search"), cellLost: stay() },
    searching: { cellFound: to("reading", "read"), timeout: stay("searchEverywhere") },
    reading: {
      cellRead: to("idle", "camp", "indicateCell"),
      unsuitable: to("searching", "searchElsewhere"),
      timeout: to("searching", "searchElsewhere"),
    },
    idle: { connect: to("accessing", "startAccess"), unsuitable: to("searching", "indicateNoCell", "searchElsewhere") },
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
    connected: { message: stay("handle"), release: to("releasing", "disconnect"), linkDown: backToIdle },
    releasing: { linkDown: backToIdle, timeout: backToIdle },
  },
  otherwise: { cellLost: to("searching", "indicateNoCell", "search"), switchOff: to("off", "stopRadio") },
};
