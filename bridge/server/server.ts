import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse, STATUS_CODES } from "node:http";
import { createServer as createSecureServer } from "node:https";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { type WebSocket, WebSocketServer } from "ws";
import {
  CONFIG_PATH,
  GSMTAP_ROUTE,
  PCU_ROUTE,
  RTP_ROUTE,
  SEAT_ROUTE,
  SUBPROTOCOL,
  TRX_ROUTE,
  TRXD_PHONE_ROUTE,
} from "../../worklets/interface/bridge";
import type { AbisLink } from "../../web/abis/link";
import type { LabSettingsJson } from "../../web/settings";
import type { MediaNetwork } from "../../worklets/media/media-network";
import { UserError } from "../errors";
import type { GsmtapSender } from "../gsmtap-sender";
import { AbisRelay } from "./abis-relay";
import type { Classroom, Seat } from "./classroom";
import { Guard, LOOPBACK, ticketOf } from "./guard";
import { relayMedia } from "./media-relay";
import type { PcuRelay } from "./pcu-relay";
import type { PhoneRelay } from "./phone-relay";
import { respond, Site } from "./site";
import type { TlsIdentity } from "./tls";
import { newToken, tokenFor } from "./token";
import type { TrxRelay } from "./trx-relay";

/** The longest IPA frame. */
const MAX_MESSAGE_BYTES = 3 + 0xffff;
/** In a classroom, for each seat. */
export const MAX_WEBSOCKETS = 128;
/** Beyond the WebSockets. */
const MAX_OTHER_CONNECTIONS = 384;

export interface BridgeOptions {
  readonly port: number;
  readonly siteFolder: string;
  readonly settings: LabSettingsJson;
  readonly bsc?: AbisLink;
  readonly media?: MediaNetwork;
  readonly trx?: TrxRelay;
  readonly pcu?: PcuRelay;
  readonly phone?: PhoneRelay;
  /** A lab file. */
  readonly config?: string;
  readonly gsmtap?: Pick<GsmtapSender, "send">;
  readonly classroom?: Classroom;
  /** Without it, plain http on 127.0.0.1. */
  readonly secure?: { readonly address: string; readonly identity: TlsIdentity };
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

function relayGsmtap(socket: WebSocket, sender: Pick<GsmtapSender, "send">): void {
  socket.on("message", (packet: Buffer) => sender.send(packet)).on("error", () => socket.terminate());
}

export async function startBridge(options: BridgeOptions): Promise<Bridge> {
  const { port, siteFolder, settings, bsc, media, trx, pcu, phone, config, gsmtap, classroom, secure } = options;
  const site = new Site(siteFolder, {
    ...settings,
    bsc: bsc?.peer,
    ...(classroom && { isClassroom: true }),
    ...(config && { hasConfig: true }),
    ...(gsmtap && { hasGsmtap: true }),
  });
  const relay = bsc && new AbisRelay(bsc);
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: MAX_MESSAGE_BYTES,
    handleProtocols: () => SUBPROTOCOL,
  });
  const server = secure ? createSecureServer({ cert: secure.identity.cert, key: secure.identity.key }) : createServer();
  const mostWebSockets = MAX_WEBSOCKETS * (1 + (classroom?.seats.length ?? 0));
  server.listen(port, secure?.address ?? LOOPBACK).maxConnections = mostWebSockets + MAX_OTHER_CONNECTIONS;
  await once(server, "listening").catch((error: unknown) => {
    const { code, message } = error as NodeJS.ErrnoException;
    if (secure && code === "EADDRNOTAVAIL") throw new UserError(`${secure.address} is not an address of this machine`);
    const reason = code === "EADDRINUSE" ? "another program is using it" : message;
    throw new UserError(`cannot listen on port ${port}: ${reason}. Choose another with --port.`);
  });
  const actualPort = (server.address() as AddressInfo).port;
  const guard = new Guard(actualPort, port === 0 ? newToken() : tokenFor(port), secure?.identity);

  const joinerFor = (route: string, seat?: Seat): ((webSocket: WebSocket) => void) | undefined => {
    const destination = relay?.destinationOf(route);
    if (destination) return (webSocket) => relay?.join(webSocket, destination, seat?.unitIds);
    if (pcu && route === PCU_ROUTE) return (webSocket) => pcu.join(webSocket);
    if (phone && route === TRXD_PHONE_ROUTE) return (webSocket) => phone.join(webSocket);
    if (trx && route === TRX_ROUTE) return (webSocket) => trx.join(webSocket);
    if (gsmtap && route === GSMTAP_ROUTE) return (webSocket) => relayGsmtap(webSocket, gsmtap);
    return media && route === RTP_ROUTE ? (webSocket) => relayMedia(webSocket, media) : undefined;
  };

  server.on("request", (request: IncomingMessage, response: ServerResponse) => {
    const secret = request.url === `/${CONFIG_PATH}` ? config : undefined;
    const refusal = guard.checkRequest(request) ?? (secret && guard.checkAuthorization(request));
    if (refusal) respond(response, 403, `${refusal}\n`);
    else if (secret) respond(response, 200, secret, "application/json");
    else site.serve(request, response);
  });
  server.on("upgrade", (request: IncomingMessage, socket: Duplex, head: Buffer) => {
    const refusal = guard.checkWebSocket(request);
    const ticket = ticketOf(request);
    const wantsSeat = classroom && request.url === SEAT_ROUTE;
    const seat = wantsSeat ? undefined : classroom?.seatOf(ticket);
    const join = wantsSeat
      ? (webSocket: WebSocket) => void classroom.admit(webSocket, ticket)
      : joinerFor(request.url ?? "", seat);
    if (refusal) refuseUpgrade(socket, 403, refusal);
    else if (!join) refuseUpgrade(socket, 403, "the bridge was not given that destination");
    else if (classroom && !wantsSeat && !seat) refuseUpgrade(socket, 403, "this tab has no seat");
    else if (sockets.clients.size >= mostWebSockets || (seat?.sockets.size ?? 0) >= MAX_WEBSOCKETS)
      refuseUpgrade(socket, 503, `the bridge relays at most ${MAX_WEBSOCKETS} connections`);
    else
      sockets.handleUpgrade(request, socket, head, (webSocket) => {
        seat?.adopt(webSocket);
        join(webSocket);
      });
  });

  return {
    url: `${secure ? `https://${secure.identity.host}` : `http://${LOOPBACK}`}:${actualPort}/#token=${guard.token}`,
    close: async () => {
      for (const client of sockets.clients) client.terminate();
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
