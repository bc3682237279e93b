import * as v from "valibot";
import type { WebSocket } from "ws";
import { CLOSE_SOCKET_ENDED, PEER_ALLOWED, PEER_REFUSED } from "../../worklets/interface/bridge";
import type { MediaNetwork } from "../../worklets/media/media-network";

/** A page that is this far behind has no use for more speech. */
const MAX_UNSENT_BYTES = 1 << 14;

const Peer = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    ip: v.optional(v.pipe(v.string(), v.ipv4())),
    port: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(65535)),
  }),
);

/** Joins one of the worker's WebSockets to a UDP port. The network decides where it may send. */
export function relayMedia(socket: WebSocket, network: MediaNetwork): void {
  const port = network.open({
    opened: (local) => socket.send(JSON.stringify(local)),
    received: (packet) => socket.bufferedAmount < MAX_UNSENT_BYTES && socket.send(packet),
    failed: () => socket.close(CLOSE_SOCKET_ENDED),
  });
  const answer = (allowed: boolean): void => socket.send(allowed ? PEER_ALLOWED : PEER_REFUSED);
  socket.on("message", (data: Buffer, isBinary) => {
    if (isBinary) return port.send(data);
    const peer = v.safeParse(Peer, data.toString());
    if (peer.success) port.connect(peer.output, answer);
    else answer(false);
    if (socket.bufferedAmount > 2 * MAX_UNSENT_BYTES) socket.terminate();
  });
  socket.on("close", () => port.close()).on("error", () => port.close());
}
