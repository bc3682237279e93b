import { type StateTable, stay, to } from "../machine";
import type { DataLink } from "./data-link";
import type { LapdmFrame } from "./frame";

export type LinkState = "idle" | "establishing" | "established" | "recovering" | "releasing";

export interface LinkEvents {
  // From layer 3
  establish: Uint8Array | undefined;
  send: Uint8Array;
  release: undefined;
  releaseLocally: undefined;
  // From the peer
  sabm: LapdmFrame;
  /** A SABM that holds a phone's first message. */
  contendingSabm: LapdmFrame;
  ua: LapdmFrame;
  /** A UA that repeats another phone's first message: that phone has won the channel. */
  foreignUa: LapdmFrame;
  dm: LapdmFrame;
  disc: LapdmFrame;
  information: LapdmFrame;
  supervisory: LapdmFrame;
  /** A supervisory response with the F bit. */
  pollAnswer: LapdmFrame;
  /** An N(R) for a frame that was never sent. */
  impossibleAck: undefined;
  // From T200
  timeout: undefined;
  retriesUsedUp: undefined;
}

const transferring = {
  establish: to("establishing", "reset", "sendSabm"),
  send: stay("enqueue"),
  release: to("releasing", "reset", "sendDisc"),
  sabm: to("established", "answerSabmAgain"),
  contendingSabm: stay("repeatUaToWinner"),
  ua: stay("reportUnsolicitedUa"),
  dm: to("idle", "reset", "reportUnsolicitedDm", "indicateRelease"),
  disc: to("idle", "reset", "sendUa", "indicateRelease"),
  information: stay("takeAck", "takeInformation"),
  impossibleAck: to("releasing", "reset", "reportSequenceError", "sendDisc"),
} as const;

export const DATA_LINK: StateTable<LinkState, LinkEvents, DataLink> = {
  name: "LAPDm",
  spec: "TS 44.006 §5.4, §5.5",
  initial: "idle",
  states: {
    idle: {
      establish: to("establishing", "reset", "sendSabm"),
      release: stay("confirmRelease"),
      sabm: to("established", "reset", "sendUa", "indicateEstablishment"),
      contendingSabm: to("established", "reset", "sendUa", "indicateEstablishment"),
      disc: stay("sendDm"),
      information: stay("refusePoll"),
      supervisory: stay("refusePoll"),
    },
    establishing: {
      send: stay("enqueue"),
      release: to("releasing", "reset", "sendDisc"),
      sabm: stay("sendUa"),
      ua: to("established", "stopRetrying", "confirmEstablishment"),
      foreignUa: to("idle", "reset", "indicateRelease"),
      dm: to("idle", "reset", "indicateRelease"),
      disc: to("idle", "reset", "sendDm", "indicateRelease"),
      timeout: stay("repeatCommand"),
      retriesUsedUp: to("idle", "reset", "indicateRelease", "reportTimeout"),
    },
    established: {
      ...transferring,
      supervisory: stay("takeAck", "takeSupervisory"),
      pollAnswer: stay("takeAck", "takeSupervisory", "reportUnsolicitedResponse"),
      timeout: to("recovering", "poll"),
    },
    recovering: {
      ...transferring,
      supervisory: stay("takeAck", "takeSupervisory"),
      pollAnswer: to("established", "takeAck", "takeSupervisory", "resume"),
      timeout: stay("poll"),
      // §5.5.7: it is for layer 3 to give the link up.
      retriesUsedUp: stay("reportTimeout"),
    },
    releasing: {
      sabm: stay("sendDm"),
      ua: to("idle", "reset", "confirmRelease"),
      dm: to("idle", "reset", "confirmRelease"),
      disc: stay("sendUa"),
      timeout: stay("repeatCommand"),
      retriesUsedUp: to("idle", "reset", "confirmRelease", "reportTimeout"),
    },
  },
  otherwise: { releaseLocally: to("idle", "reset", "confirmRelease") },
};
