import { once } from "node:events";
import { createServer, type IncomingMessage, STATUS_CODES } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { WebSocketServer } from "ws";
import { destinationOf, SUBPROTOCOL } from "../../web/abis/bridge-protocol";
import type { AbisLink } from "../../web/abis/link";
import type { LabSettingsJson } from "../../web/settings";
import { UserError } from "../errors";
import { Guard, LOOPBACK } from "./guard";
import { Relay } from "./relay";
import { respond, Site } from "./site";

/** The longest IPA frame. */
const MAX_MESSAGE_BYTES = 3 + 0xffff;
export const MAX_WEBSOCKETS = 128;
const MAX_CONNECTIONS = 512;

export interface BridgeOptions {
  readonly port: number;
  readonly siteFolder: string;
  readonly settings: LabSettingsJson;
  readonly bsc?: AbisLink;
}

export interface Bridge {
  /** The page's address, with the token in its fragment. */
  readonly url: string;
  close(): Promise<void>;
}

function refuseUpgrade(socket: Duplex, status: number, reason: string): void {
  const head = `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ""}\r\nConnection: close\r\nContent-Length: ${reason.length}`;
  socket.on("error", () => socket.destroy()).end(`${head}\r\n\r\n${reason}`, () => socket.destroy());
}

export async function startBridge({ port, siteFolder, settings, bsc }: BridgeOptions): Promise<Bridge> {
  const site = new Site(siteFolder, { ...settings, bsc: bsc?.peer });
  const relay = bsc && new Relay(bsc);
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: MAX_MESSAGE_BYTES,
    handleProtocols: () => SUBPROTOCOL,
  });
  const server = createServer().listen(port, LOOPBACK);
  server.maxConnections = MAX_CONNECTIONS;
  await once(server, "listening").catch((error: unknown) => {
    const reason =
      (error as NodeJS.ErrnoException).code === "EADDRINUSE" ? "another program is using it" : (error as Error).message;
    throw new UserError(`cannot listen on port ${port}: ${reason}. Choose another with --port.`);
  });
  const actualPort = (server.address() as AddressInfo).port;
  const guard = new Guard(actualPort);

  server.on("request", (request, response) => {
    const refusal = guard.checkRequest(request);
    if (refusal) respond(response, 403, `${refusal}\n`);
    else site.serve(request, response);
  });
  server.on("upgrade", (request: IncomingMessage, socket, head) => {
    const refusal = guard.checkWebSocket(request);
    const destination = destinationOf(request.url ?? "");
    if (refusal) refuseUpgrade(socket, 403, refusal);
    else if (!destination || !relay?.allows(destination))
      refuseUpgrade(socket, 403, "the bridge was not given that destination");
    else if (sockets.clients.size >= MAX_WEBSOCKETS)
      refuseUpgrade(socket, 503, `the bridge relays at most ${MAX_WEBSOCKETS} connections`);
    else sockets.handleUpgrade(request, socket, head, (webSocket) => relay.join(webSocket, destination));
  });

  return {
    url: `http://${LOOPBACK}:${actualPort}/#token=${guard.token}`,
    close: async () => {
      for (const client of sockets.clients) client.terminate();
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
