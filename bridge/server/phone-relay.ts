// Joins one page at a time to an outside phone. The others wait their turn.

import type { WebSocket } from "ws";
import { LONGEST_PHONE_DATAGRAM, PHONE_PORTS } from "../../gsm/trx-phone";
import { CLOSE_SOCKET_ENDED } from "../../worklets/interface/bridge";
import type { OutsidePhoneLink } from "../../worklets/phone/outside/link";

/** Bursts behind this many would be too late in any case. */
const MAX_UNSENT_BYTES = 1 << 16;

export class PhoneRelay {
  /** The first has the phone. */
  private readonly pages: WebSocket[] = [];

  constructor(private readonly phone: OutsidePhoneLink) {
    phone.listen((port, datagram) => {
      const page = this.pages.at(0);
      if (page && page.bufferedAmount < MAX_UNSENT_BYTES)
        page.send(Uint8Array.of(PHONE_PORTS.indexOf(port), ...datagram));
    });
  }

  join(page: WebSocket): void {
    this.pages.push(page);
    page.on("error", () => page.terminate()).on("close", () => this.pages.splice(this.pages.indexOf(page), 1));
    page.on("message", (message: Buffer, isBinary) => {
      const port = isBinary && message.length > 1 ? PHONE_PORTS.at(message[0]) : undefined;
      // A response repeats its command, and adds a little.
      if (!port || message.length > 2 * LONGEST_PHONE_DATAGRAM)
        page.close(CLOSE_SOCKET_ENDED, "The bridge refused a malformed datagram.");
      else if (page === this.pages[0]) this.phone.send(port, message.subarray(1));
    });
  }
}
