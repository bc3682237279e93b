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
import { range } from "../../gsm/numbers";
import type { AbisLink } from "../../web/abis/link";
import type { LabSettingsJson } from "../../web/settings";
import type { MediaNetwork } from "../../worklets/media/media-network";
import { UserError } from "../errors";
import { LOOPBACK, whyNotBound } from "../links/addresses";
import type { GsmtapSender } from "../links/gsmtap-sender";
import { AbisRelay } from "./abis-relay";
import type { Classroom, Seat } from "./classroom";
import { Guard, ticketOf } from "./guard";
import { relayMedia } from "./media-relay";
import type { PcuRelay } from "./pcu-relay";
import type { PhoneRelay } from "./phone-relay";
import { Allowance, limitRate } from "./rate-limit";
import { respond, Site } from "./site";
import type { TlsIdentity } from "./tls";
import { newToken, tokenFor } from "./token";
import type { TrxRelay } from "./trx-relay";

/** The longest IPA frame. */
const MAX_MESSAGE_BYTES = 3 + 0xffff;
/** In a classroom, for each seat. */
export const MAX_WEBSOCKETS = 128;
/** Likewise. Each opens a connection to the BSC, or a port. */
export const NEW_WEBSOCKETS_PER_SECOND = 30;
/** Three times what the busiest route needs: the PCU's, with four carriers of packet channels. */
const BYTES_PER_SECOND = 2_000_000;
/** Ten times a call's packets. */
const RTP_BYTES_PER_SECOND = 50_000;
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
  const seats = classroom?.seats.length ?? 0;
  const mostWebSockets = MAX_WEBSOCKETS * (1 + seats);
  server.listen(port, secure?.address ?? LOOPBACK).maxConnections = mostWebSockets + MAX_OTHER_CONNECTIONS;
  await once(server, "listening").catch((error: unknown) => {
    const { code } = error as NodeJS.ErrnoException;
    if (secure && code === "EADDRNOTAVAIL") throw new UserError(`${secure.address} is not an address of this machine`);
    throw new UserError(`cannot listen on port ${port}: ${whyNotBound(error)}. Choose another with --port.`);
  });
  const actualPort = (server.address() as AddressInfo).port;
  const guard = new Guard(actualPort, port === 0 ? newToken() : tokenFor(port), secure?.identity);

  const [openings, ...seatOpenings] = range(1 + seats).map(() => new Allowance(NEW_WEBSOCKETS_PER_SECOND));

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
    else if (!(seat ? seatOpenings[seat.number] : openings).take())
      refuseUpgrade(socket, 429, `the bridge opens at most ${NEW_WEBSOCKETS_PER_SECOND} connections a second`);
    else
      sockets.handleUpgrade(request, socket, head, (webSocket) => {
        limitRate(webSocket, request.url === RTP_ROUTE ? RTP_BYTES_PER_SECOND : BYTES_PER_SECOND);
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
