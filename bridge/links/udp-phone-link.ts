import { createSocket, type Socket } from "node:dgram";
import { once } from "node:events";
import { BTS_PORT_OFFSET } from "../../gsm/trx";
import { LONGEST_PHONE_DATAGRAM, PHONE_PORTS, type PhonePort } from "../../gsm/trx-phone";
import type { OutsidePhoneLink, PhoneListener } from "../../worklets/phone/outside/link";
import { UserError } from "../errors";
import { LOOPBACK, whyNotBound } from "./addresses";

const MOST_UNSENT_DATAGRAMS = 1024;

/** An outside phone's two ports on loopback. Each is connected to the port 100 above, and so hears only that. */
export class UdpPhoneLink implements OutsidePhoneLink {
  private listener?: PhoneListener;
  private readonly sockets: readonly Socket[] = PHONE_PORTS.map((port) =>
    createSocket("udp4")
      .unref()
      // Until the phone has started, each datagram is refused.
      .on("error", () => undefined)
      .on("message", (datagram) => datagram.length <= LONGEST_PHONE_DATAGRAM && this.listener?.(port, datagram)),
  );

  private constructor(readonly basePort: number) {}

  static async open(basePort: number): Promise<UdpPhoneLink> {
    const link = new UdpPhoneLink(basePort);
    for (const [index, socket] of link.sockets.entries()) {
      const port = basePort + 1 + index;
      await once(socket.bind(port, LOOPBACK), "listening").catch((error: unknown) => {
        link.close();
        throw new UserError(
          `cannot listen on UDP port ${port}: ${whyNotBound(error)}. Choose another with --trxd-phone.`,
        );
      });
      await new Promise<void>((connected) => socket.connect(port + BTS_PORT_OFFSET, LOOPBACK, connected));
    }
    return link;
  }

  listen(listener: PhoneListener): void {
    this.listener = listener;
  }

  send(port: PhonePort, datagram: Uint8Array): void {
    const socket = this.sockets[PHONE_PORTS.indexOf(port)];
    if (socket.getSendQueueCount() < MOST_UNSENT_DATAGRAMS) socket.send(datagram);
  }

  close(): void {
    for (const socket of this.sockets) socket.close();
  }
}
