// Joins the page's WebSockets to TCP connections. The page never names a host, and RSL may go
// only to a port that the BSC itself has named on an OML connection that is still open.

import type { WebSocket } from "ws";
import { DecodeError } from "../../gsm/codec/codec";
import { IpaDeframer, type IpaFrame, OML_STREAM, RSL_PORT } from "../../gsm/ipa";
import { Oml } from "../../gsm/oml/oml";
import { CLOSE_SOCKET_ENDED, OML_ROUTE, OPEN_MESSAGE, RSL_ROUTE } from "../../worklets/interface/bridge";
import { type AbisLink, type Destination, MAX_UNSENT_BYTES } from "../../web/abis/link";

const CLOSE_UNSUPPORTED_DATA = 1003;

function namedRslPort({ stream, payload }: IpaFrame): number | undefined {
  const message = stream === OML_STREAM ? Oml.decode(payload) : undefined;
  return message && !(message instanceof DecodeError) && message.type === "rslConnect"
    ? (message.port ?? RSL_PORT)
    : undefined;
}

export class AbisRelay {
  private readonly rslPorts = new Map<WebSocket, number>();

  constructor(private readonly bsc: AbisLink) {}

  /** Nothing if the route is not one of A-bis's, or not allowed. */
  destinationOf(route: string): Destination | undefined {
    if (route === OML_ROUTE) return { link: "oml" };
    const port = [...this.rslPorts.values()].find((named) => route === `${RSL_ROUTE}${named}`);
    return port ? { link: "rsl", port } : undefined;
  }

  join(socket: WebSocket, destination: Destination): void {
    const omlFrames = destination.link === "oml" ? new IpaDeframer() : undefined;
    const tcp = this.bsc.connect(destination, {
      opened: () => socket.send(OPEN_MESSAGE),
      received: (bytes) => {
        for (const port of omlFrames?.push(bytes).map(namedRslPort) ?? []) if (port) this.rslPorts.set(socket, port);
        socket.send(bytes);
        if (socket.bufferedAmount > MAX_UNSENT_BYTES) socket.terminate();
      },
      closed: (failure) => socket.close(CLOSE_SOCKET_ENDED, failure),
    });
    const end = (): void => {
      this.rslPorts.delete(socket);
      tcp.close();
    };
    socket.on("message", (bytes: Buffer, isBinary) => {
      if (isBinary) tcp.send(bytes);
      else socket.close(CLOSE_UNSUPPORTED_DATA, "only binary messages are relayed");
    });
    // The kernel would go on answering the BSC's keep-alives for a page that has gone.
    socket.on("close", end).on("error", end);
  }
}
