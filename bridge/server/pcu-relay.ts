// Joins one page at a time to the PCU socket. The others wait their turn.

import type { WebSocket } from "ws";
import { DecodeError } from "../../gsm/codec/codec";
import { LONGEST_PRIMITIVE, Pcu } from "../../gsm/gprs/pcu";
import { CLOSE_SOCKET_ENDED, PCU_GONE } from "../../worklets/interface/bridge";
import type { PcuSocket } from "../links/pcu-socket";

/** A page that is this far behind has stopped. */
const MAX_UNSENT_BYTES = 1 << 20;

function isFromBts(primitive: Uint8Array): boolean {
  const message = primitive.length <= LONGEST_PRIMITIVE && Pcu.decode(primitive);
  return message !== false && !(message instanceof DecodeError) && Pcu.messages[message.type].from === "bts";
}

export class PcuRelay {
  /** The first has the PCU. */
  private readonly pages: WebSocket[] = [];

  constructor(private readonly pcu: Pick<PcuSocket, "listen" | "send" | "hangUp">) {}

  join(page: WebSocket): void {
    page.on("error", () => page.terminate()).on("close", () => this.leave(page));
    page.on("message", (primitive: Buffer, isBinary) => {
      if (!isBinary || !isFromBts(primitive))
        page.close(CLOSE_SOCKET_ENDED, "The bridge refused a malformed primitive.");
      else if (page === this.pages[0]) this.pcu.send(primitive);
    });
    if (this.pages.push(page) === 1) this.serve(page);
  }

  private serve(page: WebSocket): void {
    this.pcu.listen({
      received: (primitive) => (page.bufferedAmount < MAX_UNSENT_BYTES ? page.send(primitive) : this.pcu.hangUp()),
      closed: () => page.send(PCU_GONE),
    });
  }

  /** The next page's cell has other frame numbers and no TBFs, so the PCU must start afresh too. */
  private leave(page: WebSocket): void {
    const place = this.pages.indexOf(page);
    this.pages.splice(place, 1);
    if (place > 0) return;
    this.pcu.listen(undefined);
    this.pcu.hangUp();
    if (this.pages.length > 0) this.serve(this.pages[0]);
  }
}
