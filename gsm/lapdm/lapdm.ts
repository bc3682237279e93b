// Layer 2 of one logical channel: checks each frame, and shares the channel between the SAPIs.

import { DecodeError } from "../codec/codec";
import type { StateChange } from "../machine";
import { DataLink, type LinkIndication } from "./data-link";
import type { LinkError } from "./errors";
import { decodeFrame, encodeFrame, HEADER_OCTETS, isFillFrame, type LapdmFrame, type Side } from "./frame";

export const SIGNALLING_SAPI = 0;
export const SMS_SAPI = 3;

const MAX_QUEUED_UNIT_DATA = 8;

export type LinkRequest =
  | { readonly type: "establishRequest"; readonly message?: Uint8Array }
  | { readonly type: "dataRequest" | "unitDataRequest"; readonly message: Uint8Array }
  | { readonly type: "releaseRequest"; readonly mode: "normal" | "localEnd" };

export interface LapdmOptions {
  readonly side: Side;
  /** 23, or 21 on a SACCH. */
  readonly blockOctets: number;
  readonly n200: number;
  /** The SAPIs with acknowledged operation on this channel, in order of priority, each with its T200 in frames. */
  readonly links: readonly { readonly sapi: number; readonly t200: number }[];
}

/** Annex G: a frame that breaks these rules is reported and otherwise ignored. */
function findFault(
  { sapi, command, control, more, information }: LapdmFrame,
  n201: number,
  receiver: Side,
): LinkError | undefined {
  const empty = information.length === 0;
  switch (control.kind) {
    case "I":
      if (!command) return "frameNotImplemented";
      if (empty) return "badInformationLength";
      return more && information.length < n201 ? "badMoreBit" : undefined;
    case "RR":
    case "RNR":
    case "REJ":
      return more || !empty ? "badSupervisoryFrame" : undefined;
    default:
      if (command === (control.kind === "UA" || control.kind === "DM")) return "frameNotImplemented";
      if (more || (!empty && (control.kind === "DM" || control.kind === "DISC"))) return "badUnnumberedFrame";
      return control.kind === "SABM" && !empty && (receiver === "phone" || sapi !== SIGNALLING_SAPI)
        ? "sabmWithInformation"
        : undefined;
  }
}

export class Lapdm {
  private readonly links: readonly { readonly sapi: number; readonly link: DataLink }[];
  private readonly unitData: LapdmFrame[] = [];
  private readonly n201: number;

  constructor(
    private readonly options: LapdmOptions,
    private readonly indicate: (sapi: number, indication: LinkIndication) => void,
  ) {
    this.n201 = options.blockOctets - HEADER_OCTETS;
    this.links = options.links.map(({ sapi, t200 }) => ({
      sapi,
      link: new DataLink({ sapi, t200, n200: options.n200, n201: this.n201 }, (indication) => {
        indicate(sapi, indication);
      }),
    }));
  }

  watchStates(changed: (sapi: number, change: StateChange) => void): void {
    for (const { sapi, link } of this.links) link.onChange = (change) => changed(sapi, change);
  }

  request(sapi: number, request: LinkRequest): void {
    if (request.type === "unitDataRequest") {
      this.sendUnitData(sapi, request.message);
      return;
    }
    const link = this.link(sapi);
    if (request.type === "releaseRequest") {
      if (link) link.machine.fire(request.mode === "normal" ? "release" : "releaseLocally");
      else this.indicate(sapi, { type: "releaseConfirm" });
    } else if (request.type === "establishRequest") {
      if (link) link.machine.fire("establish", request.message);
      else this.indicate(sapi, { type: "releaseIndication" });
    } else if (link) link.send(request.message);
    else this.indicate(sapi, { type: "messageRefused", message: request.message });
  }

  receive(block: Uint8Array): void {
    if (isFillFrame(block)) return;
    const frame = decodeFrame(block, this.options.side === "network" ? "phone" : "network");
    if (frame instanceof DecodeError) {
      this.reportUndecodable(block, frame);
      return;
    }
    // §G.1: a frame for a SAPI that is not in use is ignored.
    if (frame.sapi !== SIGNALLING_SAPI && frame.sapi !== SMS_SAPI) return;
    const cause = findFault(frame, this.n201, this.options.side);
    if (cause) this.indicate(frame.sapi, { type: "errorIndication", cause });
    else if (frame.control.kind !== "UI") this.link(frame.sapi)?.receive(frame);
    else if (frame.information.length > 0)
      this.indicate(frame.sapi, { type: "unitDataIndication", message: frame.information });
  }

  /** The block to send at frame `now`, or nothing if the channel may send its filling. */
  nextBlock(now: number): Uint8Array | undefined {
    let frame: LapdmFrame | undefined;
    for (let i = 0; i < this.links.length && !frame; i++) frame = this.links[i].link.nextFrame(now);
    frame ??= this.unitData.shift();
    return frame && encodeFrame(frame, this.options.side, this.options.blockOctets);
  }

  undelivered(sapi: number): Uint8Array[] {
    return this.link(sapi)?.undelivered ?? [];
  }

  private link(sapi: number): DataLink | undefined {
    return this.links.find((entry) => entry.sapi === sapi)?.link;
  }

  private sendUnitData(sapi: number, message: Uint8Array): void {
    if (message.length > this.n201 || this.unitData.length >= MAX_QUEUED_UNIT_DATA) {
      this.indicate(sapi, { type: "messageRefused", message });
    } else {
      this.unitData.push({
        sapi,
        command: true,
        control: { kind: "UI", poll: false },
        more: false,
        information: message,
      });
    }
  }

  private reportUndecodable(block: Uint8Array, { fault }: DecodeError): void {
    const sapi = (block[0] >> 2) & 7;
    if (fault === "unknownDiscriminator" || !this.link(sapi)) return;
    const isInformation = (block[1] & 1) === 0;
    const tooLong = isInformation
      ? "badInformationLength"
      : block[1] & 2
        ? "badUnnumberedFrame"
        : "badSupervisoryFrame";
    this.indicate(sapi, { type: "errorIndication", cause: fault === "tooShort" ? tooLong : "frameNotImplemented" });
  }
}
