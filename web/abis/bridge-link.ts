import {
  type BridgeAccess,
  CLOSE_SOCKET_ENDED,
  OML_ROUTE,
  openRoute,
  RSL_ROUTE,
} from "../../worklets/interface/bridge";
import { wallClock } from "../clock";
import {
  type AbisLink,
  BRIDGE_LOST,
  BRIDGE_UNREACHABLE,
  type Destination,
  MAX_UNSENT_BYTES,
  PEER_NOT_READING,
  type Stream,
  type StreamHandlers,
} from "./link";

/** A-bis from the page, through the bridge's WebSockets. */
export class BridgeLink implements AbisLink {
  readonly clock = wallClock;

  constructor(
    readonly peer: string,
    private readonly bridge: BridgeAccess,
  ) {}

  connect(destination: Destination, handlers: StreamHandlers): Stream {
    const socket = openRoute(this.bridge, destination.link === "oml" ? OML_ROUTE : `${RSL_ROUTE}${destination.port}`);
    let failure = BRIDGE_UNREACHABLE;
    socket.onopen = () => {
      failure = BRIDGE_LOST;
    };
    socket.onmessage = ({ data }: MessageEvent<ArrayBuffer | string>) => {
      if (typeof data === "string") handlers.opened();
      else handlers.received(new Uint8Array(data));
    };
    socket.onclose = ({ code, reason }) => {
      handlers.closed(code === CLOSE_SOCKET_ENDED ? reason || undefined : failure);
    };
    return {
      send: (bytes) => {
        if (socket.readyState !== WebSocket.OPEN) return;
        socket.send(bytes as Uint8Array<ArrayBuffer>);
        if (socket.bufferedAmount <= MAX_UNSENT_BYTES) return;
        failure = PEER_NOT_READING;
        socket.close();
      },
      close: () => {
        socket.onmessage = socket.onclose = null;
        socket.close();
      },
    };
  }
}
