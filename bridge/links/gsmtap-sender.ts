import { createSocket, type Socket } from "node:dgram";
import { lookup } from "node:dns/promises";
import { GSMTAP_PORT, isGsmtapBlock } from "../../gsm/capture/gsmtap";
import { UserError } from "../errors";
import { ownAddressFor } from "./addresses";

/** More than a second of the busiest cell. */
const MOST_WAITING = 1024;

/** Feeds Wireshark: GSMTAP to one host's port 4729, and nothing else to anywhere else. */
export class GsmtapSender {
  private readonly socket: Socket;
  private waiting = 0;
  private hasFailed = false;

  private constructor(
    private readonly address: string,
    family: number,
  ) {
    this.socket = createSocket(family === 6 ? "udp6" : "udp4").unref();
    this.socket.bind(0, ownAddressFor(address));
    this.socket.on("error", (error) => this.fail(error));
  }

  static async open(host: string): Promise<GsmtapSender> {
    const { address, family } = await lookup(host, { verbatim: false }).catch(() => {
      throw new UserError(`--gsmtap: the host ${host} was not found`);
    });
    return new GsmtapSender(address, family);
  }

  get peer(): string {
    return `${this.address} port ${GSMTAP_PORT}`;
  }

  /** The socket is not connected, so it does not matter that nothing listens there: Wireshark only watches. */
  send(packet: Uint8Array): void {
    if (!isGsmtapBlock(packet) || this.waiting >= MOST_WAITING) return;
    this.waiting++;
    this.socket.send(packet, GSMTAP_PORT, this.address, (error) => {
      this.waiting--;
      if (error) this.fail(error);
    });
  }

  private fail(error: Error): void {
    if (!this.hasFailed) console.error(`GSMTAP cannot be sent to ${this.peer}: ${error.message}`);
    this.hasFailed = true;
  }
}
