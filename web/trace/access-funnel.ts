import { channelName, onTrx } from "../../gsm/channel";
import { DecodeError } from "../../gsm/codec/codec";
import { Rsl } from "../../gsm/rsl/rsl";
import type { TraceEvent } from "./trace";

/** Counts how far phones get on their way into a cell, from what crosses RSL. */
export class AccessFunnel {
  heard = 0;
  assigned = 0;
  linked = 0;
  /** Channels that were released before any phone had made a link on them. */
  notTakenUp = 0;
  private readonly waiting = new Set<string>();

  read(event: TraceEvent): void {
    if (event.kind !== "abis" || event.link !== "rsl") return;
    const message = Rsl.decode(event.payload);
    const channel = message instanceof DecodeError || !("channel" in message) ? undefined : message.channel;
    // A dynamic timeslot is activated as a PDCH with no phone in view.
    if (!channel || channel.kind === "pdch") return;
    const name = onTrx(channelName(channel), event.trx);
    if (message.type === "channelRequired") this.heard++;
    if (message.type === "channelActivationAck") {
      this.assigned++;
      this.waiting.add(name);
    }
    if (message.type === "establishIndication" && this.waiting.delete(name)) this.linked++;
    if (message.type === "rfChannelRelease" && this.waiting.delete(name)) this.notTakenUp++;
  }
}
