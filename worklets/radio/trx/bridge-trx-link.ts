import { type BridgeAccess, openRoute, sendOrDrop, TRX_ROUTE } from "../../interface/bridge";
import { packDatagrams, type TrxDatagram, type TrxHandlers, type TrxLink, unpackDatagrams } from "../../interface/trx";
import { bridgeLost } from "./problems";

/** About a second of bursts. */
const MAX_UNSENT_BYTES = 1 << 18;

/** osmo-trx's ports on the bridge, reached from the worker. */
export class BridgeTrxLink implements TrxLink {
  private socket?: WebSocket;

  constructor(private readonly access: BridgeAccess) {}

  listen(handlers: TrxHandlers): void {
    this.socket = openRoute(this.access, TRX_ROUTE);
    this.socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => {
      for (const [port, datagram] of unpackDatagrams(new Uint8Array(data)) ?? []) handlers.received(port, datagram);
    };
    this.socket.onclose = ({ reason }) => handlers.closed(bridgeLost(reason));
  }

  send(datagrams: readonly TrxDatagram[]): void {
    sendOrDrop(this.socket, packDatagrams(datagrams), MAX_UNSENT_BYTES);
  }
}
