import { createSocket, type Socket } from "node:dgram";
import type { Endpoint, MediaPeer } from "../../worklets/interface/media";
import type { MediaHandlers, MediaNetwork, MediaSocket } from "../../worklets/media/media-network";
import type { TcpLink } from "./tcp-link";

/** RTP takes even ports. This range is what a firewall must let through. */
export const FIRST_RTP_PORT = 16384;
export const RTP_PORTS = 512;
/** No speech packet comes near this. */
export const LONGEST_DATAGRAM = 1500;

/** RTP over UDP, on the address from which the BSC is reached. It talks only to the BSC's host and the gateways given. */
export class UdpNetwork implements MediaNetwork {
  private opened = 0;

  constructor(
    private readonly bsc: Pick<TcpLink, "route">,
    private readonly gateways: readonly string[],
  ) {}

  open(handlers: MediaHandlers): MediaSocket {
    const { route } = this.bsc;
    const isAllowed = (ip: string): boolean => ip === route?.remoteIp || this.gateways.includes(ip);
    let socket: Socket | undefined;
    let peer: Endpoint | undefined;
    let closed = false;

    // Ports are taken in turn, so that a call's stray packets do not reach the next.
    const bind = (triesLeft: number): void => {
      if (closed) return;
      if (!route || triesLeft === 0) return handlers.failed();
      const port = FIRST_RTP_PORT + 2 * (this.opened++ % RTP_PORTS);
      const candidate = createSocket("udp4");
      candidate.on("error", () => {
        if (socket === candidate) return;
        candidate.close();
        bind(triesLeft - 1);
      });
      candidate.on("message", (packet, { address }) => {
        if (isAllowed(address) && packet.length <= LONGEST_DATAGRAM) handlers.received(packet);
      });
      candidate.bind(port, route.localIp, () => {
        if (closed) return void candidate.close();
        socket = candidate;
        handlers.opened({ ip: route.localIp, port });
      });
    };
    queueMicrotask(() => bind(RTP_PORTS));

    return {
      connect: ({ ip = route?.remoteIp ?? "", port }: MediaPeer, answer) => {
        if (isAllowed(ip)) peer = { ip, port };
        answer(isAllowed(ip));
      },
      // The caller uses its buffer again at once.
      send: (packet) =>
        peer && packet.length <= LONGEST_DATAGRAM && socket?.send(Uint8Array.from(packet), peer.port, peer.ip),
      close: () => {
        closed = true;
        socket?.close();
        socket = undefined;
      },
    };
  }
}
