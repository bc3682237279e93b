import { type BridgeAccess, openRoute, PCU_ROUTE, sendOrDrop } from "../interface/bridge";
import type { PcuHandlers, PcuLink } from "./pcu-link";

/** Some seconds' worth. */
const MAX_UNSENT_BYTES = 1 << 19;

/** The PCU socket on the bridge, reached from the worker. */
export class BridgePcuLink implements PcuLink {
  private socket?: WebSocket;

  constructor(private readonly access: BridgeAccess) {}

  listen(handlers: PcuHandlers): void {
    const socket = (this.socket = openRoute(this.access, PCU_ROUTE));
    socket.onmessage = ({ data }: MessageEvent<ArrayBuffer | string>) => {
      if (typeof data === "string") handlers.closed();
      else handlers.received(new Uint8Array(data));
    };
    socket.onclose = () => handlers.closed();
  }

  send(primitive: Uint8Array): void {
    sendOrDrop(this.socket, primitive, MAX_UNSENT_BYTES);
  }
}
