import { type GatewayCommand, IN_PAGE_IP } from "../interface/media";
import type { MediaHandlers, MediaNetwork, MediaSocket } from "./media-network";

const FIRST_BTS_PORT = 16384;

/** RTP within the worker, with the built-in network's media gateway, which only passes packets on. */
export class InPageNetwork implements MediaNetwork {
  private readonly btsPorts = new Map<number, MediaHandlers>();
  private readonly routes = new Map<number, GatewayCommand & { type: "route" }>();

  open(handlers: MediaHandlers): MediaSocket {
    let port = FIRST_BTS_PORT;
    let gatewayPort = 0;
    while (this.btsPorts.has(port)) port += 2;
    this.btsPorts.set(port, handlers);
    handlers.opened({ ip: IN_PAGE_IP, port });
    return {
      connect: (peer, answer) => {
        const allowed = (peer.ip ?? IN_PAGE_IP) === IN_PAGE_IP;
        if (allowed) gatewayPort = peer.port;
        answer(allowed);
      },
      send: (packet) => this.forward(gatewayPort, packet),
      close: () => void this.btsPorts.delete(port),
    };
  }

  obey(command: GatewayCommand): void {
    if (command.type === "route") this.routes.set(command.port, command);
    else this.routes.delete(command.port);
  }

  private forward(gatewayPort: number, packet: Uint8Array): void {
    const partner = this.routes.get(this.routes.get(gatewayPort)?.partner ?? 0);
    this.btsPorts.get(partner?.peer?.port ?? 0)?.received(packet);
  }
}
