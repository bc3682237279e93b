import { DecodeError, words } from "../../gsm/codec/codec";
import { decodeBroadcast, restOctets } from "../../gsm/layer3/layer3";
import { WarningAssembler } from "../../gsm/layer3/warning";
import { PageAssembler } from "../../gsm/sms/broadcast";
import type { PhoneEvent } from "../../worklets/interface/phone";
import type { Inbox } from "./inbox";
import { Parts } from "./parts";

const REMEMBERED = 64;

/** Cell broadcasts and warnings. Each is shown once, however often it is sent (TS 23.041 §8.2). */
export class Broadcasts {
  private readonly pages = new PageAssembler();
  private readonly warnings = new WarningAssembler();
  private readonly parts = new Parts();
  private shown: string[] = [];

  constructor(private readonly inbox: Inbox) {}

  receive({ logical, block, fn }: PhoneEvent & { type: "broadcast" }): void {
    if (logical === "cbch") {
      const page = this.pages.push(block, fn);
      const text = page && this.parts.add(`${page.serial} ${page.topic}`, page.number, page.count, page.text);
      if (page && text !== undefined && this.isNew("page", page))
        this.inbox.add("broadcast", text, `Topic ${page.topic}`);
      return;
    }
    const message = decodeBroadcast(block);
    const warning =
      !(message instanceof DecodeError) && message.type === "pagingRequest1"
        ? this.warnings.push(restOctets(block))
        : undefined;
    if (warning && this.isNew("warning", warning)) this.inbox.add("warning", words(String(warning.kind)));
  }

  private isNew(kind: string, { serial, topic }: { serial: number; topic: number }): boolean {
    const key = `${kind} ${serial} ${topic}`;
    if (this.shown.includes(key)) return false;
    this.shown = [...this.shown, key].slice(-REMEMBERED);
    return true;
  }
}
