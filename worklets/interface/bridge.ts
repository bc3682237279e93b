// What the page and the bridge agree on. One WebSocket stands for one TCP connection or UDP port.
// Binary messages are its bytes or datagrams, and the close reason says why it ended.
//
// TCP: the bridge sends one text message when the connection is open.
// UDP: the bridge sends its endpoint as JSON when the port is bound. The page sends a peer as JSON,
// and the bridge answers whether it will send there.
// osmo-trx: one WebSocket stands for its three ports, and a message holds several datagrams.
// PCU: a message is one primitive, and the bridge sends a text when the PCU has gone.
// A seat: the bridge sends one `SeatGrant` as JSON. The tab's other WebSockets end with this one.

import type { UnitId } from "../../gsm/ipa";

/** In the `Server` header: how the page tells a bridge from a static host. */
export const SERVER_NAME = "webbts";
export const SUBPROTOCOL = "webbts.v1";
/** The token travels as a second subprotocol, since a page cannot set headers and a URL gets logged. */
export const TOKEN_PREFIX = "token.";
/** In a classroom, a third names the tab's seat. */
export const TICKET_PREFIX = "seat.";
export const OPEN_MESSAGE = "open";
export const PEER_ALLOWED = "allowed";
export const PEER_REFUSED = "refused";
export const CLOSE_SOCKET_ENDED = 4000;
/** Where the page finds the lab's settings. */
export const SETTINGS_PATH = "lab.json";
/** The lab file of `--config`. It holds keys, so it takes the token, as `Authorization: Bearer`. */
export const CONFIG_PATH = "config.json";

export const OML_ROUTE = "/abis/oml";
/** The port follows. */
export const RSL_ROUTE = "/abis/rsl/";
export const RTP_ROUTE = "/rtp";
/** Only towards the bridge. */
export const GSMTAP_ROUTE = "/gsmtap";
export const TRX_ROUTE = "/trx";
/** A message is the index of one of the phone's ports, and then one datagram. */
export const TRXD_PHONE_ROUTE = "/trxd-phone";
export const PCU_ROUTE = "/pcu";
export const PCU_GONE = "gone";
export const SEAT_ROUTE = "/seat";

export interface BridgeAccess {
  readonly url: string;
  readonly token: string;
  readonly ticket?: string;
}

export interface SeatGrant {
  /** From 0. */
  readonly number: number;
  /** Of its first cell. */
  readonly unitId: UnitId;
  readonly cells: number;
  readonly ticket: string;
}

export function openRoute({ url, token, ticket }: BridgeAccess, route: string): WebSocket {
  const protocols = [SUBPROTOCOL, TOKEN_PREFIX + token, ...(ticket ? [TICKET_PREFIX + ticket] : [])];
  const socket = new WebSocket(new URL(route, url), protocols);
  socket.binaryType = "arraybuffer";
  return socket;
}

/** As on UDP, a message is dropped while the socket is not open, or has that many bytes still to send. */
export function sendOrDrop(socket: WebSocket | undefined, message: Uint8Array, mostUnsentBytes: number): void {
  if (socket?.readyState === WebSocket.OPEN && socket.bufferedAmount < mostUnsentBytes)
    socket.send(message as Uint8Array<ArrayBuffer>);
}
