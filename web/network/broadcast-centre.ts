// Cell broadcast and warnings, to every cell (TS 23.041).

import { CCCH } from "../../gsm/channel";
import { encodeWarning, type Warning } from "../../gsm/layer3/warning";
import { encodePages } from "../../gsm/sms/broadcast";
import { type Clock, Timer } from "../clock";
import type { Bsc } from "./bsc/bsc";

const DEFAULT_TOPIC = 50;
/** A phone hears no broadcast while it has a channel, so each is sent again a few times. */
const SENDINGS = 3;
const PAUSE_MS = 15_000;
/** A CBCH carries one page in eight multiframes. */
const PAGE_MS = 1883;
const WARNING_MS = 10_000;
/** §9.4.1.2.2: the identifiers of warnings follow their kinds. */
const WARNING_KINDS = ["earthquake", "tsunami", "earthquakeAndTsunami", "test", "other"] as const;
const FIRST_WARNING_TOPIC = 0x1100;
/** Valid in the whole network, with the message code in the ten bits above the last four. */
const NETWORK_WIDE = 0x4000;

/** A new broadcast or warning replaces the last one. */
export class BroadcastCentre {
  private messages = 0;
  private sendings = 0;
  private pages: Uint8Array[] = [];
  private readonly repetition: Timer;
  private readonly warning: Timer;

  constructor(
    private readonly bsc: Bsc,
    clock: Clock,
  ) {
    this.repetition = new Timer(clock, () => this.sendPages());
    this.warning = new Timer(clock, () => this.sendWarning(new Uint8Array(0)));
  }

  /** Throws a RangeError if the text is too long. */
  broadcast(text: string, topic = DEFAULT_TOPIC): void {
    this.pages = encodePages(this.nextSerial(), topic, text);
    this.sendings = 0;
    this.sendPages();
  }

  warn(kind: Warning["kind"] & string): void {
    this.warning.start(WARNING_MS);
    this.sendWarning(
      encodeWarning({
        serial: this.nextSerial(),
        topic: FIRST_WARNING_TOPIC + WARNING_KINDS.indexOf(kind),
        kind,
        alert: true,
        popUp: true,
      }),
    );
  }

  private nextSerial(): number {
    return NETWORK_WIDE | ((++this.messages % 1024) << 4);
  }

  private sendPages(): void {
    const command = { command: "normal", defaultIsNull: false, lastBlock: 0 } as const;
    for (const cell of this.bsc.cells)
      for (const page of this.pages)
        if (cell.cbch) cell.send({ type: "smsBroadcastCommand", channel: cell.cbch, command, page });
    if (++this.sendings < SENDINGS) this.repetition.start(PAUSE_MS + PAGE_MS * this.pages.length);
  }

  private sendWarning(notification: Uint8Array): void {
    for (const cell of this.bsc.cells) cell.send({ type: "etwsCommand", channel: CCCH, notification });
  }
}
