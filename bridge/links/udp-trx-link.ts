import { createSocket, type Socket } from "node:dgram";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { isIPv6 } from "node:net";
import { BTS_PORT_OFFSET, decodeCommand, decodeResponse, encodeCommand, TRX_PORTS, verdictOn } from "../../gsm/trx";
import { LONGEST_TRX_DATAGRAM, type TrxDatagram, type TrxHandlers, type TrxLink } from "../../worklets/interface/trx";
import { UserError } from "../errors";
import { type HostAndPort, ownAddressFor, whyNotBound } from "./addresses";

const POWER_OFF_TRIES = 6;
const POWER_OFF_REPEAT_MS = 500;
/** Enough to outlast a pause of a second, where the system allows it. */
const RECEIVE_BUFFER_BYTES = 1 << 21;

async function connectPort(ip: string, port: number): Promise<Socket> {
  const socket = createSocket({ type: isIPv6(ip) ? "udp6" : "udp4", recvBufferSize: RECEIVE_BUFFER_BYTES });
  try {
    await once(socket.bind(port + BTS_PORT_OFFSET, ownAddressFor(ip)), "listening");
    socket.connect(port, ip);
    await once(socket, "connect");
  } catch (error) {
    socket.close();
    const reason = whyNotBound(error, "another program, such as osmo-bts-trx,");
    throw new UserError(`cannot open UDP port ${port + BTS_PORT_OFFSET} for osmo-trx: ${reason}`);
  }
  // While osmo-trx is not running, each datagram brings an error. Its silence says the same.
  return socket.on("error", () => undefined);
}

/**
 * osmo-trx's three ports, on connected sockets, so that no other host is heard. They stay open
 * between pages, because osmo-trx exits when it finds one closed.
 */
export class UdpTrxLink implements TrxLink {
  private handlers?: TrxHandlers;
  /** Whether POWERON was sent after the last POWEROFF. */
  private isAskedOn = false;
  /** From POWERON until POWEROFF is answered. */
  private mayBeOn = false;
  private onOff?: () => void;
  private poweringOff?: Promise<boolean>;

  /** It is also the last thing done after a crash: a connected socket sends at once. */
  private readonly sendPowerOff = (): void => {
    if (this.mayBeOn) this.transmit(["control", encodeCommand(["POWEROFF"])]);
  };

  private constructor(private readonly sockets: readonly Socket[]) {
    process.once("exit", this.sendPowerOff);
    for (const [index, port] of TRX_PORTS.entries()) {
      sockets[index].on("message", (datagram) => {
        if (port === "control") this.followPower(datagram);
        if (datagram.length <= LONGEST_TRX_DATAGRAM) this.handlers?.received(port, datagram);
      });
    }
  }

  /** The port is the base port. */
  static async open({ host, port }: HostAndPort): Promise<UdpTrxLink> {
    const { address } = await lookup(host, isIPv6(host) ? 6 : 4).catch(() => {
      throw new UserError(`the host name ${host} in --trx is unknown`);
    });
    const sockets: Socket[] = [];
    try {
      for (const index of TRX_PORTS.keys()) sockets.push(await connectPort(address, port + index));
    } catch (error) {
      for (const socket of sockets) socket.close();
      throw error;
    }
    return new UdpTrxLink(sockets);
  }

  listen(handlers: TrxHandlers): void {
    this.handlers = handlers;
  }

  /** Nothing passes while it is being switched off. */
  send(datagrams: readonly TrxDatagram[]): void {
    if (!this.poweringOff) for (const datagram of datagrams) this.transmit(datagram);
  }

  /** Returns whether it is known to be off. */
  powerOff(): Promise<boolean> {
    return (this.poweringOff ??= this.insistOnPowerOff().finally(() => (this.poweringOff = undefined)));
  }

  /** Returns whether it is known to be off. */
  async close(): Promise<boolean> {
    this.handlers = undefined;
    const isOff = await this.powerOff();
    this.poweringOff = Promise.resolve(isOff);
    process.off("exit", this.sendPowerOff);
    for (const socket of this.sockets) socket.close();
    return isOff;
  }

  private transmit([port, bytes]: TrxDatagram): void {
    const verb = port === "control" ? decodeCommand(bytes)?.[0] : undefined;
    if (verb === "POWERON") this.isAskedOn = this.mayBeOn = true;
    if (verb === "POWEROFF") this.isAskedOn = false;
    this.sockets[TRX_PORTS.indexOf(port)].send(bytes);
  }

  private followPower(datagram: Uint8Array): void {
    const response = decodeResponse(datagram);
    if (this.isAskedOn || !response || verdictOn(["POWEROFF"], response) !== "done") return;
    this.mayBeOn = false;
    this.onOff?.();
  }

  private async insistOnPowerOff(): Promise<boolean> {
    for (let tries = 0; this.mayBeOn && tries < POWER_OFF_TRIES; tries++) {
      this.sendPowerOff();
      await new Promise<void>((resolve) => {
        this.onOff = resolve;
        setTimeout(resolve, POWER_OFF_REPEAT_MS);
      });
    }
    return !this.mayBeOn;
  }
}
