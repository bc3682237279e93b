import { type BridgeAccess, openRoute, PEER_ALLOWED, PEER_REFUSED, RTP_ROUTE, sendOrDrop } from "../interface/bridge";
import type { Endpoint } from "../interface/media";
import type { MediaHandlers, MediaNetwork, MediaSocket } from "./media-network";

/** About a second of speech. Later than that it is of no use. */
const MAX_UNSENT_BYTES = 2500;

/** UDP ports on the bridge, reached from the worker. */
export class BridgeNetwork implements MediaNetwork {
  constructor(private readonly access: BridgeAccess) {}

  open(handlers: MediaHandlers): MediaSocket {
    const socket = openRoute(this.access, RTP_ROUTE);
    const answers: ((allowed: boolean) => void)[] = [];
    socket.onmessage = ({ data }: MessageEvent<ArrayBuffer | string>) => {
      if (typeof data !== "string") handlers.received(new Uint8Array(data));
      else if (data === PEER_ALLOWED || data === PEER_REFUSED) answers.shift()?.(data === PEER_ALLOWED);
      else handlers.opened(JSON.parse(data) as Endpoint);
    };
    socket.onclose = () => handlers.failed();
    return {
      connect: (peer, answer) => {
        answers.push(answer);
        socket.send(JSON.stringify(peer));
      },
      send: (packet) => sendOrDrop(socket, packet, MAX_UNSENT_BYTES),
      close: () => {
        socket.onmessage = socket.onclose = null;
        socket.close();
      },
    };
  }
}
