// One of the BTS's connections to the BSC: it says who it is, and watches that the BSC stays alive.

import { formatUnitId, type IpaControlMessage, type IpaFrame } from "../../gsm/ipa";
import { IpaStream } from "../abis/ipa-stream";
import type { Destination } from "../abis/link";
import { Timer } from "../clock";
import { VERSION } from "../version";
import type { BtsContext } from "./context";

/** How far it got. It is "accepted" once the BSC has sent anything but IPA's own messages. */
export type Progress = "connecting" | "open" | "identified" | "accepted";

export const NO_ANSWER = "no answer";

const CONNECT_TIMEOUT_MS = 10_000;
/** A silent BSC gets a PING after this long, and as long again to answer. */
const SILENCE_MS = 15_000;

export interface ConnectionHandlers {
  identified(): void;
  frame(frame: IpaFrame): void;
  lost(progress: Progress, failure?: string): void;
}

export class Connection {
  progress: Progress = "connecting";
  private readonly ipa: IpaStream;
  private readonly silence: Timer;
  private pinged = false;

  constructor(
    private readonly bts: BtsContext,
    destination: Destination,
    private readonly handlers: ConnectionHandlers,
    private readonly trx = 0,
  ) {
    this.silence = new Timer(bts.abis.clock, this.onSilence.bind(this));
    const stream = bts.abis.connect(destination, {
      opened: () => {
        this.progress = "open";
      },
      received: this.receive.bind(this),
      closed: this.fail.bind(this),
    });
    this.ipa = new IpaStream(stream, {
      control: this.onControl.bind(this),
      frame: (frame) => {
        if (this.progress === "identified") this.progress = "accepted";
        if (this.progress === "accepted") handlers.frame(frame);
      },
      watch: (frame, toBsc) => {
        bts.trace.publish({
          kind: "abis",
          cell: bts.index,
          link: destination.link,
          ...(trx > 0 && { trx }),
          toBsc,
          ...frame,
        });
      },
    });
    this.silence.start(CONNECT_TIMEOUT_MS);
  }

  get isIdentified(): boolean {
    return this.progress === "identified" || this.progress === "accepted";
  }

  send(stream: number, payload: Uint8Array): void {
    this.ipa.send(stream, payload);
  }

  close(): void {
    this.silence.stop();
    this.ipa.close();
  }

  private receive(bytes: Uint8Array): void {
    // Chatter from something that is no BSC must not hold the connection open.
    if (this.isIdentified) this.expectSilence();
    this.ipa.receive(bytes);
  }

  private expectSilence(): void {
    this.pinged = false;
    this.silence.start(SILENCE_MS);
  }

  private onSilence(): void {
    if (this.pinged || !this.isIdentified) {
      this.fail(NO_ANSWER);
      return;
    }
    this.pinged = true;
    this.ipa.sendControl({ type: "ping" });
    this.silence.start(SILENCE_MS);
  }

  private fail(failure?: string): void {
    this.close();
    this.handlers.lost(this.progress, failure);
  }

  private onControl(message: IpaControlMessage): void {
    if (message.type !== "identityRequest") return;
    const own: Partial<Record<string | number, string>> = {
      unitId: `${formatUnitId(this.bts.unitId)}/${this.trx}`,
      unitName: "webbts",
      unitType: "webbts",
      softwareVersion: VERSION,
    };
    const tags = new Set(message.requested.filter((tag) => tag !== undefined));
    this.ipa.sendControl({
      type: "identityResponse",
      identities: [...tags].map((tag) => ({ tag, value: own[tag] ?? "" })),
    });
    this.ipa.sendControl({ type: "identityAck" });
    if (this.isIdentified) return;
    this.progress = "identified";
    this.expectSilence();
    this.handlers.identified();
  }
}
