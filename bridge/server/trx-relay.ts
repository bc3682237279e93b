// Joins one page at a time to osmo-trx. The page names no host, and cannot tune off the licensed carrier.

import type { WebSocket } from "ws";
import type { Carrier } from "../../gsm/bands";
import { TIMESLOTS } from "../../gsm/tdma/time";
import { decodeCommand, isDownlink } from "../../gsm/trx";
import { CLOSE_SOCKET_ENDED } from "../../worklets/interface/bridge";
import { packDatagrams, type TrxDatagram, unpackDatagrams } from "../../worklets/interface/trx";
import type { UdpTrxLink } from "../links/udp-trx-link";

/** A page that is this far behind has no use for more bursts. */
const MAX_UNSENT_BYTES = 1 << 18;
/** A page that is on the air sends every frame. */
const SILENCE_MS = 10_000;

export class TrxRelay {
  private page?: WebSocket;
  private isTuned = false;
  private batch: TrxDatagram[] = [];

  constructor(
    private readonly link: Pick<UdpTrxLink, "listen" | "send" | "powerOff">,
    private readonly licensed: Carrier,
  ) {
    link.listen({ received: (port, bytes) => this.forward([port, bytes]), closed: () => undefined });
  }

  join(socket: WebSocket): void {
    socket.on("error", () => socket.terminate());
    if (this.page) return socket.close(CLOSE_SOCKET_ENDED, "Another tab is using osmo-trx.");
    this.page = socket;
    this.isTuned = false;
    const watchdog = setTimeout(() => void this.link.powerOff(), SILENCE_MS);
    const leave = (): void => {
      if (this.page !== socket) return;
      this.page = undefined;
      this.batch = [];
      clearTimeout(watchdog);
      void this.link.powerOff();
    };
    socket.on("close", leave).on("message", (message: Buffer, isBinary) => {
      if (this.page !== socket) return;
      const datagrams = isBinary ? unpackDatagrams(message) : undefined;
      const refusal = datagrams ? datagrams.map((each) => this.check(each)).find(Boolean) : "a malformed message";
      if (refusal) {
        leave();
        socket.close(CLOSE_SOCKET_ENDED, `The bridge refused ${refusal}.`);
      } else if (datagrams) {
        watchdog.refresh();
        this.link.send(datagrams);
      }
    });
  }

  /** Returns what is wrong with it. osmo-trx exits on a datagram that it cannot read. */
  private check([port, bytes]: TrxDatagram): string | undefined {
    if (port === "data") return isDownlink(bytes) ? undefined : "a malformed burst";
    const command = port === "control" ? decodeCommand(bytes) : undefined;
    if (!command) return "an unknown command";
    const [verb, kilohertz] = command;
    if (verb === "POWERON" && !this.isTuned) return "POWERON before TXTUNE";
    if (verb !== "TXTUNE") return undefined;
    this.isTuned = kilohertz === Math.round(this.licensed.downlinkHz / 1000);
    return this.isTuned ? undefined : `${kilohertz / 1000} MHz, which is not ARFCN ${this.licensed.arfcn}`;
  }

  /** Bursts go a frame at a time. */
  private forward(datagram: TrxDatagram): void {
    const { page, batch } = this;
    if (!page) return;
    const [port, bytes] = datagram;
    batch.push(datagram);
    if (port === "data" && bytes[0] % TIMESLOTS !== TIMESLOTS - 1 && batch.length < TIMESLOTS) return;
    if (page.bufferedAmount < MAX_UNSENT_BYTES) page.send(packDatagrams(batch));
    this.batch = [];
  }
}
